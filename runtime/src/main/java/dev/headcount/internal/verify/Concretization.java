package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns a witness into choices for the model's bytecode, one step at a time on the whole
 * specification at the witness's sizes.
 */
final class Concretization {
  /** The run exists in mathematics, but the JVM cannot be given it. */
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLarge(String why) {
      super("the counter system has a run " + why + "; try smaller constants", null, false, false);
    }
  }

  private final CompiledModel model;
  private final Specification spec;
  private final Witness witness;
  private final Budget budget;
  private final Instance instance;
  private final Map<Term, Term> state = new HashMap<>();
  private final List<Run.Move> moves = new ArrayList<>();

  private Concretization(CompiledModel model, Witness witness, Budget budget) {
    this.model = model;
    this.spec = model.spec();
    this.witness = witness;
    this.budget = budget;
    if (witness.processes(spec) > SavedRuns.MOST_CELLS / (witness.steps() + 1)) {
      throw new TooLarge(
          "with "
              + witness.processes(spec)
              + " processes and "
              + witness.steps()
              + " steps, which is too large to replay");
    }
    this.instance = Instance.closed(spec, witness.sizes(spec));
  }

  /**
   * The run, or nothing if some step of a counter path has no counterpart, as can happen with an
   * {@code @IntArray}.
   */
  static Optional<Run> of(CompiledModel model, Witness witness, String property, Budget budget) {
    return new Concretization(model, witness, budget).build(property);
  }

  private Optional<Run> build(String property) {
    Trace trace = witness.trace();
    List<Map<Term, Long>> states = trace.statesIn(witness.problem()).orElseThrow();
    Map<String, Long> parameters = new LinkedHashMap<>();
    for (Field parameter : spec.fields(Field.Kind.PARAMETER)) {
      long value = requireNonNull(states.get(0).get(parameter.variable()));
      parameters.put(
          parameter.name(), held(value, isLong(parameter), "the parameter " + parameter.name()));
      state.put(parameter.variable(), number(value));
    }
    Instance.Firing start = instance.start(state);
    Map<Term, Term> first = new HashMap<>(state);
    first.putAll(start.step().updates());
    Counting initially = instance.counting(first);
    Term initial =
        and(spec.initials().stream().map(condition -> initially.of(condition.term())).toList());
    boolean fits = take(null, List.of(), start, initial, states.get(0), trace.start());
    for (int i = 0; fits && i < trace.moves().size(); i++) {
      budget.check();
      Trace.Move move = trace.moves().get(i);
      if (move.step().move() == Step.NO_MOVE) {
        continue;
      }
      Transition transition = spec.move(move.step().move());
      List<Instance.Slot> actors = actors(move, Trace.valuation(states.get(i), move.locals()));
      boolean isBreach = move.step().move() >= spec.transitions().size();
      fits =
          take(
              transition,
              actors,
              instance.fire(move.step().move(), actors, state),
              TRUE,
              isBreach ? null : states.get(i + 1),
              move.locals());
    }
    return fits
        ? Optional.of(new Run(spec.className(), property, instance.sizes(), parameters, moves))
        : Optional.empty();
  }

  private boolean isLong(Field parameter) {
    return model.relational().fields().stream()
        .anyMatch(
            field ->
                field.name().equals(parameter.name()) && field.type().equals(new Type.Int(true)));
  }

  /** The value, if the JVM's type can hold it. */
  private static long held(long value, boolean isLong, String what) {
    if (!isLong && value != (int) value) {
      throw new TooLarge(
          "in which "
              + what
              + " is "
              + value
              + ", which does not fit an int, so it cannot be replayed");
    }
    return value;
  }

  private List<Instance.Slot> actors(Trace.Move move, Rewriter values) {
    List<Instance.Slot> actors = new ArrayList<>();
    for (Term actor : move.step().actors()) {
      int index = (int) values.valueOf(actor);
      actors.add(
          witness.instance() != null
              ? instance.slots().get(index)
              : instance.slots().stream()
                  .filter(
                      slot ->
                          !actors.contains(slot)
                              && isIn(slot, model.states().get(index), state) == TRUE)
                  .findFirst()
                  .orElseThrow());
    }
    return actors;
  }

  private static Term isIn(Instance.Slot slot, LocalState local, Map<Term, Term> values) {
    if (!slot.role().equals(local.role())) {
      return FALSE;
    }
    List<Term> equations = new ArrayList<>();
    local
        .fields()
        .forEach(
            (field, value) ->
                equations.add(equal(requireNonNull(values.get(slot.fields().get(field))), value)));
    return and(equations);
  }

  /** Finds choices for a move and takes it. A witness on named processes has them already. */
  private boolean take(
      @Nullable Transition transition,
      List<Instance.Slot> actors,
      Instance.Firing firing,
      Term required,
      @Nullable Map<Term, Long> target,
      Map<Term, Long> given) {
    Step step = firing.step();
    Optional<Map<Term, Long>> found =
        witness.instance() != null
            ? Optional.of(given)
            : solve(
                firing, and(step.guard(), required, target == null ? TRUE : leadsTo(step, target)));
    if (found.isEmpty()) {
      return false;
    }
    Rewriter choices = Trace.valuation(found.get(), Map.of());
    List<Run.Pick> picks =
        firing.picks().stream()
            .filter(pick -> choices.apply(pick.made()) == TRUE)
            .map(
                pick ->
                    new Run.Pick(
                        pick.process(),
                        pick.choice().label(),
                        held(
                            choices.valueOf(pick.variable()),
                            false,
                            "the choice " + pick.choice().label()),
                        ""))
            .toList();
    List<String> arguments =
        transition == null
            ? List.of()
            : transition.arguments().stream()
                .map(argument -> text(argument, actors, choices))
                .toList();
    moves.add(
        new Run.Move(transition == null ? Run.START : transition.name(), arguments, picks, null));
    state.putAll(choices.applyToValues(step.updates()));
    return true;
  }

  private static String text(Argument argument, List<Instance.Slot> actors, Rewriter choices) {
    if (argument.actor() != Choice.NO_ACTOR) {
      return String.valueOf(actors.get(argument.actor()).number());
    }
    Term value = choices.apply(argument.value());
    return argument.constants().isEmpty()
        ? value.toString()
        : argument.constants().get((int) value.value());
  }

  /** The formula that says that the step ends with the target's counters and shared variables. */
  private Term leadsTo(Step step, Map<Term, Long> target) {
    Map<Term, Term> after = new HashMap<>(state);
    after.putAll(step.updates());
    List<Term> equations = new ArrayList<>();
    spec.fields(Field.Kind.SHARED)
        .forEach(
            field ->
                equations.add(
                    requireNonNull(after.get(field.variable()))
                        .is(requireNonNull(target.get(field.variable())))));
    // The other counters are zero because the sizes are fixed.
    for (LocalState local : model.states()) {
      long count = requireNonNull(target.get(local.counter()));
      if (count > 0) {
        equations.add(
            Arithmetic.sum(
                    instance.slots().stream()
                        .map(slot -> indicator(isIn(slot, local, after)))
                        .toList())
                .is(count));
      }
    }
    return and(equations);
  }

  private Optional<Map<Term, Long>> solve(Instance.Firing firing, Term formula) {
    if (formula.isLiteral()) {
      return formula == TRUE ? Optional.of(Map.of()) : Optional.empty();
    }
    Set<Term> variables = Subterms.variables(formula);
    try (Solver solver = new Solver(budget)) {
      solver.add(formula);
      Term modest =
          and(
              variables.stream()
                  .filter(variable -> !variable.isBoolean())
                  .map(
                      variable ->
                          Arithmetic.inRangeOf(
                              Term.variable("modest", -1_000_000, 1_000_000), variable))
                  .toList());
      if (!solver.check(solver.flagFor(modest)) && !solver.check()) {
        return Optional.empty();
      }
      Map<Term, Long> values = solver.values(variables);
      Map<Term, Long> uniform = uniform(firing, values);
      return Optional.of(
          Trace.valuation(uniform, Map.of()).apply(formula) == TRUE ? uniform : values);
    }
  }

  /**
   * Gives processes that go the same way the same choices, so that the explanation can fold them.
   */
  private Map<Term, Long> uniform(Instance.Firing firing, Map<Term, Long> values) {
    Rewriter chosen = Trace.valuation(values, Map.of());
    Map<Integer, List<Instance.Pick>> choices =
        firing.picks().stream().collect(groupingBy(Instance.Pick::process));
    Map<List<Object>, List<Instance.Pick>> models = new HashMap<>();
    Map<Term, Long> uniform = new HashMap<>(values);
    for (Instance.Slot slot : instance.slots()) {
      List<Instance.Pick> own = choices.getOrDefault(slot.number(), List.of());
      List<Object> way =
          new ArrayList<>(List.of(slot.role(), own.stream().map(Instance.Pick::choice).toList()));
      for (Term field : slot.fields().values()) {
        way.add(state.getOrDefault(field, ZERO));
        way.add(
            field.hasAtMost(1 << 16)
                ? chosen.apply(firing.step().updates().getOrDefault(field, ZERO))
                : ZERO);
      }
      List<Instance.Pick> first = models.computeIfAbsent(way, key -> own);
      for (int i = 0; i < own.size(); i++) {
        uniform.put(own.get(i).variable(), chosen.valueOf(first.get(i).variable()));
      }
    }
    return uniform;
  }
}
