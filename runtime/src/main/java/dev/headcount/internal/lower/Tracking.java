package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A model in the fragment for counters, as a proof of liveness needs it: each pinned process has a
 * mark, and a fair transition always makes a change. One thread only.
 */
public final class Tracking {
  private final CounterEncoding.Encoded base;
  private final Specification spec;
  private final List<Term> marks = new ArrayList<>();
  private final Map<Term, Update> definitions = new LinkedHashMap<>();
  private final Flags onMarks;
  private final Terms terms;

  /** The encoding is the identity if the model fits as it is. */
  public Tracking(RelationalSpec model, CounterEncoding.Encoded base, List<Pin> pins) {
    this.base = base;
    base.definitions().forEach(cell -> definitions.put(cell.function().symbol(), cell));
    Specification marked = base.spec().running(base.spec().transitions());
    Map<Term, Map<String, Term>> flags = new HashMap<>();
    for (Pin pin : pins) {
      Term mark = define("is " + pin.process().name(), member -> equal(member, pin.process()));
      marks.add(mark);
      flags.put(pin.process(), Map.of(pin.sort(), mark));
      marked = Marks.add(marked, pin.sort(), mark, true);
    }
    this.spec =
        withProgress(marked, model.fairness().stream().map(Fairness::method).collect(toSet()));
    this.onMarks = new Flags(flags);
    this.terms = new Terms(Set.copyOf(spec.scalars()), spec.roles());
    spec.monitors().forEach(monitor -> terms.addScalar(monitor.variable()));
  }

  private Term define(String name, UnaryOperator<Term> value) {
    Term mark = Term.flag(name);
    Term member = Term.process("p", false);
    definitions.put(
        mark, new Update(new StateFunction(mark, List.of(member)), value.apply(member), List.of()));
    return mark;
  }

  private Specification withProgress(Specification plain, Set<String> fair) {
    Map<String, Term> moved = new LinkedHashMap<>();
    plain.transitions().stream()
        .filter(transition -> fair.contains(transition.name()))
        .flatMap(transition -> transition.rounds().stream())
        .forEach(
            round ->
                moved.computeIfAbsent(round.role(), role -> define("has moved", member -> FALSE)));
    Specification marked = plain;
    for (Map.Entry<String, Term> mark : moved.entrySet()) {
      marked = Marks.add(marked, mark.getKey(), mark.getValue(), false);
    }
    return marked.running(
        marked.transitions().stream()
            .map(
                transition ->
                    fair.contains(transition.name())
                        ? Progress.required(transition, moved)
                        : transition)
            .toList());
  }

  public Specification spec() {
    return spec;
  }

  /** The mark of each pin. */
  public List<Term> marks() {
    return Collections.unmodifiableList(marks);
  }

  /** Each field that the model does not have, as a term on its state and the pins. */
  public List<Update> definitions() {
    return List.copyOf(definitions.values());
  }

  public boolean isOutOfRange(LocalState state) {
    return base.isOutOfRange(state);
  }

  /** The fields that counters need to take some terms, which may have free processes. */
  public Set<Term> fieldsFor(List<Term> observed) {
    Set<Term> fields = new HashSet<>(marks);
    for (Term term : observed) {
      try {
        fields.addAll(Subterms.symbols(List.of(base.encoding().apply(term))));
      } catch (Misfit e) {
        // Whoever needs the term learns of this when it is lowered.
      }
    }
    return fields;
  }

  /** Lets terms have a variable that the model does not have. */
  public void admit(Term variable) {
    terms.addScalar(variable);
  }

  /** A term on the model's state and the pins, with the same value, if the fragment has one. */
  public Optional<Term> lower(Term term) {
    try {
      return Optional.of(terms.exact(onMarks.apply(base.encoding().apply(term)), Map.of()));
    } catch (Misfit e) {
      return Optional.empty();
    }
  }

  /**
   * A field of the fragment as a term on the model's state: a member's, or with no process the
   * protocol's.
   */
  public Term meaning(Term field, List<Term> process) {
    Update definition = definitions.get(field);
    return definition == null ? FirstOrder.apply(field, process) : definition.at(process);
  }
}
