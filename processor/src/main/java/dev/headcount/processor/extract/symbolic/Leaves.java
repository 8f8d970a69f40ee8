package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.FirstOrder.NULL;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Turns values into the rows of leaves that their {@link Type} gives them, and back. */
public final class Leaves {
  /** A value's leaves, which mean something only where it fits the type. */
  public record Row(Term fits, List<Term> leaves) {}

  private final Interpreter in;

  Leaves(Interpreter in) {
    this.in = in;
  }

  public Value decode(Type type, List<Term> leaves) {
    if (type instanceof Type.Enumeration enumeration) {
      return new Value.EnumValue(in.layouts.classNamed(enumeration.className()), leaves.get(0));
    }
    if (type instanceof Type.Reference reference) {
      Term process = leaves.get(0);
      Value value = Value.Plain.NULL;
      for (Value.GroupRef group : groupsOf(reference)) {
        Value member = new Value.Member(group, process);
        value =
            value == Value.Plain.NULL ? member : Value.join(group.contains(process), member, value);
      }
      return reference.isNullable()
          ? Value.join(equal(process, FirstOrder.NULL), Value.Plain.NULL, value)
          : value;
    }
    if (type instanceof Type.ArrayOf array) {
      int width = array.item().width();
      return new Value.Items(
          IntStream.range(0, array.length())
              .mapToObj(i -> decode(array.item(), leaves.subList(i * width, (i + 1) * width)))
              .toList());
    }
    if (!(type instanceof Type.Union union)) {
      return new Value.Scalar(leaves.get(0), type instanceof Type.Int number && number.isLong());
    }
    Value value = Value.Absent.VOID;
    for (int i = union.variants().size() - 1; i >= 0; i--) {
      List<Value> components = new ArrayList<>();
      int from = union.offsetOf(i);
      for (Type.Component component : union.variants().get(i).components()) {
        components.add(
            decode(component.type(), leaves.subList(from, from + component.type().width())));
        from += component.type().width();
      }
      Value option = make(union.variants().get(i), components);
      value = value == Value.Absent.VOID ? option : Value.join(leaves.get(0).is(i), option, value);
    }
    return value;
  }

  private Value make(Type.Variant variant, List<Value> components) {
    return switch (variant.form()) {
      case RECORD -> new Value.RecordValue(in.layouts.classNamed(variant.className()), components);
      case EMPTY -> new Value.Maybe(FALSE, null);
      case PRESENT -> new Value.Maybe(TRUE, components.get(0));
      case PLAIN -> components.get(0);
      case NULL -> Value.Plain.NULL;
    };
  }

  private List<Value.GroupRef> groupsOf(Type.Reference reference) {
    return in.groupsOf(in.layouts.classNamed(reference.className()));
  }

  /** Every value of a type without numbers. */
  public List<Source> all(Type type) {
    if (type instanceof Type.Reference reference) {
      return Stream.concat(
              groupsOf(reference).stream().map(group -> Source.of(group, "q")),
              Stream.of(Source.of(Value.Plain.NULL)).filter(none -> reference.isNullable()))
          .toList();
    }
    if (!(type instanceof Type.Union union)) {
      Term leaf = type.variables("").get(0);
      return LongStream.rangeClosed(0, leaf.max())
          .mapToObj(value -> Source.of(decode(type, List.of(leaf.constant(value)))))
          .toList();
    }
    List<Source> all = new ArrayList<>();
    for (Type.Variant variant : union.variants()) {
      List<List<Source>> rows = List.of(List.of());
      for (Type.Component component : variant.components()) {
        List<Source> options = all(component.type());
        Limit.CASES.check((long) rows.size() * options.size() + all.size());
        rows =
            rows.stream()
                .flatMap(
                    row ->
                        options.stream()
                            .map(option -> Stream.concat(row.stream(), Stream.of(option)).toList()))
                .toList();
      }
      rows.forEach(
          row ->
              all.add(
                  new Source(
                      row.stream().flatMap(part -> part.domains().stream()).toList(),
                      TRUE,
                      make(variant, row.stream().map(Source::element).toList()))));
    }
    return all;
  }

  /**
   * The leaves of a value that is stored in a place on some paths. If it may bring null there, the
   * place learns that.
   */
  public List<Term> store(Type type, Value value, Layouts.Place place, Term when) {
    Row row =
        encode(
            type,
            value,
            place,
            (at, isNull) -> {
              if (in.transition().isPossible(and(when, isNull))) {
                in.layouts.noteNull(at);
              }
            },
            TRUE);
    // Generics can put anything anywhere.
    if (!in.isLearning() && in.transition().isPossible(and(when, not(row.fits())))) {
      throw type instanceof Type.Reference reference
              && value
                  .alternatives()
                  .anyMatch(
                      plain ->
                          plain instanceof Value.RecordValue || plain instanceof Value.EnumValue)
          ? new Refusal(
              Tag.UNSUPPORTED_TYPE,
              "Headcount must know all that a stored "
                  + in.layouts.classNamed(reference.className()).getSimpleName()
                  + " can be. Make it a sealed interface of records.")
          : value.unusable();
    }
    return row.leaves();
  }

  /** The leaves of any value, such as one that a set is asked for. */
  public Row encode(Type type, Value value) {
    return encode(type, value, Layouts.Place.of(type), (at, isNull) -> {}, TRUE);
  }

  private Row encode(
      Type type,
      Value value,
      Layouts.Place place,
      BiConsumer<Layouts.Place, Term> onNull,
      Term path) {
    if (value instanceof Value.Either either) {
      return join(
          either.condition(),
          encode(type, either.then(), place, onNull, and(path, either.condition())),
          encode(type, either.otherwise(), place, onNull, and(path, not(either.condition()))));
    }
    if (value instanceof Value.Absent || value instanceof Value.Draft) {
      throw value.unusable();
    }
    if (value instanceof Value.Maybe maybe && !maybe.isPresent().isLiteral()) {
      return encode(
          type,
          new Value.Either(
              maybe.isPresent(),
              new Value.Maybe(TRUE, maybe.content()),
              new Value.Maybe(FALSE, null)),
          place,
          onNull,
          path);
    }
    if (type instanceof Type.Union union) {
      for (int i = 0; i < union.variants().size(); i++) {
        Optional<List<Value>> components = componentsOf(union.variants().get(i), value);
        if (components.isPresent()) {
          return ofVariant(union, i, components.get(), place, onNull, path);
        }
      }
    } else if (type instanceof Type.ArrayOf array && value instanceof Value.Items items) {
      List<Row> rows =
          items.items().stream()
              .limit(array.length())
              .map(item -> encode(array.item(), item, place.at("item"), onNull, path))
              .toList();
      return new Row(
          and(rows.stream().map(Row::fits).toList()),
          rows.stream().flatMap(row -> row.leaves().stream()).toList());
    } else {
      Optional<Term> leaf = leafOf(type, value);
      if (leaf.isPresent()) {
        return new Row(TRUE, List.of(leaf.get()));
      }
    }
    if (value == Value.Plain.NULL) {
      onNull.accept(place, path);
    }
    // What does not fit is never stored, so any leaves in range will do.
    return new Row(
        FALSE,
        type.variables("").stream()
            .map(leaf -> leaf.min() == 0 ? leaf.constant(0) : Type.blank(leaf))
            .toList());
  }

  private Optional<Term> leafOf(Type type, Value value) {
    if (type instanceof Type.Reference reference) {
      if (value instanceof Value.Member member && groupsOf(reference).contains(member.group())) {

        return Optional.of(member.process());
      }
      return Optional.of(FirstOrder.NULL)
          .filter(none -> value == Value.Plain.NULL && reference.isNullable());
    }
    boolean fits =
        type instanceof Type.Enumeration enumeration
            ? value instanceof Value.EnumValue constant
                && constant.type().equals(in.layouts.classNamed(enumeration.className()))
            : value instanceof Value.Scalar scalar
                && type.equals(
                    scalar.term().isBoolean() ? new Type.Bool() : new Type.Int(scalar.isLong()));
    return fits ? Optional.of(value.term()) : Optional.empty();
  }

  private Optional<List<Value>> componentsOf(Type.Variant variant, Value value) {
    return switch (variant.form()) {
      case RECORD ->
          value instanceof Value.RecordValue record
                  && record.type().equals(in.layouts.classNamed(variant.className()))
              ? Optional.of(record.components())
              : Optional.empty();
      case EMPTY ->
          value instanceof Value.Maybe maybe && maybe.isPresent() == FALSE
              ? Optional.of(List.of())
              : Optional.empty();
      case PRESENT ->
          value instanceof Value.Maybe maybe
              ? Optional.ofNullable(maybe.content()).map(List::of)
              : Optional.empty();
      case PLAIN -> value == Value.Plain.NULL ? Optional.empty() : Optional.of(List.of(value));
      case NULL -> value == Value.Plain.NULL ? Optional.of(List.of()) : Optional.empty();
    };
  }

  private Row ofVariant(
      Type.Union union,
      int number,
      List<Value> components,
      Layouts.Place place,
      BiConsumer<Layouts.Place, Term> onNull,
      Term path) {
    Type.Variant variant = union.variants().get(number);
    List<Term> leaves = new ArrayList<>(union.variables("").stream().map(Type::blank).toList());
    if (union.hasTag()) {
      leaves.set(0, number(number));
    }
    Term fits = TRUE;
    int next = union.offsetOf(number);
    for (int i = 0; i < components.size(); i++) {
      Type.Component component = variant.components().get(i);
      Row row =
          encode(component.type(), components.get(i), place.at(variant, component), onNull, path);
      fits = and(fits, row.fits());
      for (Term leaf : row.leaves()) {
        leaves.set(next++, leaf);
      }
    }
    return new Row(fits, leaves);
  }

  /** Where one side does not fit, its leaves do not matter. */
  private static Row join(Term condition, Row then, Row otherwise) {
    return new Row(
        ite(condition, then.fits(), otherwise.fits()),
        then.fits() == FALSE
            ? otherwise.leaves()
            : otherwise.fits() == FALSE
                ? then.leaves()
                : IntStream.range(0, then.leaves().size())
                    .mapToObj(i -> ite(condition, then.leaves().get(i), otherwise.leaves().get(i)))
                    .toList());
  }
}
