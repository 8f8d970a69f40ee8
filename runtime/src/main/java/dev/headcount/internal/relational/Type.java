package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The type of a field or a value. A value is a row of <i>leaves</i>: booleans, integers and
 * processes. Equal values have equal rows, since a leaf that a value does not use is blank: false,
 * zero or null.
 */
public sealed interface Type {
  record Bool() implements Type {}

  record Int(boolean isLong) implements Type {}

  /**
   * Its leaf is the ordinal.
   *
   * @param sourceName how generated code names the enum, or empty if it cannot
   */
  record Enumeration(String className, List<String> constants, String sourceName) implements Type {
    public Enumeration(String className, List<String> constants) {
      this(className, constants, "");
    }
  }

  /** A process of a class or an interface, by its binary name. */
  record Reference(String className, boolean isNullable) implements Type {}

  /**
   * A record, a sealed interface of records, an {@code Optional}, or something that may be null.
   * Its leaves are the number of the variant, unless there is just one, and then those of each
   * variant.
   */
  record Union(List<Variant> variants) implements Type {
    public boolean hasTag() {
      return variants.size() > 1;
    }

    /** Where a variant's leaves begin. */
    public int offsetOf(int variant) {
      return (hasTag() ? 1 : 0) + variants.stream().limit(variant).mapToInt(Variant::width).sum();
    }
  }

  /** Only a field has one of the next three types. */
  record SetOf(Type element) implements Type {}

  record MapOf(Type key, Type value) implements Type {}

  /** Its leaves are those of each item. */
  record ArrayOf(Type item, int length) implements Type {}

  /**
   * One form of a union.
   *
   * @param className a record's binary name, and else empty
   * @param name a record's simple name, and else empty
   * @param sourceName a record's qualified name with its type arguments, and else empty
   * @param isPlain whether it is a record with only its implicit constructor, and no box or
   *     wildcard in it
   */
  record Variant(
      Form form,
      String className,
      String name,
      List<Component> components,
      String sourceName,
      boolean isPlain) {
    public static final Variant NULL = new Variant(Form.NULL, List.of());

    /** One that is no record. */
    public Variant(Form form, List<Component> components) {
      this(form, "", "", components, "", false);
    }

    public int width() {
      return components.stream().mapToInt(component -> component.type().width()).sum();
    }
  }

  /**
   * The kinds of variant. A present {@code Optional} has one component, and so has an enum or a box
   * that may be null.
   */
  enum Form {
    RECORD,
    EMPTY,
    PRESENT,
    PLAIN,
    NULL
  }

  record Component(String name, Type type) {}

  /** The number of leaves. */
  default int width() {
    if (this instanceof Union union) {
      return union.offsetOf(union.variants().size());
    }
    return this instanceof ArrayOf array ? array.length() * array.item().width() : 1;
  }

  /**
   * Whether a value can have a number in it, so that there is no end of values even at fixed sizes.
   */
  default boolean hasNumbers() {
    return this instanceof Int
        || (this instanceof Union union
            && union.variants().stream()
                .flatMap(variant -> variant.components().stream())
                .anyMatch(component -> component.type().hasNumbers()));
  }

  /** A new variable for each leaf. */
  default List<Term> variables(String name) {
    return variables(name, false);
  }

  /** The same for a value that may be missing, and is then all blank. */
  default List<Term> variables(String name, boolean mayBeBlank) {
    List<Term> leaves = new ArrayList<>();
    if (this instanceof Union union) {
      if (union.hasTag()) {
        leaves.add(Term.variable(name, 0, union.variants().size() - 1L));
      }
      union
          .variants()
          .forEach(
              variant ->
                  variant
                      .components()
                      .forEach(
                          component ->
                              leaves.addAll(
                                  component
                                      .type()
                                      .variables(
                                          name + "." + component.name(),
                                          mayBeBlank || union.hasTag()))));
    } else if (this instanceof ArrayOf array) {
      IntStream.range(0, array.length())
          .forEach(i -> leaves.addAll(array.item().variables(name + "[" + i + "]", mayBeBlank)));
    } else if (this instanceof Reference reference) {
      leaves.add(Term.process(name, mayBeBlank || reference.isNullable()));
    } else if (this instanceof Enumeration enumeration) {
      leaves.add(Term.variable(name, 0, enumeration.constants().size() - 1L));
    } else {
      leaves.add(this instanceof Bool ? Term.flag(name) : Term.variable(name));
    }
    return leaves;
  }

  /** What a leaf like this one is where it is not used. */
  static Term blank(Term leaf) {
    return leaf.sort() == Term.Sort.PROCESS ? FirstOrder.NULL : leaf.constant(0);
  }
}
