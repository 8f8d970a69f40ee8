package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Weakens formulas to arithmetic with uninterpreted functions. Each outermost binder becomes a
 * variable, of which only {@link Lemma}s say more. One thread only.
 */
public final class Grounding {
  private final RelationalSpec spec;
  private final Term groupOf = Term.variable("group");
  private final Map<Term, Term> variables = new LinkedHashMap<>();
  private final Rewriter rewriter = new Rewriter(this::replacement);

  public Grounding(RelationalSpec spec) {
    this.spec = spec;
  }

  public Term apply(Term term) {
    return rewriter.apply(term);
  }

  /** The binders so far, each with its variable. */
  Map<Term, Term> variables() {
    return variables;
  }

  private @Nullable Term replacement(Term term) {
    if (term.op() == Term.Op.MEMBER) {
      Term process = apply(term.arg(0));
      return and(
          not(equal(process, FirstOrder.NULL)),
          FirstOrder.apply(groupOf, List.of(process))
              .is(spec.sorts().indexOf(spec.sort(term.name()))));
    }
    if (!term.isBinder()) {
      return null;
    }
    if (term.arg(0).op() == Term.Op.MEMBER && term == FirstOrder.count(term.arg(0), TRUE)) {
      return spec.sort(term.arg(0).name()).size();
    }
    Term variable =
        term.fresh(
            (term.isBoolean() ? "any" : term.op() == Term.Op.SUM_OF ? "sum" : "least")
                + variables.size());
    variables.put(term, variable);
    return variable;
  }
}
