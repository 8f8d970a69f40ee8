package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run that was played on the model's own bytecode. Only {@link #play} makes one. */
public final class Replay {
  private final Bytecode code;
  private final Run run;
  private final Visit end;
  private final boolean reachesGoal;
  private final @Nullable Throwable failure;
  private final @Nullable Loop loop;

  private Replay(
      Bytecode code,
      Run run,
      Visit end,
      boolean reachesGoal,
      @Nullable Throwable failure,
      @Nullable Loop loop) {
    this.code = code;
    this.run = run;
    this.end = end;
    this.reachesGoal = reachesGoal;
    this.failure = failure;
    this.loop = loop;
  }

  /**
   * Plays a run, and evaluates its property at the end, or for a lasso, at the start.
   *
   * @throws ReplayMismatch with the step at which the run does not fit the model
   */
  public static Replay play(Bytecode code, Run run) {
    try {
      return attempt(code, run);
    } catch (ReplayMismatch e) {
      throw new ReplayMismatch(requireNonNull(e.getMessage()), e.getCause(), overflows(code, run));
    }
  }

  /** Plays a run again, on classes whose arithmetic stops at an overflow. */
  private static boolean overflows(Bytecode code, Run run) {
    Bytecode exact = code.withoutOverflow();
    try {
      attempt(exact, run);
      return exact.sawOverflow();
    } catch (ExactArithmetic.Overflow | ReplayMismatch e) {
      // A mismatch is known already. Only whether an overflow came first is asked.
      return exact.sawOverflow();
    }
  }

  /** Throws a {@link ReplayMismatch} unless the run {@link #reachesGoal}. */
  public void requireGoal() {
    if (!reachesGoal) {
      throw new ReplayMismatch(
          "The run was played to its end, but the property's method did not agree",
          null,
          overflows(code, run));
    }
  }

  private static Replay attempt(Bytecode code, Run run) {
    RelationalSpec spec = code.spec();
    TermEvaluator evaluator = new TermEvaluator(spec);
    ActionMatcher matcher = new ActionMatcher(spec, evaluator);
    List<Run.Move> played = new ArrayList<>();
    String where = "its start";
    try {
      Property property =
          spec.properties().stream()
              .filter(known -> known.name().equals(run.property()))
              .findFirst()
              .orElseThrow(() -> new ReplayMismatch("there is no property " + run.property()));
      boolean isOfAsserts = property.kind() == Property.Kind.ASSERTIONS;
      checkLoop(property, run);
      checkDimensions(spec, run);
      Layout layout = new Layout(spec, new Dimensions(run.groups(), run.parameters()));
      SavedChoices choices = firstChoices(spec, run);
      Machine machine = start(code, layout, choices, work -> {});
      Visit at = new Visit(layout, null, null, machine.made(), machine.state(), false);
      for (int step = 0; step <= run.steps(); step++) {
        Run.Move move = run.moves().get(step);
        if (step > 0 && property.isLiveness() && move.transition().equals(Run.STUTTER)) {
          where = "step " + step + " " + Run.STUTTER;
          choices = new SavedChoices(move, List.of());
          at = at.stutter();
        } else if (step > 0) {
          where = "step " + step + " (" + move.transition() + ")";
          Action method =
              code.methods().stream()
                  .filter(known -> known.name().equals(move.transition()))
                  .findFirst()
                  .orElseThrow(() -> new ReplayMismatch("there is no such transition"));
          choices = new SavedChoices(move, method.parameters());
          at = step(machine, at, method, choices);
        }
        boolean mayFail = isOfAsserts && step == run.steps();
        if (at.failsAssertion() && !mayFail) {
          Throwable thrown = machine.failure().orElseThrow();
          throw new ReplayMismatch(
              thrown instanceof AssertionError ? "an assert fails" : "the model threw " + thrown);
        }
        Run.State after = layout.describe(at.state());
        // The saved state after a failed assert is the one before it, which a mended model rightly
        // leaves.
        if (move.after() != null && !mayFail) {
          compare(move.after(), after);
        }
        played.add(
            new Run.Move(
                move.transition(), move.arguments(), labelled(choices.made(), at, matcher), after));
      }
      if (run.loop() != null) {
        where = "its loop";
        return ofLasso(code, run.with(played), machine, at, evaluator);
      }
      where = "its end";
      boolean reachesGoal =
          isOfAsserts ? at.failsAssertion() : reachesGoal(machine, at, property, () -> evaluator);
      return new Replay(
          code, run.with(played), at, reachesGoal, machine.failure().orElse(null), null);
    } catch (ReplayMismatch e) {
      throw new ReplayMismatch(
          "The run does not fit " + spec.simpleName() + " at " + where + ": " + e.getMessage(), e);
    }
  }

  private static void checkLoop(Property property, Run run) {
    Integer loop = run.loop();
    if (property.isLiveness() != (loop != null)) {
      throw new ReplayMismatch(
          property.name()
              + (loop == null
                  ? " is a @Liveness, but the run has no loop"
                  : " is no @Liveness, but the run has a loop"));
    }
    if (loop != null && (loop < 0 || loop > run.steps())) {
      throw new ReplayMismatch("its loop cannot have " + loop + " steps");
    }
  }

  /** As for a state, the formula must agree if the method rests on an unsettled {@code stuck()}. */
  private static Replay ofLasso(
      Bytecode code, Run run, Machine machine, Visit end, TermEvaluator evaluator) {
    int steps = requireNonNull(run.loop());
    Property property = code.spec().property(run.property());
    LoopCheck check = new LoopCheck(machine, evaluator, end, steps);
    boolean isFalse = !machine.evaluate(property, end.states(), steps);
    List<Integer> starving = List.of();
    try {
      if (isFalse) {
        Temporal violation = new Futures(code.spec()).expand(Logic.not(property.formula()));
        TemporalEvaluator lasso = new TemporalEvaluator(evaluator, end, steps);
        starving = lasso.witnesses(violation);
        isFalse = !machine.isUnsure() || lasso.holds(violation);
      }
    } catch (ArithmeticException e) {
      isFalse = !machine.isUnsure();
    }
    return new Replay(
        code, run, end, isFalse, machine.failure().orElse(null), check.loop(starving));
  }

  private static Visit step(Machine machine, Visit from, Action method, SavedChoices choices) {
    return switch (machine.step(from.state(), method, choices)) {
      case DONE -> new Visit(from.layout(), from, method, machine.made(), machine.state(), false);
      case FAILED -> new Visit(from.layout(), from, method, machine.made(), from.state(), true);
      case BLOCKED -> throw new ReplayMismatch(choices.whyBlocked());
      case OVERFLOWED -> throw new ReplayMismatch("a number overflows");
    };
  }

  /**
   * Whether a property's method says that a visit reaches its goal. If it rests on a {@code
   * stuck()} that the JVM could not settle, the formula that was read must say so too.
   */
  static boolean reachesGoal(
      Machine machine, Visit visit, Property property, Supplier<TermEvaluator> evaluator) {
    machine.restore(visit.state());
    if (machine.evaluate(property, visit.states())
        != (property.kind() == Property.Kind.REACHABLE)) {
      return false;
    }
    try {
      return !machine.isUnsure() || evaluator.get().load(visit).holds(property.target());
    } catch (ArithmeticException e) {
      return false;
    }
  }

  /** The bytecode does not know what its choices are for, but the specification does. */
  private static List<Run.Pick> labelled(List<Run.Pick> picks, Visit visit, ActionMatcher matcher) {
    if (picks.stream().noneMatch(pick -> pick.label().equals(Run.Pick.UNLABELLED))) {
      return picks;
    }
    List<Run.Pick> labelled = new ArrayList<>(picks);
    try {
      List<Optional<Selection>> selections =
          matcher.match(visit).map(ActionMatcher.Match::selections).orElse(List.of());
      for (int i = 0; i < selections.size(); i++) {
        Run.Pick pick = picks.get(i);
        String label = selections.get(i).map(Selection::label).orElse(pick.label());
        labelled.set(i, new Run.Pick(pick.process(), label, pick.value(), pick.shown()));
      }
      return labelled;
    } catch (ArithmeticException e) {
      return picks;
    }
  }

  private static void checkDimensions(RelationalSpec spec, Run run) {
    List<String> groups = spec.sorts().stream().map(Sort::name).toList();
    if (!groups.equals(List.copyOf(run.groups().keySet()))) {
      throw new ReplayMismatch("the groups are " + groups + ", not " + run.groups().keySet());
    }
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      Long value = run.parameters().get(parameter.name());
      if (value == null
          || value < parameter.variable().min()
          || (value != value.intValue() && !parameter.type().equals(new Type.Int(true)))) {
        throw new ReplayMismatch(
            "the parameter "
                + parameter.name()
                + (value == null ? " has no value" : " cannot be " + value));
      }
    }
  }

  private static SavedChoices firstChoices(RelationalSpec spec, Run run) {
    return new SavedChoices(
        run.moves().get(0), spec.start().isEmpty() ? List.of() : spec.start().get(0).parameters());
  }

  /** A machine in a run's first state. */
  static Machine start(Bytecode code, Layout layout, Run run, IntConsumer meter) {
    checkDimensions(code.spec(), run);
    return start(code, layout, firstChoices(code.spec(), run), meter);
  }

  private static Machine start(
      Bytecode code, Layout layout, SavedChoices choices, IntConsumer meter) {
    Machine machine =
        Machine.start(code, layout, choices, meter)
            .orElseThrow(() -> new ReplayMismatch(choices.whyNotStarted()));
    machine
        .failingInitial()
        .ifPresent(
            name -> {
              throw new ReplayMismatch(
                  "the @Initial "
                      + name
                      + machine
                          .failure()
                          .map(thrown -> " throws " + thrown + ". Make it return false instead")
                          .orElse(" is false"));
            });
    return machine;
  }

  private static void compare(Run.State saved, Run.State actual) {
    compare(saved.shared(), actual.shared(), "");
    for (int i = 0; i < Math.min(saved.processes().size(), actual.processes().size()); i++) {
      compare(saved.processes().get(i), actual.processes().get(i), " of process " + (i + 1));
    }
  }

  private static void compare(Map<String, String> saved, Map<String, String> actual, String owner) {
    actual.forEach(
        (field, value) -> {
          if (!saved.getOrDefault(field, value).equals(value)) {
            throw new ReplayMismatch(
                field + owner + " is now " + value + ", but was " + saved.get(field));
          }
        });
  }

  public RelationalSpec spec() {
    return end.layout().spec();
  }

  /** The run, with the text of each choice and the state after each step. */
  public Run run() {
    return run;
  }

  /** The last state, with the way to it. */
  public Visit end() {
    return end;
  }

  /**
   * Whether the property's method returned false or threw, at the end or on the lasso; for a
   * {@code @Reachable}, returned true; for the assertions, whether one failed.
   */
  public boolean reachesGoal() {
    return reachesGoal;
  }

  /** What was found in the loop, if the run is a lasso. */
  public Optional<Loop> loop() {
    return Optional.ofNullable(loop);
  }

  /** What the last step threw, or else the property's method. */
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }
}
