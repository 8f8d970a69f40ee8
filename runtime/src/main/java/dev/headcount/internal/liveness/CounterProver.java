package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.liveness.Arena.Effort;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One attempt to show on counters that no fair run violates a formula. One thread only. */
public final class CounterProver implements AutoCloseable {
  private static final Duration FIRST_ATTEMPT = Duration.ofSeconds(2);

  /**
   * Where processes go round, a derivation is needed in any case, and asks what it needs when it
   * knows more.
   */
  private static final Duration FIRST_ATTEMPT_WITH_CYCLES = Duration.ofMillis(700);

  private static final int PARTS_OF_THE_BUDGET = 4;

  private final CounterLemmas lemmas;
  private final CounterArena arena;
  private final Budget budget;
  private final List<String> assumed;
  private final DerivationSearch search;

  /** A path to a state in which a violating run can stay, and the task that it answers. */
  public record Stop(Task task, Decision.Reached path) {}

  /**
   * Builds the product.
   *
   * @param assumed invariants that read no ghost, and that other certificates prove
   */
  public CounterProver(
      CounterSystems systems,
      Temporal formula,
      List<Property> assumed,
      Portfolio portfolio,
      Budget budget) {
    this.lemmas = new CounterLemmas(systems.violating(formula, assumed), portfolio, budget);
    this.arena =
        new CounterArena(lemmas, () -> systems.invariant(assumed, portfolio, budget), budget);
    this.assumed = assumed.stream().map(Property::name).toList();

    this.budget = budget;
    this.search = new DerivationSearch(budget);
  }

  /**
   * Asks whether a violating run can stop. That is a question of safety, and the only one where
   * every run comes to rest. If none can, the proof becomes a lemma.
   */
  public Optional<Stop> findStop() {
    Term atRest = arena.product().runs().atRest();
    if (arena.product().count(atRest) == FALSE) {
      return Optional.empty();
    }
    boolean hasCycle = arena.order().hasCycle();
    if (hasCycle && isRuledOut(atRest, Effort.SIMPLE, Effort.APART)) {
      return Optional.empty();
    }
    Decision decision =
        lemmas.ask(
            atRest,
            budget.part(hasCycle ? FIRST_ATTEMPT_WITH_CYCLES : FIRST_ATTEMPT, PARTS_OF_THE_BUDGET));
    if (decision instanceof Decision.Open
        && comesToRest()
        && !isRuledOut(atRest, Effort.values())) {
      decision = lemmas.ask(atRest, budget.part(budget.remaining().multipliedBy(3).dividedBy(4)));
    }
    return decision instanceof Decision.Reached reached
        ? Optional.of(new Stop(lemmas.reaching(atRest), reached))
        : Optional.empty();
  }

  /** Makes some efforts in turn, until the invariants leave none of some states. */
  private boolean isRuledOut(Term states, Effort... efforts) {
    for (Effort effort : efforts) {
      arena.strengthen(effort);
      if (!arena.probe().allows(Tail.of(arena.product()), states)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every violating run stops, as far as ranks show. It is not certified. */
  public boolean comesToRest() {
    return search.comesToRest(arena);
  }

  /**
   * The checked proof.
   *
   * @throws Undecided with what could not be ruled out
   */
  public LivenessCertificate prove(String property) {
    return LivenessCertificate.check(
        property, assumed, arena.product(), search.refute(arena), budget);
  }

  @Override
  public void close() {

    arena.close();
  }
}
