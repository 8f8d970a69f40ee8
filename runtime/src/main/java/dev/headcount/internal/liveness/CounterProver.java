package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.certify.LivenessCertificate;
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
import java.util.stream.Stream;

/** One attempt to show on counters that no fair run violates a formula. One thread only. */
public final class CounterProver implements AutoCloseable {
  private static final Duration FIRST_ATTEMPT = Duration.ofSeconds(2);
  private static final int PARTS_OF_THE_BUDGET = 4;

  private final CounterArena arena;
  private final Portfolio portfolio;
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
    this.arena = new CounterArena(systems.violating(formula, assumed), portfolio, budget);
    this.assumed = assumed.stream().map(Property::name).toList();
    this.portfolio = portfolio;
    this.budget = budget;
    this.search = new DerivationSearch(budget);
  }

  /**
   * Asks whether a violating run can stop. That is a question of safety, and the only one where
   * every run comes to rest. If none can, the proof becomes a lemma.
   */
  public Optional<Stop> findStop() {
    Term atRest = arena.product().runs().atRest();
    Task task = arena.reaching(atRest);
    if (task.problem().bad() == FALSE) {
      return Optional.empty();
    }
    Decision decision = portfolio.decide(task, budget.part(FIRST_ATTEMPT, PARTS_OF_THE_BUDGET));
    // Where runs go on, the derivation asks what it needs when it knows more.
    if (decision instanceof Decision.Open && comesToRest()) {
      Stream.of(Arena.Detail.values()).forEach(arena::strengthen);
      task = arena.reaching(atRest);
      decision =
          portfolio.decide(task, budget.part(budget.remaining().multipliedBy(3).dividedBy(4)));
    }
    if (decision instanceof Decision.Proved proved) {
      arena.product().exclude(atRest, proved.certificate());
    }
    return decision instanceof Decision.Reached reached
        ? Optional.of(new Stop(task, reached))
        : Optional.empty();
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
