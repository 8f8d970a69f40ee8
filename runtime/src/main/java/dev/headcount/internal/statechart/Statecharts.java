package dev.headcount.internal.statechart;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.spec.Condition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the statecharts of a model. It puts each state's values into each transition and
 * simplifies, so it needs no solver, and counts its work.
 */
public final class Statecharts {
  /** Up to these sizes, the fields of a process read better together than one by one. */
  private static final int MOST_JOINT_STATES = 8;

  private static final int MOST_JOINT_ARROWS = 14;
  private static final int MOST_STATES = 64;

  /** In subterms that are rewritten. */
  private static final int MOST_WORK = 400_000;

  private static final int MOST_WORK_FOR_ONE = MOST_WORK / 4;

  private final RelationalSpec spec;
  private final IdentityHashMap<Action, Action.Flat> flattened = new IdentityHashMap<>();
  private final List<Statechart> charts = new ArrayList<>();
  private final List<Statechart> omitted = new ArrayList<>();
  private long work;
  private long allowance;

  public Statecharts(RelationalSpec spec) {
    this.spec = spec;
    for (Sort sort : spec.sorts()) {
      List<Facet> facets = facets(sort.fields());
      List<Facet> whole = facets.stream().filter(Facet::isWhole).toList();
      Optional<Statechart> joint =
          whole.isEmpty()
              ? Optional.empty()
              : explore(sort, whole, MOST_JOINT_STATES, true)
                  .filter(chart -> chart.arrows() <= MOST_JOINT_ARROWS);
      joint.ifPresent(charts::add);
      facets.stream()
          .filter(facet -> joint.isEmpty() || !facet.isWhole())
          .forEach(facet -> add(sort, facet));
    }
    facets(spec.fields(Location.Kind.SHARED)).forEach(facet -> add(null, facet));
  }

  /** Those of each group, and then the protocol's. No field is in two. */
  public List<Statechart> charts() {
    return Collections.unmodifiableList(charts);
  }

  /**
   * For each field that has too many values, or takes too much work, all its values with no starts
   * and no moves.
   */
  public List<Statechart> omitted() {
    return Collections.unmodifiableList(omitted);
  }

  private static List<Facet> facets(List<Location> fields) {
    return fields.stream().map(Facet::of).flatMap(Optional::stream).toList();
  }

  private void add(@Nullable Sort sort, Facet facet) {
    explore(sort, List.of(facet), MOST_STATES, false)
        .ifPresentOrElse(
            charts::add,
            () ->
                omitted.add(
                    new Statechart(
                        sort,
                        List.of(facet),
                        IntStream.range(0, facet.values().size())
                            .mapToObj(value -> List.of(value))
                            .toList(),
                        0,
                        List.of())));
  }

  /**
   * Searches breadth first. It gives nothing if there are too many states, or the work is spent.
   */
  private Optional<Statechart> explore(
      @Nullable Sort sort, List<Facet> facets, int mostStates, boolean withStays) {
    allowance = Math.min(MOST_WORK, work + MOST_WORK_FOR_ONE);
    List<List<Integer>> states = new ArrayList<>();
    for (Effect start : effects(spec.start(), sort, facets, true)) {
      Set<List<Integer>> first =
          outcomes(facets, start.after(), start.guard(), mostStates).keySet();
      if (first.size() > mostStates) {
        return Optional.empty();
      }
      for (List<Integer> state : first) {
        if (!states.contains(state) && mayBeFirst(sort, facets, state)) {
          states.add(state);
        }
      }
    }
    int starts = states.size();
    List<Effect> effects =
        effects(spec.transitions(), sort, facets, withStays).stream()
            .filter(effect -> effect.changes() || (withStays && effect.actor() != null))
            .toList();
    List<Statechart.Move> moves = new ArrayList<>();
    for (int from = 0; from < states.size() && states.size() <= mostStates; from++) {
      for (Effect effect : effects) {
        if (!spend(effect.size())) {
          return Optional.empty();
        }
        Rewriter known = knowing(facets, effect.before(), states.get(from));
        List<Term> after = effect.after().stream().map(known::apply).toList();
        for (Map.Entry<List<Integer>, Term> outcome :
            outcomes(facets, after, known.apply(effect.guard()), mostStates).entrySet()) {
          if (propagated(known.apply(effect.onActors(outcome.getValue(), spec))) == FALSE) {
            continue;
          }
          if (!states.contains(outcome.getKey())) {
            states.add(outcome.getKey());
          }
          int to = states.indexOf(outcome.getKey());
          if (to != from || (withStays && effect.actor() != null)) {
            moves.add(
                new Statechart.Move(from, to, effect.action(), effect.actor(), outcome.getValue()));
          }
        }
      }
    }
    return states.size() > mostStates || work > allowance
        ? Optional.empty()
        : Optional.of(
            new Statechart(sort, facets, List.copyOf(states), starts, List.copyOf(moves)));
  }

  private boolean spend(int amount) {
    work += amount;
    return work <= allowance;
  }

  /** Of the actions that update one of the fields, or of all. */
  private List<Effect> effects(
      List<Action> actions, @Nullable Sort sort, List<Facet> facets, boolean ofAll) {
    List<Term> symbols = facets.stream().map(facet -> facet.function().symbol()).toList();
    List<Effect> effects = new ArrayList<>();
    for (Action action : actions) {
      if (work <= allowance
          && (ofAll
              || action.updates().stream()
                  .anyMatch(update -> symbols.contains(update.function().symbol())))) {
        Action.Flat flat = flattened.computeIfAbsent(action, Action::flatten);
        for (Effect effect :
            sort == null
                ? List.of(Effect.onProtocol(action, flat, facets))
                : Effect.onMember(action, flat, facets, sort)) {
          work += effect.size();
          effects.add(effect);
        }
      }
    }
    return effects;
  }

  /** Whether the {@code @Initial}s allow a state, as far as it shows on their face. */
  private boolean mayBeFirst(@Nullable Sort sort, List<Facet> facets, List<Integer> state) {
    Term initials = and(spec.initials().stream().map(Condition::term).toList());
    List<Term> owner = sort == null ? List.of() : List.of(Term.process("member", false));
    List<Term> leaves = facets.stream().map(facet -> facet.function().at(owner)).toList();
    return knowing(facets, leaves, state)
            .apply(sort == null ? initials : Effect.instances(initials, sort, owner.get(0)))
        != FALSE;
  }

  private static Rewriter knowing(List<Facet> facets, List<Term> leaves, List<Integer> state) {
    Map<Term, Term> known = new HashMap<>();
    for (int i = 0; i < facets.size(); i++) {
      facets.get(i).assume(leaves.get(i), state.get(i), known);
    }
    return Rewriter.of(known);
  }

  /**
   * The states that some leaves may give, each with when. If there are too many, some more than the
   * most.
   */
  private Map<List<Integer>, Term> outcomes(
      List<Facet> facets, List<Term> leaves, Term guard, int most) {
    Map<List<Integer>, Term> outcomes = new LinkedHashMap<>();
    split(facets, leaves, List.of(), guard, most, outcomes);
    return outcomes;
  }

  private void split(
      List<Facet> facets,
      List<Term> leaves,
      List<Integer> values,
      Term guard,
      int most,
      Map<List<Integer>, Term> outcomes) {
    if (guard == FALSE || outcomes.size() > most || !spend(1)) {
      return;
    }
    if (values.size() == facets.size()) {
      outcomes.put(values, guard);
      return;
    }
    Facet facet = facets.get(values.size());
    for (int value = 0; value < facet.values().size(); value++) {
      List<Integer> more = new ArrayList<>(values);
      more.add(value);
      split(
          facets,
          leaves,
          more,
          propagated(and(guard, facet.is(leaves.get(values.size()), value))),
          most,
          outcomes);
    }
  }

  /** A conjunction, with what its literals fix put into its other conjuncts. */
  private Term propagated(Term formula) {
    List<Term> conjuncts = Logic.conjuncts(formula);
    if (conjuncts.size() < 2) {
      return formula;
    }
    Map<Term, Term> known = new HashMap<>();
    List<Term> parts = new ArrayList<>();
    List<Term> others = new ArrayList<>();
    for (Term conjunct : conjuncts) {
      Optional<Map.Entry<Term, Term>> fixed = fixedBy(conjunct);
      fixed.ifPresent(entry -> known.put(entry.getKey(), entry.getValue()));
      (fixed.isPresent() ? parts : others).add(conjunct);
    }
    if (known.isEmpty() || others.isEmpty() || !spend(Subterms.all(others).size())) {
      return formula;
    }
    Rewriter rewriter = Rewriter.of(known);
    others.forEach(other -> parts.add(rewriter.apply(other)));
    Term result = and(parts);
    return Logic.conjuncts(result).stream().filter(part -> fixedBy(part).isPresent()).count()
            > known.size()
        ? propagated(result)
        : result;
  }

  /** The variable or the application to which a literal leaves one value, with that value. */
  private static Optional<Map.Entry<Term, Term>> fixedBy(Term literal) {
    Term atom = Logic.atomOf(literal);
    boolean holds = atom == literal;
    if (isLeaf(atom)) {
      return Optional.of(Map.entry(atom, Logic.bool(holds)));
    }
    if ((atom.op() != Term.Op.EQUAL && atom.op() != Term.Op.AT_LEAST) || !isLeaf(atom.arg(0))) {
      return Optional.empty();
    }
    Term leaf = atom.arg(0);
    long value = holds ? atom.value() : atom.value() - 1;
    boolean isFixed =
        atom.op() == Term.Op.EQUAL ? holds : value == (holds ? leaf.max() : leaf.min());
    return isFixed ? Optional.of(Map.entry(leaf, leaf.constant(value))) : Optional.empty();
  }

  /** An element of a set is none, since its own parts may be fixed. */
  private static boolean isLeaf(Term term) {
    return term.isVariable() || (term.op() == Term.Op.APPLY && term.args().size() == 1);
  }
}
