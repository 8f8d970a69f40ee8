package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An instance of an axiom. Whatever terms it is given, its formula is true in every state, for some
 * values of its witnesses. A <i>row</i> has a term for each variable of a binder.
 */
public sealed interface Lemma {
  /**
   * What it says.
   *
   * @throws Certificate.Refused if its terms are not of the kinds that the axiom is about
   */
  Term formula(RelationalSpec spec);

  /** The terms that it is given, in which its witnesses must not occur. */
  List<Term> subjects();

  /** Variables that nothing before it may mention. */
  default List<Term> witnesses() {
    return List.of();
  }

  /** A row that passes a binder's test shows that one exists, and bounds the least value. */
  record Instance(Term binder, List<Term> row) implements Lemma {
    @Override
    public Term formula(RelationalSpec spec) {
      require(binder.op() == Term.Op.EXISTS || binder.op() == Term.Op.LEAST_OF);
      return implies(
          passes(binder, row),
          binder.isBoolean() ? binder : atMost(binder, at(binder, binder.arg(2), row)));
    }

    @Override
    public List<Term> subjects() {
      return Stream.concat(Stream.of(binder), row.stream()).toList();
    }
  }

  /** What exists has a name, and so has a row with the least value. */
  record Witness(Term binder, List<Term> witnesses) implements Lemma {
    @Override
    public Term formula(RelationalSpec spec) {
      require(binder.op() == Term.Op.EXISTS || binder.op() == Term.Op.LEAST_OF);
      Term passes = passes(binder, witnesses);
      requireRoom(binder, witnesses);
      if (binder.isBoolean()) {
        return implies(binder, passes);
      }
      Term some = BoundVariables.canonical(FirstOrder.exists(binder.arg(0), binder.arg(1)));
      return or(
          and(passes, equal(binder, at(binder, binder.arg(2), witnesses))),
          and(not(some), equal(binder, ZERO)));
    }

    @Override
    public List<Term> subjects() {
      return List.of(binder);
    }
  }

  /**
   * If a linear combination of sums is more than some named rows contribute to it, another row
   * contributes a positive amount. A count is a sum of ones, and a group's size is a count.
   *
   * <p>So {@code #A + #B - n > 0} gives a member of both A and B, and {@code #A' - #A}, with the
   * actor named, gives another process that has entered A.
   */
  record Pigeonhole(Map<Term, Long> factors, List<List<Term>> named, List<Term> witnesses)
      implements Lemma {
    @Override
    public Term formula(RelationalSpec spec) {
      for (Term sum : factors.keySet()) {
        require(sum.op() == Term.Op.SUM_OF);
        requireRoom(sum, witnesses);
      }
      return implies(
          premise(),
          and(Arithmetic.positive(contribution(witnesses)), isNew(witnesses, named.size())));
    }

    /** That the named rows, each taken once, leave a positive rest. */
    public Term premise() {
      Linear rest = new Linear();
      factors.forEach((sum, factor) -> rest.add(factor, sum));
      for (int i = 0; i < named.size(); i++) {
        rest.add(-1, ite(isNew(named.get(i), i), contribution(named.get(i)), ZERO));
      }
      return Arithmetic.positive(rest.build());
    }

    private Term contribution(List<Term> row) {
      Linear total = new Linear();
      factors.forEach((sum, factor) -> total.add(factor, summand(sum, row)));
      return total.build();
    }

    private Term isNew(List<Term> row, int earlier) {
      require(row.size() == witnesses.size());
      return and(
          named.stream()
              .limit(earlier)
              .map(other -> not(FirstOrder.allEqual(row, other)))
              .toList());
    }

    @Override
    public List<Term> subjects() {
      return Stream.concat(factors.keySet().stream(), named.stream().flatMap(List::stream))
          .toList();
    }
  }

  /** A field's functions have values of its type at some arguments. */
  record Typing(Location field, List<Term> arguments) implements Lemma {
    @Override
    public Term formula(RelationalSpec spec) {
      require(spec.locations().contains(field) && !field.functions().isEmpty());
      StateFunction first = field.functions().get(0);
      Term typing = spec.typing(field);
      for (Sort sort : spec.sorts()) {
        if (sort.fields().contains(field)) {
          typing =
              ite(
                  sort.contains(first.parameters().get(0)),
                  typing,
                  first.hasFiniteDomain() ? TRUE : not(first.atParameters()));
        }
      }
      return implies(
          fits(first.parameters(), arguments),
          BoundVariables.canonical(
              FirstOrder.substituting(first.parameters(), arguments).apply(typing)));
    }

    @Override
    public List<Term> subjects() {
      return arguments;
    }
  }

  /** What a row adds to a sum. */
  static Term summand(Term sum, List<Term> row) {
    return ite(passes(sum, row), at(sum, sum.arg(2), row), ZERO);
  }

  /** That a row is in a binder's domain, and passes its test. */
  static Term passes(Term binder, List<Term> row) {
    return and(
        fits(binder.arg(0).args(), row),
        at(binder, binder.arg(0), row),
        at(binder, binder.arg(1), row));
  }

  private static Term at(Term binder, Term part, List<Term> row) {
    return BoundVariables.canonical(FirstOrder.substituting(binder.arg(0).args(), row).apply(part));
  }

  /** Terms were simplified on the assumption that each variable is in its range. */
  private static Term fits(List<Term> variables, List<Term> row) {
    require(variables.size() == row.size());
    List<Term> conditions = new ArrayList<>();
    for (int i = 0; i < row.size(); i++) {
      Term variable = variables.get(i);
      require(variable.sort() == row.get(i).sort());
      conditions.add(
          variable.sort() == Term.Sort.PROCESS
              ? or(bool(variable.min() < 0), not(equal(row.get(i), FirstOrder.NULL)))
              : Arithmetic.inRangeOf(variable, row.get(i)));
    }
    return and(conditions);
  }

  /** The witnesses must be able to stand for any row. */
  private static void requireRoom(Term binder, List<Term> witnesses) {
    require(fits(binder.arg(0).args(), witnesses) != FALSE);
    for (int i = 0; i < witnesses.size(); i++) {
      Term variable = binder.arg(0).arg(i);
      require(witnesses.get(i).min() <= variable.min() && witnesses.get(i).max() >= variable.max());
    }
  }

  private static void require(boolean isWellFormed) {
    if (!isWellFormed) {
      throw new Certificate.Refused("a lemma is no instance of its axiom");
    }
  }
}
