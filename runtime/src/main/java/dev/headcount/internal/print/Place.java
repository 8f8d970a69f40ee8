package dev.headcount.internal.print;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A value that Java can name: a field, a lambda's parameter, or a part of one.
 *
 * @param mayBeBoxed whether {@code ==} could compare it by identity
 * @param guards each after those that its own condition needs
 */
record Place(String text, Type type, List<Term> leaves, boolean mayBeBoxed, List<Guard> guards) {
  /** This and all its parts, each before its own. */
  Stream<Place> parts(Scope scope) {
    List<Place> own = new ArrayList<>();
    if (type instanceof Type.ArrayOf array) {
      int width = array.item().width();
      for (int i = 0; i < array.length(); i++) {
        own.add(
            new Place(
                text + "[" + i + "]",
                array.item(),
                leaves.subList(i * width, (i + 1) * width),
                false,
                guards));
      }
    } else if (type instanceof Type.Union union) {
      IntStream.range(0, union.variants().size())
          .forEach(i -> own.addAll(components(union, i, scope)));
    }
    return Stream.concat(Stream.of(this), own.stream().flatMap(part -> part.parts(scope)));
  }

  private List<Place> components(Type.Union union, int number, Scope scope) {
    Type.Variant variant = union.variants().get(number);
    int from = union.offsetOf(number);
    List<Guard> all = new ArrayList<>(guards);
    String whole = text;
    if (union.hasTag()) {
      Term isVariant = leaves.get(0).is(number);
      all.add(new Guard(isVariant, leaves.subList(from, from + variant.width())::contains));
      if (needsCast(union, variant)) {
        whole = scope.narrowed(isVariant, scope.names().of(variant), text);
      }
    }
    List<Place> components = new ArrayList<>();
    for (Type.Component component : variant.components()) {
      String access =
          switch (variant.form()) {
            case RECORD -> "." + component.name() + "()";
            case PRESENT -> ".get()";
            default -> "";
          };
      int to = from + component.type().width();
      components.add(
          new Place(
              whole + access, component.type(), leaves.subList(from, to), !variant.isPlain(), all));
      from = to;
    }
    return components;
  }

  /** Whether the static type leaves open which record it is. */
  static boolean needsCast(Type.Union union, Type.Variant variant) {
    return variant.form() == Type.Form.RECORD
        && union.variants().stream().filter(each -> each.form() == Type.Form.RECORD).count() > 1;
  }

  /** Whether this is a number, a boolean, an enum or a process with that leaf, or it is its tag. */
  boolean stands(Term leaf) {
    return (type instanceof Type.Union union ? union.hasTag() : !(type instanceof Type.ArrayOf))
        && leaves.get(0) == leaf;
  }
}
