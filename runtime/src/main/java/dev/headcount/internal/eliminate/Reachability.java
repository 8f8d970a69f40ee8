package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Edge;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * Finds the local states that can be reached if every count and shared variable may have any value.
 * It never builds the product of the fields.
 */
final class Reachability {
  private final Specification spec;
  private final WorkMeter work;
  final StateSpace space;
  final Set<Edge> edges = new LinkedHashSet<>();

  /**
   * For each mover and each view of the other actors, how many of its role's states have been
   * tried.
   */
  private final Map<List<Object>, Integer> tried = new HashMap<>();

  private final Map<Term, Term> counts = new HashMap<>();

  Reachability(Specification spec, WorkMeter work) {
    this.spec = spec;
    this.work = work;
    this.space = new StateSpace(spec);
    for (Role role : spec.roles()) {
      throughRounds(spec.start(), role, Map.of(), Map.of())
          .forEach(fields -> space.add(role.name(), fields));
    }
    for (int known = -1; known != space.all().size(); ) {
      known = space.all().size();
      for (int index = 0; index < spec.transitions().size(); index++) {
        explore(index);
      }
    }
  }

  private void explore(int index) {
    Transition transition = spec.transitions().get(index);
    for (Actor actor : transition.actors()) {
      Map<Term, Term> after = StateSpace.finitePart(spec.role(actor.role()), actor.after());
      List<Actor> others = transition.actors().stream().filter(other -> other != actor).toList();
      move(
          index,
          actor.name(),
          actor.role(),
          space.guardFilter.of(transition, actor),
          views(others, after.values()),
          (view, fields) -> {
            Map<Term, Term> values = new HashMap<>(view);
            fields.forEach((field, value) -> values.put(actor.before().get(field), value));
            Rewriter known = knowing(values, Map.of());
            Term guard = known.apply(transition.guard());
            return guard == FALSE ? Set.of() : cases(known.applyToValues(after), guard);
          });
    }
    for (Role role : spec.roles()) {
      List<Term> read =
          transition.rounds().stream()
              .filter(round -> round.role().equals(role.name()))
              .flatMap(round -> round.terms().stream())
              .toList();
      if (!read.isEmpty()) {
        move(
            index,
            "",
            role.name(),
            fields -> true,
            views(transition.actors(), read),
            (view, fields) -> throughRounds(transition, role, view, fields));
      }
    }
  }

  private void move(
      int transition,
      String mover,
      String role,
      Predicate<Map<Term, Term>> eligible,
      List<Map<Term, Term>> views,
      BiFunction<Map<Term, Term>, Map<Term, Term>, Set<Map<Term, Term>>> successors) {
    List<Integer> states = space.of(role);
    for (Map<Term, Term> view : views) {
      List<Object> key = List.of(transition, mover, role, view);
      for (int i = tried.getOrDefault(key, 0); i < states.size(); i++) {
        int from = states.get(i);
        if (!eligible.test(space.get(from).fields())) {
          continue;
        }
        work.spend(1);
        successors
            .apply(view, space.get(from).fields())
            .forEach(fields -> edges.add(new Edge(from, space.add(role, fields), transition)));
      }
      tried.put(key, states.size());
    }
  }

  /**
   * The distinct values that the known states give to the fields of these actors that the terms
   * read.
   */
  private List<Map<Term, Term>> views(List<Actor> actors, Collection<Term> terms) {
    Set<Term> read = actors.isEmpty() ? Set.of() : Subterms.variables(terms);
    List<Map<Term, Term>> views = List.of(Map.of());
    for (Actor actor :
        actors.stream()
            .filter(other -> !Collections.disjoint(other.before().values(), read))
            .toList()) {
      Set<Map<Term, Term>> wider = new LinkedHashSet<>();
      for (Map<Term, Term> view : views) {
        work.spend(space.of(actor.role()).size());
        for (int state : space.of(actor.role())) {
          Map<Term, Term> values = new HashMap<>(view);
          space
              .get(state)
              .fields()
              .forEach((field, value) -> values.put(actor.before().get(field), value));
          values.keySet().retainAll(read);
          wider.add(values);
        }
      }
      views = List.copyOf(wider);
    }
    return views;
  }

  private Set<Map<Term, Term>> throughRounds(
      Transition transition, Role role, Map<Term, Term> view, Map<Term, Term> from) {
    Set<Map<Term, Term>> frontier = Set.of(from);
    for (Round round : transition.rounds()) {
      if (round.role().equals(role.name())) {
        Set<Map<Term, Term>> next = new LinkedHashSet<>();
        for (Map<Term, Term> fields : frontier) {
          Rewriter known = knowing(view, fields);
          Map<Term, Term> after = new HashMap<>(fields);
          after.putAll(known.applyToValues(round.updates()));
          next.addAll(cases(StateSpace.finitePart(role, after), known.apply(round.guard())));
        }
        frontier = next;
      }
    }
    return frontier;
  }

  private Set<Map<Term, Term>> cases(Map<Term, Term> values, Term guard) {
    return CaseSplit.of(values, guard, Subterms.variables(values.values()), work).keySet();
  }

  /** Puts in what is known. A count, an int of the process or a choice becomes a free variable. */
  private Rewriter knowing(Map<Term, Term> variables, Map<Term, Term> ownFields) {
    return new Rewriter(
        term ->
            switch (term.op()) {
              case COUNT ->
                  counts.computeIfAbsent(term, key -> Term.natural("count#" + counts.size()));
              case FIELD -> ownFields.getOrDefault(term.field(), term.field());
              default -> variables.get(term);
            });
  }
}
