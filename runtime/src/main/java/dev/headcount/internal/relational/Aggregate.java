package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;

/** Quantifiers, sums and minima over a collection that is the union of several sources of rows. */
public final class Aggregate {
  /** The rows that pass a test, each with a number. */
  public record Case(Update.Rows rows, Term test, Term value) {
    Term isInhabited() {
      return FirstOrder.exists(rows.domains(), test);
    }
  }

  private Aggregate() {}

  public static Term any(List<Case> cases) {
    return or(cases.stream().map(Case::isInhabited).toList());
  }

  /** A row that comes twice counts twice. */
  public static Term sum(List<Case> cases) {
    return Arithmetic.sum(
        cases.stream().map(each -> sum(each.rows().domains(), each.test(), each.value())).toList());
  }

  private static Term sum(List<Term> domains, Term test, Term value) {
    if (domains.isEmpty()) {
      return ite(test, value, ZERO);
    }
    return domains.size() == 1
        ? FirstOrder.sumOf(domains.get(0), test, value)
        : FirstOrder.sumOf(
            domains.get(0), TRUE, sum(domains.subList(1, domains.size()), test, value));
  }

  /** Zero if there is no row. */
  public static Term least(List<Case> cases) {
    Term least = ZERO;
    Term isSome = FALSE;
    for (Case each : cases) {
      Term own = least(each.rows().domains(), each.test(), each.value());
      least = ite(and(each.isInhabited(), or(not(isSome), atMost(own, least))), own, least);
      isSome = or(isSome, each.isInhabited());
    }
    return least;
  }

  private static Term least(List<Term> domains, Term test, Term value) {
    if (domains.isEmpty()) {
      return value;
    }
    List<Term> inner = domains.subList(1, domains.size());
    return FirstOrder.leastOf(
        domains.get(0), FirstOrder.exists(inner, test), least(inner, test, value));
  }

  /** The cases with each row in just one. Within a case, no row may come twice. */
  public static List<Case> distinct(List<Case> cases) {
    List<Case> distinct = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      Case each = cases.get(i);
      List<Term> conditions = new ArrayList<>(List.of(each.test()));
      for (Case earlier : cases.subList(0, i)) {
        conditions.add(not(contains(earlier, each.rows().row())));
      }
      distinct.add(new Case(each.rows(), and(conditions), each.value()));
    }
    return distinct;
  }

  private static Term contains(Case source, List<Term> row) {
    Update.Rows rows = source.rows();
    if (rows.domains().size() == 1 && rows.domains().get(0).args().equals(rows.row())) {
      return FirstOrder.substituting(rows.row(), row)
          .apply(and(rows.domains().get(0), source.test()));
    }
    return FirstOrder.exists(
        rows.domains(), and(source.test(), FirstOrder.allEqual(rows.row(), row)));
  }
}
