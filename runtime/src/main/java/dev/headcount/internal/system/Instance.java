package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A specification on named processes, with a variable for each field of each.
 *
 * <p>A closed instance has exactly these processes. An open one stands for every size: a named
 * process may be absent, and any number of unnamed ones may pass each test. Every real step is a
 * step of the open instance for any naming of processes that puts its actors first.
 */
public final class Instance {
  /**
   * A choice of one move.
   *
   * @param process the number of the process that makes it in a round or an initializer, or {@link
   *     #PROTOCOL}
   */
  public record Pick(Choice choice, int process, Term variable, Term made) {}

  /** A move with its choices, in the order in which each process makes them. */
  public record Firing(Step step, List<Pick> picks) {}

  /** Stands for no process: the choice is made by the protocol's own code. */
  public static final int PROTOCOL = -1;

  /** A named process, with the variable for each field. Numbers run through all groups. */
  public record Slot(String role, int number, Term present, Map<Term, Term> fields) {}

  private final Specification spec;
  private final Map<String, Integer> sizes;
  private final boolean open;
  private final List<Slot> slots = new ArrayList<>();
  private int unnamedCounts;

  private Instance(Specification spec, Map<String, Integer> sizes, boolean open) {
    this.spec = spec;
    this.sizes = sizes;
    this.open = open;
    for (Role role : spec.roles()) {
      for (int i = 0; i < sizes.getOrDefault(role.name(), 0); i++) {
        int number = slots.size();
        Map<Term, Term> fields = new LinkedHashMap<>();
        role.fields()
            .forEach(field -> fields.put(field.variable(), field.variable().ofProcess(number)));
        slots.add(
            new Slot(
                role.name(),
                number,
                open ? Term.flag(role.process() + "@" + number + " exists") : TRUE,
                fields));
      }
    }
  }

  public static Instance closed(Specification spec, Map<String, Integer> sizes) {
    return new Instance(spec, sizes, false);
  }

  public static Instance open(Specification spec, Map<String, Integer> named) {
    return new Instance(spec, named, true);
  }

  /** Every way to spread so many processes over the groups. */
  public static List<Map<String, Integer>> distributions(List<Role> roles, int total) {
    if (roles.isEmpty()) {
      return total == 0 ? List.of(Map.of()) : List.of();
    }
    List<Map<String, Integer>> all = new ArrayList<>();
    for (int first = total; first >= 0; first--) {
      for (Map<String, Integer> rest :
          distributions(roles.subList(1, roles.size()), total - first)) {
        Map<String, Integer> sizes = new LinkedHashMap<>(Map.of(roles.get(0).name(), first));
        sizes.putAll(rest);
        all.add(sizes);
      }
    }
    return all;
  }

  public Map<String, Integer> sizes() {
    return sizes;
  }

  public List<Slot> slots() {
    return Collections.unmodifiableList(slots);
  }

  /** Every list of distinct processes of these roles. */
  public List<List<Slot>> tuples(List<String> roles) {
    List<List<Slot>> tuples = List.of(List.of());
    for (String role : roles) {
      tuples =
          tuples.stream()
              .flatMap(
                  tuple ->
                      slots.stream()
                          .filter(slot -> slot.role().equals(role) && !tuple.contains(slot))
                          .map(slot -> Stream.concat(tuple.stream(), Stream.of(slot)).toList()))
              .toList();
    }
    return tuples;
  }

  public List<Term> variables() {
    List<Term> variables = new ArrayList<>(spec.scalars());
    for (Slot slot : slots) {
      if (open) {
        variables.add(slot.present());
      }
      variables.addAll(slot.fields().values());
    }
    return variables;
  }

  /** The whole system. In an open instance, a goal's target speaks of the named processes alone. */
  public TransitionSystem system() {
    Counting state = counting(Map.of(), open);
    Step start = start(Map.of()).step();
    List<Term> initial = new ArrayList<>(List.of(start.guard()));
    start.updates().forEach((variable, value) -> initial.add(equal(variable, value)));
    spec.initials().forEach(condition -> initial.add(state.of(condition.term())));
    for (Role role : spec.roles()) {
      Term named =
          Arithmetic.sum(
              slots.stream()
                  .filter(slot -> slot.role().equals(role.name()))
                  .map(slot -> indicator(slot.present()))
                  .toList());
      initial.add(open ? atLeast(role.size(), named) : equal(role.size(), named));
    }
    int transitions = spec.transitions().size();
    List<Step> breaches = steps(transitions, transitions + spec.breaches().size());
    Map<String, Goal> goals = new LinkedHashMap<>();
    Counting named = counting(Map.of(), false);
    for (Property property : spec.stateProperties()) {
      goals.put(
          property.name(),
          new Goal(
              named.of(property.target()),
              property.kind() == Property.Kind.ASSERTIONS ? breaches : List.of(),
              FALSE,
              property.breached()));
    }
    return new TransitionSystem(
        variables(),
        and(initial),
        TRUE,
        steps(0, transitions),
        spec.monitors().stream().map(monitor -> monitor.map(state::of)).toList(),
        goals,
        ActivationLiterals.NONE);
  }

  private List<Step> steps(int from, int to) {
    List<Step> steps = new ArrayList<>();
    for (int move = from; move < to; move++) {
      List<List<Slot>> tuples = tuples(spec.move(move).actors().stream().map(Actor::role).toList());
      for (List<Slot> actors : open ? tuples.subList(0, 1) : tuples) {
        steps.add(fire(move, actors, Map.of()).step());
      }
    }
    steps.removeIf(step -> step.guard() == FALSE);
    return steps;
  }

  /** The meaning of terms on one state, whose variables may be given values. */
  public Counting counting(Map<Term, Term> state) {
    return counting(state, open);
  }

  private Counting counting(Map<Term, Term> state, boolean withUnnamed) {
    return new Execution(List.of(), state, withUnnamed).counting;
  }

  /** The initializers, as a step that assigns every field. The parameters may be given values. */
  public Firing start(Map<Term, Term> parameters) {
    return new Execution(List.of(), parameters, open).run(spec.start(), -1);
  }

  /** A move by these actors, from a state whose variables may be given values. */
  public Firing fire(int move, List<Slot> actors, Map<Term, Term> state) {
    return new Execution(actors, state, open).run(spec.move(move), move);
  }

  /** The variable for the choice that one process makes in a round. */
  public static Term choiceOf(Slot slot, Choice choice) {
    return choice.variable().ofProcess(slot.number());
  }

  /** One pass through a transition's rounds. */
  private final class Execution implements Counting.Population {
    final List<Slot> actors;
    final boolean withUnnamed;
    final Map<Term, Term> scalars;
    final Counting counting;
    final Map<String, List<Slot>> others = new HashMap<>();
    final Map<String, List<List<WeightedProcess>>> history = new HashMap<>();
    final List<Term> guards = new ArrayList<>();
    final List<Pick> picks = new ArrayList<>();

    Execution(List<Slot> actors, Map<Term, Term> state, boolean withUnnamed) {
      this.actors = actors;
      this.withUnnamed = withUnnamed;
      this.scalars = new HashMap<>(state);
      Rewriter now = Rewriter.of(state);
      for (Role role : spec.roles()) {
        List<Slot> members =
            slots.stream()
                .filter(slot -> slot.role().equals(role.name()) && !actors.contains(slot))
                .toList();
        others.put(role.name(), members);
        history.put(
            role.name(),
            new ArrayList<>(
                List.of(
                    members.stream()
                        .map(
                            slot ->
                                new WeightedProcess(
                                    indicator(slot.present()), now.applyToValues(slot.fields())))
                        .toList())));
        if (!open) {
          scalars.put(role.size(), number(sizes.getOrDefault(role.name(), 0)));
        }
      }
      this.counting = new Counting(this, scalars);
    }

    @Override
    public List<WeightedProcess> members(String role, int rounds) {
      return requireNonNull(history.get(role)).get(rounds);
    }

    @Override
    public Term unnamed() {
      return withUnnamed ? Term.natural("unnamed#" + unnamedCounts++) : ZERO;
    }

    Firing run(Transition transition, int move) {
      for (int i = 0; i < actors.size(); i++) {
        Slot slot = actors.get(i);
        guards.add(slot.present());
        transition
            .actors()
            .get(i)
            .before()
            .forEach(
                (field, variable) -> {
                  Term held = requireNonNull(slot.fields().get(field));
                  scalars.put(variable, scalars.getOrDefault(held, held));
                });
      }
      transition.rounds().forEach(this::take);
      guards.add(counting.of(transition.guard()));
      for (Choice choice : transition.choices()) {
        int process =
            choice.actor() == Choice.NO_ACTOR ? PROTOCOL : actors.get(choice.actor()).number();
        picks.add(new Pick(choice, process, choice.variable(), counting.of(choice.made())));
      }
      Map<Term, Term> updates = new LinkedHashMap<>();
      transition.updates().forEach((variable, value) -> updates.put(variable, counting.of(value)));
      for (int i = 0; i < actors.size(); i++) {
        Slot slot = actors.get(i);
        transition
            .actors()
            .get(i)
            .after()
            .forEach((field, value) -> updates.put(slot.fields().get(field), counting.of(value)));
      }
      for (Round round : transition.rounds()) {
        List<Slot> members = requireNonNull(others.get(round.role()));
        List<WeightedProcess> last = latest(round.role());
        for (int i = 0; i < members.size(); i++) {
          for (Term field : round.updates().keySet()) {
            updates.put(members.get(i).fields().get(field), last.get(i).fields().get(field));
          }
        }
      }
      updates.entrySet().removeIf(update -> update.getKey() == update.getValue());
      return new Firing(
          new Step(
              move,
              actors.stream().map(slot -> number(slot.number())).toList(),
              and(guards),
              updates),
          picks);
    }

    List<WeightedProcess> latest(String role) {
      return members(role, requireNonNull(history.get(role)).size() - 1);
    }

    void take(Round round) {
      List<Slot> members = requireNonNull(others.get(round.role()));
      List<WeightedProcess> before = latest(round.role());
      List<WeightedProcess> after = new ArrayList<>();
      List<Term> each = new ArrayList<>();
      boolean every = round.quantifier() == Round.Quantifier.EVERY;
      for (int i = 0; i < members.size(); i++) {
        Slot slot = members.get(i);
        Map<Term, Term> known = new HashMap<>(before.get(i).fields());
        round.choices().forEach(choice -> known.put(choice.variable(), choiceOf(slot, choice)));
        Rewriter self = counting.binding(0, round.role(), known);
        round
            .choices()
            .forEach(
                choice ->
                    picks.add(
                        new Pick(
                            choice,
                            slot.number(),
                            choiceOf(slot, choice),
                            self.apply(choice.made()))));
        each.add(
            every
                ? implies(slot.present(), self.apply(round.guard()))
                : and(slot.present(), self.apply(round.guard())));
        Map<Term, Term> fields = new LinkedHashMap<>(before.get(i).fields());
        fields.putAll(self.applyToValues(round.updates()));
        after.add(new WeightedProcess(before.get(i).weight(), fields));
      }
      guards.add(every ? and(each) : or(each));
      requireNonNull(history.get(round.role())).add(after);
    }
  }
}
