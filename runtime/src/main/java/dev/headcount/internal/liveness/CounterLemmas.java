package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.predicates.AbstractReachability;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Proves invariants of a product on counters, with the engines for safety, and tells the product.
 * One thread only.
 */
final class CounterLemmas {
  private static final Duration LONGEST = Duration.ofSeconds(4);
  private static final int PARTS_OF_THE_BUDGET = 3;

  private final CounterProduct product;
  private final Portfolio portfolio;
  private final Budget budget;
  private final KnownFacts knownFacts;

  CounterLemmas(CounterProduct product, Portfolio portfolio, Budget budget) {
    this.product = product;
    this.portfolio = portfolio;
    this.budget = budget;
    this.knownFacts = new KnownFacts(product.reaching(FALSE).system(), true);
  }

  /** The same for the product with one more pin. */
  CounterLemmas pinning(String sort) {
    return new CounterLemmas(product.pinning(sort), portfolio, budget);
  }

  CounterProduct product() {
    return product;
  }

  /** The task for the engines whether one of some states can be reached. */
  Task reaching(Term states) {
    return new Task(
        product.counters().model(), product.reaching(states), knownFacts, Task.UNBOUNDED);
  }

  /** Whether the engines prove, in at most so long, that some states are never reached. */
  boolean exclude(Term states, Duration longest) {
    return ask(states, budget.part(longest, PARTS_OF_THE_BUDGET)) instanceof Decision.Proved;
  }

  /**
   * Asks the engines whether some states can be reached. A proof that they cannot becomes a lemma.
   */
  Decision ask(Term states, Budget part) {
    Decision decision = portfolio.decide(reaching(states), part);
    budget.check();
    if (decision instanceof Decision.Proved proved) {
      product.exclude(states, proved.certificate());
    }
    return decision;
  }

  /** Proves the simple facts and the linear equations, if it can. */
  boolean learnFacts() {
    return learn(FALSE, knownFacts::facts);
  }

  /**
   * Proves a formula on the model's state, if it is inductive. The products with more pins know it
   * too.
   */
  boolean learn(Term invariant) {
    try {
      return invariant != TRUE && learn(not(invariant), part -> product.count(invariant));
    } catch (Certificate.Refused e) {
      // It was found on other counters, and may rest on a fact that these have yet to learn.
      return false;
    }
  }

  /** Proves what an abstraction of the product reaches, if it can. */
  boolean learn(BiFunction<Task, Budget, Term> abstraction) {
    return learn(FALSE, part -> abstraction.apply(reaching(FALSE), part));
  }

  private boolean learn(Term excluded, Function<Budget, Term> search) {
    Optional<Certificate> certificate =
        attempt(
            part ->
                Certificate.check(
                    product.reaching(excluded),
                    new InductiveInvariant(search.apply(part)),
                    budget));
    certificate.ifPresent(checked -> product.exclude(excluded, checked));
    return certificate.isPresent();
  }

  /**
   * What an abstraction of the product reaches, on the model's state and not certified; true if
   * that takes too long.
   */
  Term guess() {
    return attempt(part -> AbstractReachability.of(reaching(FALSE), Set.of(), part))
        .map(product.counters()::lift)
        .orElse(TRUE);
  }

  private <T> Optional<T> attempt(Function<Budget, T> work) {
    try {
      return Optional.of(work.apply(budget.part(LONGEST, PARTS_OF_THE_BUDGET)));
    } catch (Undecided e) {
      // The derivation may do without this invariant.
      budget.check();
      return Optional.empty();
    }
  }
}
