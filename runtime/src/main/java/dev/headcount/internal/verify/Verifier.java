package dev.headcount.internal.verify;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.solver.Z3Library;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides the properties of one model, which share what is found. Safe for many threads. */
public final class Verifier {
  private final CompiledModel model;
  private final Findings findings = new Findings();
  private final CounterVerification counters;
  private final @Nullable RelationalVerification relational;
  private final KeptEvidence kept;
  private final Acceptance acceptance;
  private final LivenessVerification liveness;

  private final ProvedProperties lemmas;

  public Verifier(CompiledModel model, Bytecode code, Portfolio portfolio) {
    Specification sliced = Slice.of(model.spec());
    this.acceptance = new Acceptance(model, sliced, code);
    this.model = model;
    this.counters = new CounterVerification(model, sliced, code, portfolio, acceptance, findings);

    this.lemmas =
        new ProvedProperties(
            model,
            (property, budget) ->
                decideOnStates(property, budget.remaining(), budget, stage -> {}));
    this.liveness = new LivenessVerification(model, code, portfolio, acceptance, findings, lemmas);
    this.kept = new KeptEvidence(model, sliced, code, counters, liveness, acceptance, findings);
    this.relational =
        portfolio.goesBeyondCounters()
            ? new RelationalVerification(model.relational(), code, acceptance, findings)
            : null;
  }

  /**
   * Decides a property. It answers soon after the limit even if a solver does not stop.
   *
   * @param progress told what is going on, every few seconds
   */
  public VerificationResult check(Property property, Duration limit, Consumer<String> progress) {
    return check(property, null, limit, Budget.of(limit), progress);
  }

  /**
   * The same, within a budget of that length which the caller may cancel.
   *
   * @param earlier a folder with the {@link #filesToKeep} of an earlier check, which are tried
   *     first
   */
  public VerificationResult check(
      Property property,
      @Nullable Path earlier,
      Duration limit,
      Budget whole,
      Consumer<String> progress) {
    long start = System.nanoTime();
    Supervisor<Outcome> supervisor = new Supervisor<>(whole, progress);
    Outcome outcome =
        supervisor.run(
            budget -> decide(property, earlier, limit, budget, supervisor::enter),
            cause ->
                new Outcome.Unknown(
                    cause.equals(Undecided.OUT_OF_TIME) ? Wording.timeout(limit) : cause));
    return new VerificationResult(
        model.spec(), property, outcome, Duration.ofNanos(System.nanoTime() - start));
  }

  /**
   * What spares the next check its search: texts by their files' names. A run must be saved beside
   * them.
   */
  public Map<String, String> filesToKeep(VerificationResult result, Duration limit) {
    return kept.files(result.property(), result.outcome(), limit);
  }

  private Outcome decide(
      Property property,
      @Nullable Path earlier,
      Duration limit,
      Budget budget,
      Consumer<String> stage) {
    Z3Library.load();
    if (earlier != null) {
      stage.accept("checking what was kept");
      Optional<Outcome> again = kept.recheck(property, earlier, limit, budget);
      if (again.isPresent()) {
        return lemmas.noting(property, again.get());
      }
    }
    if (property.isLiveness()) {
      return decideOnRuns(property, limit, budget, stage);
    }
    return lemmas.noting(property, decideOnStates(property, limit, budget, stage));
  }

  /**
   * Counters prove anything at once of a model that cannot start, so there the cause is sought
   * afterwards.
   */
  private Outcome decideOnRuns(
      Property property, Duration limit, Budget budget, Consumer<String> stage) {
    Optional<String> conflict =
        counters.applies() || relational == null ? Optional.empty() : relational.conflict(budget);
    if (conflict.isPresent()) {
      return new Outcome.Unknown(conflict.get());
    }
    Outcome outcome = liveness.decide(property.name(), limit, budget, stage);
    return outcome instanceof Outcome.Unknown && counters.applies() && !budget.isSpent()
        ? counters.conflict(budget).<Outcome>map(Outcome.Unknown::new).orElse(outcome)
        : outcome;
  }

  private Outcome decideOnStates(
      Property property, Duration limit, Budget budget, Consumer<String> stage) {
    if (relational != null) {
      return new Race(property, counters, relational, findings, limit, budget, stage).run();
    }
    return counters.applies()
        ? counters.decide(property, budget, stage)
        : new Outcome.Unknown("the model does not fit counters, and no other engine was given");
  }

  /**
   * Samples the bytecode, for a caller with a core to spare. Nothing rests on this: whatever needs
   * the sample takes it if it is missing, and meets the same cause.
   */
  public void sample(Duration limit) {
    new Supervisor<Set<String>>(Budget.of(limit), message -> {})
        .run(acceptance::takenTransitions, cause -> Set.of());
  }

  /** The transitions that are proved, within the limit, never to be taken. */
  public List<Transition> deadTransitions(Duration limit) {
    return new Supervisor<List<Transition>>(Budget.of(limit), message -> {})
        .run(counters::deadTransitions, cause -> List.of());
  }

  /**
   * The liveness properties that were proved, and hold even if one of their futures is false;
   * within the limit.
   */
  public Map<Property, Future> idleConclusions(Duration limit) {
    return new Supervisor<Map<Property, Future>>(Budget.of(limit), message -> {})
        .run(liveness::idleConclusions, cause -> Map.of());
  }

  /** The words of the warning. */
  public static String neverTaken(Specification spec, Transition transition) {
    return transition.name()
        + " can never be taken in "
        + spec.simpleName()
        + ", so the properties say nothing about it. Check its assumptions.";
  }
}
