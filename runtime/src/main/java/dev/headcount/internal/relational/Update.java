package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The new value of a function, as a term on its parameters and the state before.
 *
 * @param added for a relation with no {@linkplain StateFunction#hasFiniteDomain finite domain}:
 *     rows among which are all that it gains
 */
public record Update(StateFunction function, Term value, List<Rows> added) {
  /**
   * One row for each way to give the variables of some nested domains their values so that a
   * condition holds. No two such ways give the same row.
   */
  public record Rows(List<Term> domains, Term when, List<Term> row) {
    public Rows(List<Term> domains, List<Term> row) {
      this(domains, TRUE, row);
    }

    Rows map(UnaryOperator<Term> map) {
      return new Rows(domains, map.apply(when), row.stream().map(map).toList());
    }

    /** The same rows on new variables, so that they can be bound again. */
    public Rows renamed() {
      List<Term> variables = domains.stream().flatMap(domain -> domain.args().stream()).toList();
      Rewriter renaming =
          FirstOrder.substituting(
              variables,
              variables.stream().map(variable -> variable.fresh(variable.name())).toList());
      return new Rows(
          domains.stream().map(renaming::apply).toList(),
          renaming.apply(when),
          row.stream().map(renaming::apply).toList());
    }
  }

  /** No change. */
  public static Update none(StateFunction function) {
    return new Update(function, function.atParameters(), List.of());
  }

  /** A relation on new variables, for a binder over its rows. */
  public static Term domainOf(StateFunction relation) {
    return none(relation).candidates().get(0).domains().get(0);
  }

  public Term at(List<Term> arguments) {
    return arguments.equals(function.parameters())
        ? value
        : FirstOrder.substituting(function.parameters(), arguments).apply(value);
  }

  /** Rows among which are all that a relation has afterwards, on new variables. */
  public List<Rows> candidates() {
    Stream<Rows> old =
        Stream.of(new Rows(List.of(function.atParameters()), function.parameters()))
            .filter(rows -> Subterms.symbols(List.of(value)).contains(function.symbol()));
    return Stream.concat(old, added.stream()).map(Rows::renamed).toList();
  }

  /** With each term mapped. The domains of its rows stay as they are. */
  public Update map(UnaryOperator<Term> map) {
    return new Update(
        function, map.apply(value), added.stream().map(rows -> rows.map(map)).toList());
  }
}
