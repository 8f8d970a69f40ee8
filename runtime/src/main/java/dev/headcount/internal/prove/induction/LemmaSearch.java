package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.List;
import java.util.Optional;

/** Finds the lemmas for obligations that are no steps of an induction. One thread only. */
public final class LemmaSearch implements SpecificationProduct.Refuter {
  private final Budget budget;

  public LemmaSearch(Budget budget) {
    this.budget = budget;
  }

  /**
   * @throws Undecided if no lemmas are found
   */
  @Override
  public List<Lemma> refute(RelationalSpec spec, List<Term> formulas) {
    return find(spec, formulas)
        .orElseThrow(
            () ->
                new Undecided(
                    "ranks and cases rule out a violation with a few processes and small sets, but"
                        + " they could not be checked for all sizes. It may be false in a larger"
                        + " instance; if not, state in an @Invariant what they take for granted"));
  }

  /**
   * The last formula is the one to be refuted. Counts that do not matter are what makes that hard,
   * so it is first tried without them.
   */
  public Optional<List<Lemma>> find(RelationalSpec spec, List<Term> formulas) {
    if (and(formulas) == FALSE) {
      return Optional.of(List.of());
    }
    Term failure = formulas.get(formulas.size() - 1);
    List<Term> all = formulas.subList(0, formulas.size() - 1);
    List<Term> plain =
        all.stream()
            .filter(each -> Subterms.ofKind(Term.Op.SUM_OF, List.of(each)).isEmpty())
            .toList();
    return Optional.of(plain)
        .filter(fewer -> fewer.size() < all.size())
        .flatMap(fewer -> refute(spec, fewer, failure, Instantiation.FEW_LEMMAS))
        .or(() -> refute(spec, all, failure, Instantiation.MANY_LEMMAS));
  }

  private Optional<List<Lemma>> refute(
      RelationalSpec spec, List<Term> hypotheses, Term failure, int mostLemmas) {
    try (Instantiation instantiation = new Instantiation(spec, budget)) {
      return instantiation
          .refute(hypotheses, TRUE, failure, mostLemmas)
          .map(Instantiation.Refutation::lemmas);
    }
  }
}
