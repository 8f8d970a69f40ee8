package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.FirstOrder.NULL;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes the numbers, processes and values in one atom, and notes the guards that they lack. The
 * text counts only if they lack none.
 */
final class Operands {
  private final Scope scope;
  private final Names names;
  private final List<Guard> missing = new ArrayList<>();

  Operands(Scope scope) {
    this.scope = scope;
    this.names = scope.names();
  }

  /** The guard to test first. */
  Optional<Guard> missing() {
    return missing.stream().findFirst();
  }

  String read(Place place) {
    place.guards().stream()
        .filter(guard -> !scope.entails(guard.condition()))
        .forEach(missing::add);
    return place.text();
  }

  /** The place of a term, if it is a leaf of a field's value or of a lambda's parameter. */
  Optional<Place> find(Term leaf) {
    return whole(leaf)
        .flatMap(whole -> whole.parts(scope).filter(part -> part.stands(leaf)).findFirst());
  }

  Place place(Term leaf) {
    return find(leaf).orElseThrow(() -> new Unwritable(leaf + " is no part of the state"));
  }

  private Optional<Place> whole(Term leaf) {
    if (scope.bound().containsKey(leaf)) {
      return Optional.of(scope.bound().get(leaf));
    }
    return names
        .field(leaf)
        .filter(
            owned -> !isMembership(leaf) && (owned.sort() == null || find(leaf.arg(0)).isPresent()))
        .map(
            owned -> {
              Place field = field(owned, leaf.args());
              if (!(field.type() instanceof Type.MapOf map)) {
                return field;
              }
              List<Term> value = field.leaves().subList(1, field.leaves().size());
              List<Guard> guards = new ArrayList<>(field.guards());
              guards.add(new Guard(field.leaves().get(0), value::contains));
              String key =
                  key(leaf)
                      .orElseThrow(
                          () ->
                              new Unwritable(
                                  "a key of " + owned.field().name() + " cannot be made"));
              return new Place(
                  field.text() + ".get(" + key + ")", map.value(), value, true, guards);
            });
  }

  /** Whether a term asks a set for an element, or a map for a key. */
  boolean isMembership(Term term) {
    return names
        .field(term)
        .filter(
            owned -> owned.field().isCollection() && owned.field().variable() == term.function())
        .isPresent();
  }

  static List<Term> keyOf(Names.Owned owned, Term application) {
    return application.args().subList(owned.sort() == null ? 0 : 1, application.args().size());
  }

  /** A field, with its functions at some arguments for leaves. The first may be its owner. */
  Place field(Names.Owned owned, List<Term> arguments) {
    Location field = owned.field();
    List<Term> leaves = field.functions().stream().map(function -> function.at(arguments)).toList();
    Sort sort = owned.sort();
    if (sort == null) {
      return new Place(names.of(field), field.type(), leaves, false, List.of());
    }
    Term process = arguments.get(0);
    Place owner = place(process);
    Term isMember = membership(sort, owner);
    List<Guard> guards = new ArrayList<>(owner.guards());
    guards.add(new Guard(isMember, term -> isOwnedBy(term, sort, process)));
    String text =
        isMember.op() == Term.Op.MEMBER
            ? scope.narrowed(isMember, names.ofClass(Names.classOf(sort)), owner.text())
            : owner.text();
    return new Place(text + "." + names.of(field), field.type(), leaves, false, guards);
  }

  private boolean isOwnedBy(Term term, Sort sort, Term process) {
    Term read = term.isBinder() ? term.arg(0) : term;
    return names.field(read).filter(owned -> sort.equals(owned.sort())).isPresent()
        && (term.isBinder()
            ? Queries.ownerIn(term).equals(Optional.of(process))
            : term.arg(0) == process);
  }

  /** That a process is in a group, given the guards of its place. */
  Term membership(Sort sort, Place process) {
    Term leaf = process.leaves().get(0);
    Type.Reference type = (Type.Reference) process.type();
    List<Sort> sorts = names.spec.sortsOf(type);
    if (!sorts.contains(sort)) {
      return FALSE;
    }
    if (!type.className().equals(Names.classOf(sort))) {
      return scope.members().contains(leaf) ? FALSE : sort.contains(leaf);
    }
    return scope.members().contains(leaf)
        ? TRUE
        : and(
            type.isNullable() ? not(equal(leaf, FirstOrder.NULL)) : TRUE,
            and(
                sorts.stream()
                    .filter(other -> !other.equals(sort))
                    .map(other -> not(other.contains(leaf)))
                    .toList()));
  }

  /** The value of a type with some leaves, if it has a name or a plain constructor. */
  private Optional<String> value(Type type, List<Term> leaves) {
    Optional<Place> named =
        leaves.stream()
            .limit(1)
            .flatMap(leaf -> whole(leaf).stream())
            .flatMap(whole -> whole.parts(scope))
            .filter(part -> part.leaves().equals(leaves) && isAssignable(part.type(), type))
            .findFirst();
    if (named.isPresent()) {
      return named.map(this::read);
    }
    if (type instanceof Type.Union union) {
      return union.hasTag() && !leaves.get(0).isLiteral()
          ? Optional.empty()
          : construction(union, leaves);
    }
    Term leaf = leaves.get(0);
    if (type instanceof Type.Int wanted) {
      Code number = number(leaf);
      return Optional.of(
          number.isLong() == wanted.isLong()
              ? number.text()
              : (wanted.isLong() ? "(long) " : "(int) ") + number.within(Code.Precedence.PRIMARY));
    }
    if (type instanceof Type.Enumeration enumeration) {
      return Optional.of(leaf)
          .filter(Term::isLiteral)
          .map(ordinal -> names.of(enumeration, ordinal.value()));
    }
    return leaf.isBoolean()
        ? Optional.of(Formulas.write(leaf, scope).text())
        : Optional.of("null").filter(none -> leaf == FirstOrder.NULL);
  }

  private boolean isAssignable(Type from, Type to) {
    if (from instanceof Type.Reference source && to instanceof Type.Reference target) {
      return source.className().equals(target.className())
          || names.spec.sortsOf(target).stream()
              .map(Names::classOf)
              .anyMatch(source.className()::equals);
    }
    return from.equals(to);
  }

  private Optional<String> construction(Type.Union union, List<Term> leaves) {
    int number = union.hasTag() ? (int) leaves.get(0).value() : 0;
    Type.Variant variant = union.variants().get(number);
    int from = union.offsetOf(number);
    if (!Stream.concat(
            leaves.subList(union.offsetOf(0), from).stream(),
            leaves.stream().skip(from + (long) variant.width()))
        .allMatch(leaf -> leaf == Type.blank(leaf))) {
      return Optional.empty();
    }
    List<String> parts = new ArrayList<>();
    for (Type.Component component : variant.components()) {
      value(component.type(), leaves.subList(from, from + component.type().width()))
          .ifPresent(parts::add);
      from += component.type().width();
    }
    String arguments = String.join(", ", parts);
    return parts.size() < variant.components().size()
        ? Optional.empty()
        : Optional.ofNullable(
            switch (variant.form()) {
              case RECORD ->
                  variant.isPlain() ? "new " + names.of(variant) + "(" + arguments + ")" : null;
              case PLAIN -> arguments;
              case NULL -> "null";
              case EMPTY, PRESENT -> null;
            });
  }

  /** The element or the key that a set or a map is asked for. */
  Optional<String> key(Term membership) {
    Names.Owned owned = names.field(membership).orElseThrow();
    return value(owned.keyType(), keyOf(owned, membership));
  }

  Code number(Term term) {
    return switch (term.op()) {
      case LITERAL -> Code.number(term.value());
      case SUM -> sum(Linear.of(term));
      case DIV -> {
        Code dividend = number(term.arg(0));
        Code divisor = Code.number(term.value());
        yield new Code(
            "Math.floorDiv(" + dividend.text() + ", " + divisor.text() + ")",
            Code.Precedence.PRIMARY,
            dividend.isLong() || divisor.isLong());
      }
      case ITE -> Formulas.conditional(term.arg(0), term.arg(1), term.arg(2), scope);
      case SUM_OF, LEAST_OF -> new Queries(scope, this).aggregate(term);
      default -> leaf(term);
    };
  }

  private Code leaf(Term term) {
    for (Sort sort : names.spec.sorts()) {
      if (sort.size() == term) {
        return Code.primary(names.of(sort) + ".size()");
      }
    }
    if (names.ghost(term).isPresent()) {
      return History.write(term, scope);
    }
    Place place = place(term);
    String text = read(place);
    if (place.type() instanceof Type.Union union) {
      Code tag = Code.number(union.variants().size() - 1L);
      for (int i = union.variants().size() - 2; i >= 0; i--) {
        tag = Code.conditional(Atoms.isVariant(text, union, i, true, names), Code.number(i), tag);
      }
      return tag;
    }
    return place.type() instanceof Type.Int number
        ? new Code(text, Code.Precedence.PRIMARY, number.isLong())
        : Code.primary(text + ".ordinal()");
  }

  /** What is added comes before what is subtracted. */
  Code sum(Linear sum) {
    List<Map.Entry<Term, Long>> parts = new ArrayList<>(sum.parts().entrySet());
    if (parts.size() == 1 && parts.get(0).getValue() == 1 && sum.constant() == 0) {
      return number(parts.get(0).getKey());
    }
    if (sum.constant() != 0 || parts.isEmpty()) {
      parts.add(Map.entry(ONE, sum.constant()));
    }
    parts.sort(Comparator.comparing(part -> part.getValue() < 0));
    StringBuilder text = new StringBuilder();
    boolean isLong = false;
    for (Map.Entry<Term, Long> part : parts) {
      Code factor = Code.number(Math.abs(part.getValue()));
      Code value = number(part.getKey());
      isLong |= factor.isLong() || value.isLong();
      text.append(
              part.getValue() < 0 ? (text.isEmpty() ? "-" : " - ") : (text.isEmpty() ? "" : " + "))
          .append(
              part.getKey() == ONE
                  ? factor.text()
                  : (factor.text().equals("1") ? "" : factor.text() + " * ")
                      + value.within(Code.Precedence.UNARY));
    }
    return new Code(text.toString(), Code.Precedence.SUM, isLong);
  }
}
