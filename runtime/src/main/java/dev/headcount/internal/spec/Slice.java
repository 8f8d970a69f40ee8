package dev.headcount.internal.spec;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Drops the process fields on which no guard, shared variable, counter or property depends. What
 * remains is bisimilar to the whole.
 */
public final class Slice {
  private final Specification spec;
  private final Set<Term> relevant = new HashSet<>();
  private boolean grew;

  private Slice(Specification spec) {
    this.spec = spec;
  }

  public static Specification of(Specification spec) {
    return keeping(spec, Set.of());
  }

  /** The same, where something else reads some fields too. */
  public static Specification keeping(Specification spec, Set<Term> fields) {
    Slice slice = new Slice(spec);
    slice.relevant.addAll(fields);
    slice.mark();
    return new Specification(
        spec.className(),
        spec.simpleName(),
        spec.roles().stream().map(slice::cut).toList(),
        spec.fields(),
        slice.cut(spec.start()),
        spec.initials(),
        spec.transitions().stream().map(slice::cut).toList(),
        spec.breaches().stream().map(slice::cut).toList(),
        spec.properties(),
        spec.monitors(),
        spec.counters());
  }

  private void mark() {
    List<Term> observed = new ArrayList<>();
    spec.initials().forEach(initial -> observed.add(initial.term()));
    spec.counters().forEach(counter -> observed.add(counter.term()));
    spec.properties().forEach(property -> observed.add(property.formula()));
    spec.monitors().forEach(monitor -> observed.addAll(List.of(monitor.initial(), monitor.next())));
    read(observed, List.of());
    do {
      grew = false;
      mark(spec.start());
      spec.transitions().forEach(this::mark);
      spec.breaches().forEach(this::mark);
    } while (grew);
  }

  private void mark(Transition transition) {
    List<Term> observed = new ArrayList<>(transition.updates().values());
    observed.add(transition.guard());
    transition.actors().forEach(actor -> observed.addAll(keep(actor.after()).values()));
    read(observed, transition.actors());
    for (Round round : transition.rounds()) {
      read(cut(round).terms(), transition.actors());
    }
  }

  private void read(List<Term> terms, List<Actor> actors) {
    Set<Term> variables = Subterms.variables(terms);
    for (Actor actor : actors) {
      actor
          .before()
          .forEach(
              (field, variable) -> grew |= variables.contains(variable) && relevant.add(field));
    }
    grew |= relevant.addAll(Subterms.fields(terms));
  }

  private Map<Term, Term> keep(Map<Term, Term> fields) {
    Map<Term, Term> kept = new LinkedHashMap<>(fields);
    kept.keySet().retainAll(relevant);
    return kept;
  }

  private Role cut(Role role) {
    return new Role(
        role.name(),
        role.size(),
        role.site(),
        role.process(),
        role.fields().stream().filter(field -> relevant.contains(field.variable())).toList());
  }

  private Round cut(Round round) {
    return new Round(
        round.role(),
        round.quantifier(),
        cut(round.choices()),
        round.guard(),
        keep(round.updates()));
  }

  private Transition cut(Transition whole) {
    List<Actor> actors =
        whole.actors().stream()
            .map(
                actor ->
                    new Actor(
                        actor.name(), actor.role(), keep(actor.before()), keep(actor.after())))
            .toList();
    return new Transition(
        whole.name(),
        whole.site(),
        whole.parameterTypes(),
        whole.arguments(),
        actors,
        cut(whole.choices()),
        whole.rounds().stream().map(this::cut).toList(),
        whole.guard(),
        whole.updates());
  }

  /**
   * When a choice is made may depend on a dropped field. Only replay asks, and it uses the whole
   * specification.
   */
  private static List<Choice> cut(List<Choice> choices) {
    return choices.stream()
        .map(choice -> new Choice(choice.variable(), choice.label(), TRUE, choice.actor()))
        .toList();
  }
}
