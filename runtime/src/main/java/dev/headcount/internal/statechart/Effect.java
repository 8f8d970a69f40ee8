package dev.headcount.internal.statechart;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an action does to some fields of a process that has one part in it, or to some of the
 * protocol's.
 *
 * @param actor the parameter that the process is, or null if it is none
 * @param before the first leaf of each field
 * @param after the same after the step
 * @param size how many different subterms it has
 */
record Effect(
    Action action,
    Action.@Nullable Parameter actor,
    Term guard,
    List<Term> before,
    List<Term> after,
    int size) {

  private static Effect of(
      Action action,
      Action.@Nullable Parameter actor,
      Term guard,
      List<Term> before,
      List<Term> after) {
    List<Term> terms = new ArrayList<>(after);
    terms.add(guard);
    return new Effect(action, actor, guard, before, after, Subterms.all(terms).size());
  }

  static Effect onProtocol(Action action, Action.Flat flat, List<Facet> facets) {
    return of(
        action,
        null,
        apart(action).apply(flat.guard()),
        leaves(facets, List.of()),
        after(flat, facets, List.of()));
  }

  /**
   * One for each part that a member of a group can have: an actor, some other process that the
   * action names, or none of those.
   */
  static List<Effect> onMember(Action action, Action.Flat flat, List<Facet> facets, Sort sort) {
    Term member = Term.process(ValueText.noun(sort), false);
    List<Term> after = after(flat, facets, List.of(member));
    Map<Term, Action.Parameter> actors = new LinkedHashMap<>();
    action.actors().forEach(actor -> actors.put(actor.variable(), actor));
    Set<Term> named = new LinkedHashSet<>(actors.keySet());
    named.addAll(comparedWith(member, after));
    Rewriter apart = apart(action);
    Map<Term, Term> isNone = new HashMap<>();
    List<Effect> effects = new ArrayList<>();
    for (Term process : named) {
      isNone.put(equal(member, process), FALSE);
      Action.Parameter actor = actors.get(process);
      if (actor == null || actor.sort().equals(sort.name())) {
        effects.add(
            of(
                action,
                actor,
                apart.apply(and(flat.guard(), instances(flat.guard(), sort, process))),
                leaves(facets, List.of(process)),
                after(flat, facets, List.of(process)).stream().map(apart::apply).toList()));
      }
    }
    Rewriter other = Rewriter.of(isNone);
    effects.add(
        of(
            action,
            null,
            apart.apply(other.apply(and(flat.guard(), instances(flat.guard(), sort, member)))),
            leaves(facets, List.of(member)),
            after.stream().map(other::apply).map(apart::apply).toList()));
    return effects;
  }

  private static List<Term> leaves(List<Facet> facets, List<Term> owner) {
    return facets.stream().map(facet -> facet.function().at(owner)).toList();
  }

  private static List<Term> after(Action.Flat flat, List<Facet> facets, List<Term> owner) {
    List<Term> values = new ArrayList<>(leaves(facets, owner));
    for (Update update : flat.updates()) {
      for (int i = 0; i < facets.size(); i++) {
        if (update.function().symbol() == facets.get(i).function().symbol()) {
          values.set(i, update.at(owner));
        }
      }
    }
    return values;
  }

  /** The processes that some terms ask a member to be, but for those that a binder gives. */
  private static List<Term> comparedWith(Term member, List<Term> terms) {
    Set<Term> free = Subterms.freeVariables(terms);
    free.remove(member);
    return Subterms.ofKind(Term.Op.IDENTICAL, terms).stream()
        .filter(atom -> atom.args().contains(member))
        .map(atom -> atom.arg(atom.arg(0) == member ? 1 : 0))
        .filter(process -> !process.isLiteral() && free.containsAll(Subterms.variables(process)))
        .toList();
  }

  /** Puts in that the actors are distinct members of their groups. */
  private static Rewriter apart(Action action) {
    Map<Term, Term> known = new HashMap<>();
    for (Term fact : Logic.conjuncts(action.hasActors())) {
      known.put(Logic.atomOf(fact), Logic.bool(Logic.atomOf(fact) == fact));
    }
    return Rewriter.of(known);
  }

  /** What the conjuncts of a formula that speak of all members of a group say of one. */
  static Term instances(Term formula, Sort sort, Term process) {
    List<Term> instances = new ArrayList<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      Term binder = Logic.atomOf(conjunct);
      if (binder != conjunct
          && binder.op() == Term.Op.EXISTS
          && binder.arg(0).op() == Term.Op.MEMBER
          && binder.arg(0).name().equals(sort.name())) {
        instances.add(
            not(
                FirstOrder.substituting(binder.arg(0).args(), List.of(process))
                    .apply(binder.arg(1))));
      }
    }
    return and(instances);
  }

  /** A guard, with what it says of all members put in for each actor. */
  Term onActors(Term formula, RelationalSpec spec) {
    List<Term> conjuncts = new ArrayList<>(List.of(formula));
    action
        .actors()
        .forEach(
            each -> conjuncts.add(instances(formula, spec.sort(each.sort()), each.variable())));
    return and(conjuncts);
  }

  boolean changes() {
    return !before.equals(after);
  }
}
