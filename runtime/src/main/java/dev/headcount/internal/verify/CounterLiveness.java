package dev.headcount.internal.verify;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.liveness.CounterProver;
import dev.headcount.internal.liveness.CounterSystems;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.Shrinking;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Decides liveness on counters. Safe for many threads. */
final class CounterLiveness {

  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final CompiledModel model;
  private final Bytecode code;
  private final Portfolio portfolio;
  private final Acceptance acceptance;
  private final Findings findings;
  private final CounterSystems systems;

  /** The model must fit counters. */
  CounterLiveness(
      CompiledModel model,
      Bytecode code,
      Portfolio portfolio,
      Acceptance acceptance,
      Findings findings) {
    this.model = model;
    this.code = code;
    this.portfolio = portfolio;
    this.acceptance = acceptance;
    this.findings = findings;
    this.systems = new CounterSystems(model);
  }

  /**
   * A proof, or a run that stops.
   *
   * @param assumed invariants that are proved, and read no ghost
   * @param hints told the sizes at which a run may be found, if the counters have one that cannot
   *     be played
   * @throws Undecided if the counters cannot tell
   */
  Outcome decide(
      Property property,
      Temporal formula,
      List<Property> assumed,
      Consumer<Dimensions> hints,
      Budget budget,
      Consumer<String> stage) {
    try (CounterProver prover = prover(formula, assumed, budget)) {
      Optional<Outcome> stopping =
          prover.findStop().flatMap(stop -> confirm(property, prover, stop, hints, budget, stage));
      if (stopping.isPresent()) {
        return stopping.get();
      }
      acceptance.anticipate(property, budget);
      LivenessCertificate certificate = prover.prove(property.name());
      stage.accept("cross-examining the proof");
      return acceptance.of(property, certificate, budget);
    }
  }

  /** A proof of any formula, with no cross-examination; nothing if a violating run stops. */
  Optional<LivenessCertificate> prove(
      String name, Temporal formula, List<Property> assumed, Budget budget) {
    try (CounterProver prover = prover(formula, assumed, budget)) {
      return prover.findStop().isPresent() ? Optional.empty() : Optional.of(prover.prove(name));
    }
  }

  CounterSystems systems() {
    return systems;
  }

  private CounterProver prover(Temporal formula, List<Property> assumed, Budget budget) {
    return new CounterProver(systems, formula, assumed, portfolio, budget);
  }

  private Optional<Outcome> confirm(
      Property property,
      CounterProver prover,
      CounterProver.Stop stop,
      Consumer<Dimensions> hints,
      Budget budget,
      Consumer<String> stage) {
    Task task = stop.task();
    stage.accept(
        Wording.shrinking(
            stop.path().witness().processes(task.spec()), stop.path().witness().steps()));
    Witness witness =
        Shrinking.withFewestProcesses(
            task, stop.path().witness(), portfolio, PATIENCE, budget.part(budget.remaining(), 2));
    boolean isSmallest = witness.fewestProcesses() && prover.comesToRest();
    if (isSmallest) {
      findings.needsAtLeast(property.name(), witness.processes(task.spec()));
    }
    stage.accept("replaying");
    try {
      Optional<Run> run =
          model.fit() == CompiledModel.Fit.SAME
              ? Concretization.of(task.model(), witness, property.name(), budget)
              : Optional.empty();
      if (run.isPresent()) {
        Run lasso = run.get().withLoop(0);
        return Optional.of(
            new Outcome.Reached(stop.path().engine(), Replay.play(code, lasso), isSmallest));
      }
    } catch (Concretization.TooLarge e) {
      throw new Undecided(requireNonNull(e.getMessage()));
    } catch (ReplayMismatch e) {
      // The product has more runs than the model where it weakens the formula or fairness.
      findings.addTrouble(
          property.name(),
          "the counters have a run that stops, which is none of the model's. " + e.getMessage());
    }
    hints.accept(new Dimensions(witness.sizes(task.spec()), witness.parameters(task.spec())));
    return Optional.empty();
  }
}
