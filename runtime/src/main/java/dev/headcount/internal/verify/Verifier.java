package dev.headcount.internal.verify;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.Shrinking;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.solver.Z3Library;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Decides the properties of one model, which share what is proved. Safe for many threads. */
public final class Verifier {
  private static final Duration LONGEST_ON_DECLARED_COUNTERS = Duration.ofSeconds(3);
  private static final Duration LONGEST_REFINEMENT = Duration.ofSeconds(5);

  /** Kept back from shrinking, so that the best run so far can still be replayed. */
  private static final Duration REPLAY_RESERVE = Duration.ofSeconds(3);

  private final CompiledModel model;
  private final Specification sliced;
  private final Bytecode code;
  private final Portfolio portfolio;
  private final Lemmas lemmas;
  private final Acceptance acceptance;
  private volatile boolean hasInitialState;

  public Verifier(CompiledModel model, Bytecode code, Portfolio portfolio) {
    this.model = model;
    this.sliced = Slice.of(model.spec());
    this.code = code;
    this.portfolio = portfolio;
    this.acceptance = new Acceptance(model, sliced, code);
    this.lemmas = new Lemmas(model, sliced, portfolio);
  }

  /**
   * Decides a property. It answers soon after the limit even if a solver does not stop.
   *
   * @param progress told what is going on, every few seconds
   */
  public VerificationResult check(Property property, Duration limit, Consumer<String> progress) {
    long start = System.nanoTime();
    Supervisor<Outcome> supervisor = new Supervisor<>(limit, progress);
    Outcome outcome =
        supervisor.run(
            budget -> decide(property, budget, supervisor::enter),
            cause ->
                new Outcome.Unknown(cause.equals(Undecided.OUT_OF_TIME) ? timeout(limit) : cause));
    return new VerificationResult(
        model.spec(), property, outcome, Duration.ofNanos(System.nanoTime() - start));
  }

  private static String timeout(Duration limit) {
    return "no answer within "
        + limit.toMillis() / 1000.0
        + " s. Raise the limit (-Dheadcount.timeout=SECONDS, or --timeout), state a simpler fact as"
        + " an @Invariant, or drop fields that the property does not need";
  }

  /** The transitions that are proved, within the limit, never to be taken. */
  public List<Transition> deadTransitions(Duration limit) {
    return new Supervisor<List<Transition>>(limit, message -> {})
        .run(
            budget ->
                conflict(budget).isPresent()
                    ? List.of()
                    : Vacuity.deadTransitions(
                        model,
                        sliced,
                        lemmas.knownFacts(Set.copyOf(lemmas.proved()), true),
                        portfolio,
                        budget),
            cause -> List.of());
  }

  /** The words of the warning. */
  public static String neverTaken(Specification spec, Transition transition) {
    return transition.name()
        + " can never be taken in "
        + spec.simpleName()
        + ", so the properties say nothing about it. Check its assumptions.";
  }

  /**
   * Why there is no first state, if there is none. Once one is found, the solver is not asked
   * again.
   */
  private Optional<String> conflict(Budget budget) {
    Optional<String> conflict =
        hasInitialState ? Optional.empty() : Vacuity.conflict(model, budget);
    hasInitialState = conflict.isEmpty();
    return conflict;
  }

  private Outcome decide(Property property, Budget budget, Consumer<String> stage) {
    Z3Library.load();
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
      } catch (Concretization.TooLarge e) {
        return new Outcome.Unknown(requireNonNull(e.getMessage()));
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
    stage.accept(
        "shrinking a run with "
            + reached.witness().processes(sliced)
            + " processes and "
            + reached.witness().steps()
            + " steps");
    Duration forShrinking =
        budget
            .remaining()
            .minus(budget.part(REPLAY_RESERVE, 2).remaining())
            .dividedBy(sliced.hasIntArrays() ? 4 : 1);
    Witness witness =
        Shrinking.shrink(task, reached.witness(), portfolio, budget.part(forShrinking));
    stage.accept("replaying");
    // A path that breaks an invariant over an array says that some int is wrong, but not which.
    boolean isSpelledOut =
        witness.instance() != null || !model.arrayInvariants().contains(property.name());
    Optional<Run> run =
        isSpelledOut
            ? Concretization.of(model, witness, property.name(), budget)
            : Optional.empty();
    if (run.isEmpty() && sliced.hasIntArrays()) {
      stage.accept("searching for a run with the @IntArray values");
      Optional<Witness> real = ArraySearch.find(sliced, property.name(), witness, budget);
      if (real.isEmpty()) {
        return new Outcome.Unknown(forgottenArrays(witness));
      }
      witness = real.get();
      run = Concretization.of(model, witness, property.name(), budget);
    }
    Replay replay =
        Replay.play(
            code,
            run.orElseThrow(
                () ->
                    new IllegalStateException(
                        "a path of the exact counter system has no counterpart")));
    return new Outcome.Reached(
        reached.engine(), replay, witness.fewestProcesses() && witness.fewestSteps());
  }

  private String forgottenArrays(Witness witness) {
    List<String> fields = new ArrayList<>();
    sliced
        .roles()
        .forEach(
            role ->
                role.fields(Field.Kind.INT_ARRAY)
                    .forEach(field -> fields.add(role.process() + "." + field.name())));
    Role role =
        sliced.roles().stream()
            .filter(known -> !known.fields(Field.Kind.INT_ARRAY).isEmpty())
            .findFirst()
            .orElseThrow();
    String field = role.fields(Field.Kind.INT_ARRAY).get(0).site().member();
    return "the counter system forgets "
        + String.join(" and ", fields)
        + " between steps, and then has a run of "
        + witness.steps()
        + " steps; no real run was found with up to "
        + (witness.processes(sliced) + ArraySearch.SIZES - 1)
        + " processes. Say what is always true of that field in an @Invariant, such as:\n\n"
        + "  @Invariant boolean "
        + field
        + "IsBounded() { return "
        + role.site().member()
        + ".all(p -> 0 <= p."
        + field
        + " && p."
        + field
        + " <= "
        + role.site().member()
        + ".size()); }";
  }
}
