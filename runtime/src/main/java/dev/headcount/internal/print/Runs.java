package dev.headcount.internal.print;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.List;

/** Writes formulas on runs. */
final class Runs {
  private Runs() {}

  static Code write(Temporal formula, Scope scope) {
    if (formula instanceof Temporal.Now now) {
      return Formulas.write(new Weakening(scope.names()).of(now.formula()), scope);
    }
    if (formula instanceof Temporal.Every every) {
      return query("all", every.sort(), every.member(), every.body(), scope);
    }
    if (formula instanceof Temporal.Some some) {
      return query("any", some.sort(), some.member(), some.body(), scope);
    }
    if (formula instanceof Temporal.And || formula instanceof Temporal.Or) {
      List<Code> parts = new ArrayList<>();
      Scope beyond = scope;
      for (Temporal part : formula.parts()) {
        Code code = write(part, beyond);
        parts.add(code);
        beyond = beyond.after(code);
      }
      return Code.junction(formula instanceof Temporal.And, parts);
    }
    return Code.primary(
        (formula instanceof Temporal.Always ? "always" : "eventually")
            + "(() -> "
            + write(formula.parts().get(0), scope).text()
            + ")");
  }

  private static Code query(String method, String group, Term member, Temporal body, Scope scope) {
    Sort sort = scope.names().spec.sort(group);
    Place place = scope.newMember(sort, member);
    return Code.primary(
        scope.names().of(sort)
            + "."
            + method
            + "("
            + place.text()
            + " -> "
            + write(body, scope.binding(place, false)).text()
            + ")");
  }
}
