package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes one literal, as if the guards of its operands held. */
final class Atoms {
  private final Scope scope;
  private final Names names;
  private final Operands operands;

  Atoms(Scope scope, Operands operands) {
    this.scope = scope;
    this.names = scope.names();
    this.operands = operands;
  }

  Code write(Term literal) {
    Term atom = Logic.atomOf(literal);
    boolean holds = atom == literal;
    return switch (atom.op()) {
      case EXISTS -> new Queries(scope, operands).quantifier(atom, holds);
      case IDENTICAL -> identity(atom.arg(1), atom.arg(0), holds);
      case MEMBER ->
          isMember(names.spec.sort(atom.name()), operands.place(atom.arg(0))).signed(holds);
      case AT_LEAST, EQUAL ->
          finitePlace(literal)
              .map(place -> among(place, literal))
              .orElseGet(() -> comparison(atom, holds));
      default ->
          operands.isMembership(atom)
              ? new Queries(scope, operands).contains(atom, holds)
              : (names.ghost(atom).isPresent()
                      ? History.write(atom, scope)
                      : Code.primary(operands.read(operands.place(atom))))
                  .signed(holds);
    };
  }

  /** The enum or the union that a literal compares with a constant, if it does. */
  Optional<Place> finitePlace(Term literal) {
    Term atom = Logic.atomOf(literal);
    return atom.op() == Term.Op.AT_LEAST || atom.op() == Term.Op.EQUAL
        ? operands.find(atom.arg(0)).filter(place -> !(place.type() instanceof Type.Int))
        : Optional.empty();
  }

  /**
   * A formula on one enum or tag alone, by the values that it allows or by those that it does not.
   */
  Code among(Place place, Term formula) {
    Term leaf = place.leaves().get(0);
    Map<Boolean, List<Integer>> values =
        IntStream.rangeClosed(0, (int) leaf.max())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    value -> Rewriter.replace(formula, leaf, number(value)) == TRUE));
    List<Integer> allowed = requireNonNull(values.get(true));
    List<Integer> others = requireNonNull(values.get(false));
    boolean holds = allowed.size() <= others.size();
    String text = operands.read(place);
    return Code.junction(
        !holds,
        (holds ? allowed : others)
            .stream()
                .map(
                    value ->
                        place.type() instanceof Type.Enumeration enumeration
                            ? Code.comparison(
                                text, holds ? "==" : "!=", names.of(enumeration, value))
                            : isVariant(text, (Type.Union) place.type(), value, holds, names))
                .toList());
  }

  static Code isVariant(String value, Type.Union union, int number, boolean holds, Names names) {
    Type.Variant variant = union.variants().get(number);
    Code isNull =
        Code.comparison(value, holds == (variant.form() == Type.Form.NULL) ? "==" : "!=", "null");
    if (variant.form() == Type.Form.EMPTY || variant.form() == Type.Form.PRESENT) {
      Code test =
          Code.primary(
              value
                  + (holds == (variant.form() == Type.Form.EMPTY) ? ".isEmpty()" : ".isPresent()"));
      return union.variants().contains(Type.Variant.NULL)
          ? Code.junction(holds, List.of(isNull, test))
          : test;
    }
    return Place.needsCast(union, variant)
        ? Code.comparison(value, "instanceof", names.of(variant)).signed(holds)
        : isNull;
  }

  /**
   * The class that a test is for, if it is a plain {@code instanceof}, which can bind a variable.
   */
  Optional<String> testedClass(Term test) {
    if (test.op() == Term.Op.MEMBER) {
      Sort sort = names.spec.sort(test.name());
      return Optional.of(names.ofClass(Names.classOf(sort)))
          .filter(type -> subgroups(sort).isEmpty());
    }
    return finitePlace(test)
        .flatMap(
            place ->
                place.type() instanceof Type.Union union
                    ? IntStream.range(0, union.variants().size())
                        .filter(i -> place.leaves().get(0).is(i) == test)
                        .mapToObj(union.variants()::get)
                        .filter(variant -> Place.needsCast(union, variant))
                        .map(names::of)
                        .findFirst()
                    : Optional.empty());
  }

  private List<Sort> subgroups(Sort sort) {
    return names.spec.sorts().stream()
        .filter(other -> !other.equals(sort) && other.supertypes().contains(Names.classOf(sort)))
        .toList();
  }

  private Code isMember(Sort sort, Place process) {
    String text = operands.read(process);
    return Code.junction(
        true,
        Stream.concat(Stream.of(sort), subgroups(sort).stream())
            .map(
                each ->
                    Code.comparison(text, "instanceof", names.ofClass(Names.classOf(each)))
                        .signed(each.equals(sort)))
            .toList());
  }

  private Code identity(Term left, Term right, boolean holds) {
    if (left == FirstOrder.NULL) {
      return identity(right, left, holds);
    }
    return Code.comparison(
        operands.read(operands.place(left)),
        holds ? "==" : "!=",
        right == FirstOrder.NULL ? "null" : operands.read(operands.place(right)));
  }

  private Code comparison(Term atom, boolean holds) {
    Linear left = new Linear();
    Linear right = new Linear();
    Linear.of(atom.arg(0))
        .parts()
        .forEach((part, factor) -> (factor > 0 ? left : right).add(Math.abs(factor), part));
    long bound = atom.value();
    String relation = holds ? "==" : "!=";
    if (atom.op() == Term.Op.AT_LEAST) {
      boolean isStrict = bound == 1 || (bound > 0 && !holds);
      relation =
          isStrict
              ? (holds ? ">" : bound == 1 && atom.arg(0).min() == 0 ? "==" : "<=")
              : (holds ? ">=" : "<");
      bound -= isStrict ? 1 : 0;
    } else if (bound == 0) {
      Optional<Code> direct = ofPlaces(left.build(), relation, right.build());
      if (direct.isPresent()) {
        return direct.get();
      }
    }
    if (bound < 0 && !right.parts().isEmpty()) {
      left.add(-bound, ONE);
    } else {
      right.add(bound, ONE);
    }
    String first = operands.sum(left).within(Code.Precedence.SUM);
    String second = operands.sum(right).within(Code.Precedence.SUM);
    return weight(right) > weight(left)
        ? Code.comparison(
            second,
            relation.contains("<") ? relation.replace('<', '>') : relation.replace('>', '<'),
            first)
        : Code.comparison(first, relation, second);
  }

  /**
   * What a comparison is about comes first: a count, or else what belongs to a process or an
   * element.
   */
  private int weight(Linear side) {
    return side.parts().keySet().stream()
        .mapToInt(
            part ->
                part.isBinder() ? 2 : !part.isVariable() || scope.bound().containsKey(part) ? 1 : 0)
        .max()
        .orElse(0);
  }

  /** Two enums are compared without their ordinals, and two boxes by value. */
  private Optional<Code> ofPlaces(Term left, String relation, Term right) {
    Place one = operands.find(left).orElse(null);
    Place other = operands.find(right).orElse(null);
    if (one == null || other == null) {
      return Optional.empty();
    }
    if (one.type() instanceof Type.Int number
        && other.type() instanceof Type.Int
        && one.mayBeBoxed()
        && other.mayBeBoxed()) {
      return Optional.of(
          Code.comparison(
              (number.isLong() ? "(long) " : "(int) ") + operands.read(one),
              relation,
              operands.read(other)));
    }
    return one.type() instanceof Type.Enumeration && one.type().equals(other.type())
        ? Optional.of(Code.comparison(operands.read(one), relation, operands.read(other)))
        : Optional.empty();
  }
}
