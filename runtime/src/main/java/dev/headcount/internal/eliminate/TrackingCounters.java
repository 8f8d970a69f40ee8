package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.lower.CounterEncoding;
import dev.headcount.internal.lower.Tracking;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Limit;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The counter system of a {@link Tracking}, and the way between its terms and the model's. It has
 * each run of the model, with any processes pinned, but for steps that change nothing. Safe for
 * many threads.
 */
public final class TrackingCounters {
  private record Summand(String role, long factor) {}

  private final Tracking tracking;
  private final List<Pin> pins;
  private final Specification sliced;
  private final CompiledModel model;
  private final Counting counting;
  private final Set<Term> counted = new HashSet<>();
  private final Map<Term, LocalState> states = new HashMap<>();
  private final Map<Term, Term> counts = new HashMap<>();
  private final Rewriter lifting = new Rewriter(this::lifted);

  private TrackingCounters(
      CompiledModel original, Tracking tracking, List<Pin> pins, List<Term> observed) {
    this.tracking = tracking;
    this.pins = pins;
    this.sliced = Slice.keeping(tracking.spec(), tracking.fieldsFor(observed));
    WorkMeter work = new WorkMeter(1);
    Reachability reachable = new Reachability(sliced, work);
    SystemBuilder builder =
        new SystemBuilder(sliced, reachable.space, ActivationLiterals.of(sliced), work, false);
    TransitionSystem system = builder.build().assuming(Set.of());
    this.model =
        new CompiledModel(
            original.relational(),
            original.fit(),
            tracking.definitions(),
            tracking.spec(),
            List.copyOf(reachable.space.all()),
            List.copyOf(reachable.edges),
            system,
            builder.thresholds(),
            null);
    this.counting = reachable.space.counting(weight -> weight, new WorkMeter(1));
    model.states().forEach(state -> states.put(state.counter(), state));
    sliced
        .roles()
        .forEach(
            role ->
                role.fields(Field.Kind.ENUM_ARRAY).forEach(field -> counted.add(field.variable())));
  }

  /**
   * The system, unless the model does not fit counters.
   *
   * @param observed terms on the model's state, whose fields must be kept
   * @throws Limit.Exceeded if the marks make the counters too many
   */
  public static Optional<TrackingCounters> of(
      CompiledModel model, List<Pin> pins, List<Term> observed) {
    Optional<CounterEncoding.Encoded> base =
        switch (model.fit()) {
          case SAME ->
              Optional.of(new CounterEncoding.Encoded(model.spec(), List.of(), term -> term));
          case ENCODED -> CounterEncoding.of(model.relational());
          case COARSE -> Optional.empty();
        };
    return base.map(
            encoded ->
                new TrackingCounters(
                    model, new Tracking(model.relational(), encoded, pins), pins, observed))
        .filter(
            counters ->
                counters.model.states().stream().noneMatch(counters.tracking::isOutOfRange));
  }

  /** Its system has no activation literals. */
  public CompiledModel model() {
    return model;
  }

  public Specification sliced() {
    return sliced;
  }

  /** Lets terms have variables that the model does not have. */
  public synchronized void admit(List<Term> variables) {
    variables.forEach(tracking::admit);
  }

  /**
   * A term on the model's state and the pins, as one on the counters, if they can tell its value
   * within the limit on work.
   */
  public synchronized Optional<Term> count(Term term) {
    try {
      return Optional.ofNullable(
          counts.computeIfAbsent(
              term,
              key ->
                  tracking
                      .lower(term)
                      .filter(lowered -> counted.containsAll(Subterms.fields(List.of(lowered))))
                      .map(counting::of)
                      .orElse(null)));
    } catch (Limit.Exceeded e) {
      return Optional.empty();
    }
  }

  /** The converse. */
  public synchronized Term lift(Term onCounters) {
    return lifting.apply(onCounters);
  }

  private @Nullable Term lifted(Term term) {
    if (term.op() != Term.Op.SUM && !states.containsKey(term)) {
      return term.isVariable() ? tracking.meaning(term, List.of()) : null;
    }
    // The counters of a group that have the same factor become one count.
    Linear form = Linear.of(term);
    Linear sum = Linear.of(number(form.constant()));
    Map<Summand, List<LocalState>> alike = new LinkedHashMap<>();
    form.parts()
        .forEach(
            (part, factor) -> {
              LocalState state = states.get(part);
              if (state == null) {
                sum.add(factor, lifting.apply(part));
              } else {
                alike
                    .computeIfAbsent(new Summand(state.role(), factor), key -> new ArrayList<>())
                    .add(state);
              }
            });
    alike.forEach(
        (summand, members) -> sum.add(summand.factor(), countOf(summand.role(), members)));
    return sum.build();
  }

  private Term countOf(String role, List<LocalState> among) {
    Term member = Term.process("p", false);
    List<Field> fields = sliced.role(role).fields(Field.Kind.ENUM_ARRAY);
    Map<Term, Term> values = new HashMap<>();
    fields.forEach(field -> values.put(field.variable(), meaning(field.variable(), member)));
    return FirstOrder.count(
        FirstOrder.member(role, member),
        Rewriter.of(values).apply(LocalState.oneOf(among, fields)));
  }

  /** A counted field of a process, as a term on the model's state. */
  public synchronized Term meaning(Term field, Term process) {
    return tracking.meaning(field, List.of(process));
  }

  private List<LocalState> statesOf(Pin pin) {
    return statesWith(tracking.marks().get(pins.indexOf(pin)));
  }

  private List<LocalState> statesWith(Term flag) {
    return model.states().stream().filter(state -> state.fields().get(flag) == TRUE).toList();
  }

  /** That a pinned process is a step's first actor. */
  public Term isFirstActor(Pin pin, Step step) {
    return or(
        statesOf(pin).stream()
            .map(state -> step.actors().get(0).is(model.states().indexOf(state)))
            .toList());
  }

  /**
   * True of the counters of any state: they add up to the sizes, and a reference or a pin has one
   * target.
   */
  public Term wellFormed() {
    List<Term> conjuncts = new ArrayList<>(List.of(model.exact().conservation()));
    for (Update definition : model.definitions()) {
      Term value = definition.value();
      if (value.op() == Term.Op.IDENTICAL && definition.function().parameters().size() == 1) {
        Term member = definition.function().parameters().get(0);
        if (value.args().contains(member)
            && value.args().stream().filter(end -> Subterms.contains(end, member)).count() == 1) {
          conjuncts.add(
              atMost(
                  Arithmetic.sum(
                      statesWith(definition.function().symbol()).stream()
                          .map(LocalState::counter)
                          .toList()),
                  ONE));
        }
      }
    }
    return and(conjuncts);
  }
}
