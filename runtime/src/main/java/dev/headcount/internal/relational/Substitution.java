package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads terms as they are after some simultaneous updates: the weakest precondition. One thread
 * only.
 */
public final class Substitution {
  private final Map<Term, Update> updates = new HashMap<>();
  private final Rewriter rewriter = new Rewriter(this::replacement);

  public Substitution(Collection<Update> all) {
    all.forEach(update -> updates.put(update.function().symbol(), update));
  }

  public Term apply(Term term) {
    return updates.isEmpty() ? term : rewriter.apply(term);
  }

  private @Nullable Term replacement(Term term) {
    if (term.isVariable() || term.op() == Term.Op.APPLY) {
      Update update = updates.get(term.function());
      return update == null ? null : update.at(term.args().stream().map(this::apply).toList());
    }
    Update domain =
        term.isBinder() && term.arg(0).op() == Term.Op.APPLY
            ? updates.get(term.arg(0).function())
            : null;
    if (domain == null) {
      return null;
    }
    Term test = apply(term.arg(1));
    Term value = term.op() == Term.Op.EXISTS ? ONE : apply(term.arg(2));
    List<Aggregate.Case> cases = new ArrayList<>();
    for (Update.Rows rows : domain.candidates()) {
      Rewriter onRow = FirstOrder.substituting(term.arg(0).args(), rows.row());
      cases.add(
          new Aggregate.Case(
              rows,
              and(rows.when(), domain.at(rows.row()), onRow.apply(test)),
              onRow.apply(value)));
    }
    return switch (term.op()) {
      case EXISTS -> Aggregate.any(cases);
      case SUM_OF -> Aggregate.sum(Aggregate.distinct(cases));
      default -> Aggregate.least(cases);
    };
  }
}
