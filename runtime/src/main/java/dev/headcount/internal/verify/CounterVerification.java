package dev.headcount.internal.verify;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.Shrinking;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.instances.GuidedSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Decides properties on the counter system, with the portfolio. Safe for many threads. */
final class CounterVerification {
  /** Why there is no answer if the counters have a path that the processes' numbers rule out. */
  static final String FORGETFUL = "the counters forget the numbers of each process";

  private static final Duration LONGEST_ON_DECLARED_COUNTERS = Duration.ofSeconds(3);
  private static final Duration LONGEST_REFINEMENT = Duration.ofSeconds(5);
  private static final int MOST_COMPLETED_PROCESSES = 200;

  /** Kept back from shrinking, so that the best run so far can still be replayed. */
  private static final Duration REPLAY_RESERVE = Duration.ofSeconds(3);

  /** Shrinking a small run waits so long for an answer, or that part of its time if it is more. */
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(3);

  private static final int PATIENCE_DIVISOR = 20;

  private final CompiledModel model;
  private final Specification sliced;
  private final Bytecode code;
  private final Portfolio portfolio;
  private final Lemmas lemmas;
  private final Acceptance acceptance;
  private final Findings findings;
  private final Set<String> withPath = ConcurrentHashMap.newKeySet();
  private volatile boolean hasInitialState;

  CounterVerification(
      CompiledModel model,
      Specification sliced,
      Bytecode code,
      Portfolio portfolio,
      Acceptance acceptance,
      Findings findings) {
    this.model = model;
    this.sliced = sliced;
    this.code = code;
    this.portfolio = portfolio;
    this.acceptance = acceptance;
    this.findings = findings;
    this.lemmas = new Lemmas(model, sliced, portfolio);
  }

  /**
   * Whether the counters' properties mean what the model's do. If not, never ask for a decision.
   */
  boolean applies() {
    return model.fit() != CompiledModel.Fit.COARSE;
  }

  Lemmas lemmas() {
    return lemmas;
  }

  /** Whether each of their paths can be played as a run, too. */
  boolean isExact() {
    return model.fit() == CompiledModel.Fit.SAME && !sliced.hasIntArrays();
  }

  /** Whether a path to the property's goal was found, so that only shrinking is left. */
  boolean hasPath(Property property) {
    return withPath.contains(property.name());
  }

  /** Even coarse counters have all the model's runs, so what is dead in them is dead. */
  List<Transition> deadTransitions(Budget budget) {
    Set<String> taken = acceptance.takenTransitions(budget);
    return model.spec().methods().stream().allMatch(method -> taken.contains(method.name()))
            || conflict(budget).isPresent()
        ? List.of()
        : Vacuity.deadTransitions(
            model,
            sliced,
            lemmas.knownFacts(Set.copyOf(lemmas.proved()), true),
            portfolio,
            taken,
            budget);
  }

  /**
   * Why there is no first state, if there is none. Once one is found, the solver is not asked
   * again.
   */
  Optional<String> conflict(Budget budget) {
    Optional<String> conflict =
        hasInitialState ? Optional.empty() : Vacuity.conflict(model, budget);
    hasInitialState = conflict.isEmpty();
    return conflict;
  }

  /**
   * The outcome, which is unknown only if nothing else should be tried either.
   *
   * @throws Undecided if the counters cannot tell
   */
  Outcome decide(Property property, Budget budget, Consumer<String> stage) {
    Optional<String> conflict = conflict(budget);
    if (conflict.isPresent()) {
      return new Outcome.Unknown(conflict.get());
    }
    stage.accept("proving the invariants");
    lemmas.settle(budget);
    String name = property.name();
    List<String> proved = lemmas.proved().stream().filter(lemma -> !lemma.equals(name)).toList();
    boolean tooCoarse = false;
    if (model.abstraction() != null && property.kind() != Property.Kind.INVARIANT) {
      stage.accept("proving on the declared counters");
      Decision onDeclared =
          portfolio.decide(
              lemmas.task(name, proved, false), budget.part(LONGEST_ON_DECLARED_COUNTERS, 4));
      if (onDeclared instanceof Decision.Proved proof) {
        stage.accept("cross-examining the proof");
        return acceptance.of(property, proof, () -> "", budget);
      }
      tooCoarse = onDeclared instanceof Decision.Reached;
    }
    stage.accept("searching for a proof or a run");
    Task task = lemmas.task(name, proved, true);
    Decision decision =
        property.kind() == Property.Kind.INVARIANT
            ? lemmas.decide(name, budget)
            : portfolio.decide(task, budget);
    if (decision instanceof Decision.Proved proof) {
      stage.accept("cross-examining the proof");
      Supplier<String> advice =
          () -> {
            stage.accept("looking for counters that suffice");
            return advice(name, proved, budget.part(LONGEST_REFINEMENT, 2));
          };
      return acceptance.of(property, proof, tooCoarse ? advice : () -> "", budget);
    }
    if (decision instanceof Decision.Reached reached) {
      try {
        return confirm(property, task, reached, budget, stage);
      } catch (Concretization.TooLarge | ReplayMismatch e) {
        String cause =
            e instanceof ReplayMismatch ? Supervisor.describe(e) : requireNonNull(e.getMessage());
        if (isExact()) {
          // There is no proof, and the smallest run is past what the JVM can play.
          return new Outcome.Unknown(cause);
        }
        throw new Undecided(cause);
      }
    }
    Decision.Open open = (Decision.Open) decision;
    throw new Undecided(
        open.outOfTime()
            ? Undecided.OUT_OF_TIME
            : "no engine could decide it ("
                + String.join("; ", open.causes())
                + "). State a simpler fact as an @Invariant");
  }

  private String advice(String property, List<String> proved, Budget budget) {
    return new Refinement(
            model,
            sliced,
            (projection, slice) -> {
              Task task =
                  Task.of(
                      model,
                      sliced,
                      new KnownFacts(projection.assuming(Set.copyOf(proved)), false),
                      List.of(property),
                      proved);
              return portfolio.decide(task, slice) instanceof Decision.Proved;
            })
        .advice(budget);
  }

  private Outcome confirm(
      Property property,
      Task task,
      Decision.Reached reached,
      Budget budget,
      Consumer<String> stage) {
    withPath.add(property.name());
    stage.accept(Wording.shrinking(reached.witness().processes(sliced), reached.witness().steps()));
    Duration forShrinking =
        budget
            .remaining()
            .minus(budget.part(REPLAY_RESERVE, 2).remaining())
            .dividedBy(isExact() ? 1 : 4);
    Duration patience =
        Collections.max(List.of(LEAST_PATIENCE, forShrinking.dividedBy(PATIENCE_DIVISOR)));
    Witness witness =
        Shrinking.shrink(task, reached.witness(), portfolio, patience, budget.part(forShrinking));
    stage.accept("replaying");
    String name = property.name();
    // A path that breaks an invariant over an array says that some int is wrong, but not which, and
    // it assumes invariants that may be false. One on encoded fields does not say what was chosen.
    boolean isAboutArrays = model.arrayInvariants().contains(name);
    boolean isSpelledOut =
        model.fit() == CompiledModel.Fit.SAME && (witness.instance() != null || !isAboutArrays);
    Optional<Run> run =
        isSpelledOut ? Concretization.of(model, witness, name, budget) : Optional.empty();
    boolean isSmallest = witness.fewestProcesses() && witness.fewestSteps();
    if (run.isEmpty() && !isExact()) {
      if (witness.fewestProcesses() && !isAboutArrays) {
        findings.needsAtLeast(name, witness.processes(sliced));
      }
      run =
          Optional.of(completed(witness, name, budget).orElseThrow(() -> new Undecided(FORGETFUL)));
      isSmallest &= !isAboutArrays;
    }
    Replay replay =
        Replay.play(
            code,
            run.orElseThrow(
                () ->
                    new IllegalStateException(
                        "a path of the exact counter system has no counterpart")));
    return new Outcome.Reached(reached.engine(), replay, isSmallest);
  }

  /** A run with the sizes and the methods of a path, if there is one. */
  private Optional<Run> completed(Witness witness, String property, Budget budget) {
    if (witness.processes(sliced) > MOST_COMPLETED_PROCESSES) {
      throw new Undecided(
          "the counter system has a path with "
              + witness.processes(sliced)
              + " processes, which is too large to turn into a run");
    }
    return GuidedSearch.find(
        model.relational(),
        witness.sizes(sliced),
        witness.trace().moves().stream()
            .map(move -> model.spec().move(move.step().move()).name())
            .toList(),
        property,
        budget.part(budget.remaining(), 3));
  }
}
