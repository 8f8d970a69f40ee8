package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Writes out the {@link Future}s in formulas. One thread only. */
public final class Futures {
  private final Map<Term, Future> futures = new HashMap<>();

  public Futures(RelationalSpec spec) {
    spec.futures().forEach(future -> futures.put(future.function().symbol(), future));
  }

  /** The future that a term applies, if it is such an application. */
  public Optional<Future> of(Term term) {
    return term.isVariable() || term.op() == Term.Op.APPLY
        ? Optional.ofNullable(futures.get(term.function()))
        : Optional.empty();
  }

  /** The applications of futures in a term, without those in their bodies. */
  public List<Term> in(Term term) {
    return Subterms.all(List.of(term)).stream().filter(part -> of(part).isPresent()).toList();
  }

  /**
   * A formula as a tree.
   *
   * @throws IllegalArgumentException if a future captures a process that is not bound by {@code
   *     all}, {@code any} or {@code none}
   */
  public Temporal expand(Term formula) {
    List<Term> applications = in(formula);
    if (applications.isEmpty()) {
      return new Temporal.Now(formula);
    }
    if (formula.op() == Term.Op.AND || formula.op() == Term.Op.OR) {
      List<Temporal> parts = formula.args().stream().map(this::expand).toList();
      return formula.op() == Term.Op.AND ? Temporal.and(parts) : Temporal.or(parts);
    }
    Term atom = Logic.atomOf(formula);
    boolean isPositive = atom == formula;
    Future future = of(atom).orElse(null);
    if (future != null) {
      Term body =
          FirstOrder.substituting(future.function().parameters(), atom.args()).apply(future.body());
      Temporal inside = expand(isPositive ? body : not(body));
      return future.isAlways() == isPositive
          ? Temporal.always(inside)
          : Temporal.eventually(inside);
    }
    if (atom.op() == Term.Op.EXISTS && atom.arg(0).op() == Term.Op.MEMBER) {
      Term member = atom.arg(0).arg(0).fresh("p");
      Term test = FirstOrder.substituting(Map.of(atom.arg(0).arg(0), member)).apply(atom.arg(1));
      return isPositive
          ? new Temporal.Some(atom.arg(0).name(), member, expand(test))
          : new Temporal.Every(atom.arg(0).name(), member, expand(not(test)));
    }
    return byCases(formula, applications);
  }

  /** For a future inside a number or a query, which it does not depend on. */
  private Temporal byCases(Term formula, List<Term> applications) {
    Set<Term> free = Subterms.freeVariables(List.of(formula));
    Term future =
        applications.stream()
            .filter(each -> free.containsAll(Subterms.freeVariables(each.args())))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "A future captures a counted process: " + formula));
    return Temporal.or(
        Stream.of(true, false)
            .map(
                value ->
                    Temporal.and(
                        List.of(
                            expand(value ? future : not(future)),
                            expand(Rewriter.replace(formula, future, bool(value))))))
            .toList());
  }
}
