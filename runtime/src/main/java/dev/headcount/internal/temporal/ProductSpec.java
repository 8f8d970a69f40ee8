package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The product of a model and some {@link FairRuns} as a specification: the pins and the bits are
 * shared fields, and each flip is a transition, after the model's own.
 */
public final class ProductSpec {
  private ProductSpec() {}

  /**
   * It has no properties and no breaches.
   *
   * @return nothing if the runs read a history that steps change, since a flip would be a step for
   *     it
   */
  public static Optional<RelationalSpec> of(FairRuns runs) {
    RelationalSpec spec = runs.spec();
    List<Ghost> ghosts = read(spec.ghosts(), runs.observed());
    if (ghosts.stream().anyMatch(ghost -> ghost.next() != ghost.function().atParameters())) {
      return Optional.empty();
    }
    Tableau tableau = runs.tableau();
    List<Location> fields = runs.fields(true);
    Site site = spec.start().get(0).site();
    List<Action> transitions = new ArrayList<>();
    spec.transitions()
        .forEach(
            action -> transitions.add(action.with(List.of(), tableau.throughout(), List.of())));
    for (Tableau.Flip flip : tableau.flips()) {
      transitions.add(
          new Action(
              "the flip of " + flip.bit().name(),
              site,
              List.of(),
              List.of(),
              List.of(),
              List.of(),
              flip.guard(),
              List.of(set(flip.bit(), flip.value()))));
    }
    List<Condition> initials = new ArrayList<>(spec.initials());
    initials.add(new Condition(site, tableau.initial()));
    return Optional.of(
        new RelationalSpec(
            spec.className(),
            spec.simpleName(),
            spec.sorts(),
            spec.withFields(fields).fields(),
            spec.start().stream().map(start -> choosing(start, fields, runs.pins())).toList(),
            spec.setUp(),
            initials,
            transitions,
            List.of(),
            List.of(),
            ghosts,
            List.of(),
            List.of(),
            List.of(),
            Clause.Index.NONE));
  }

  /** A ghost reads only earlier ones, so one pass from the last finds them all. */
  private static List<Ghost> read(List<Ghost> ghosts, List<Term> terms) {
    Set<Term> symbols = Subterms.symbols(terms);
    List<Ghost> needed = new ArrayList<>();
    for (int i = ghosts.size() - 1; i >= 0; i--) {
      Ghost ghost = ghosts.get(i);
      if (symbols.contains(ghost.function().symbol())) {
        needed.add(0, ghost);
        symbols.addAll(Subterms.symbols(List.of(ghost.initial(), ghost.next())));
      }
    }
    return needed;
  }

  private static Action choosing(Action start, List<Location> fields, List<Pin> pins) {
    List<Selection> choices = new ArrayList<>();
    List<Update> updates = new ArrayList<>();
    Map<Term, Term> values = new HashMap<>();
    for (Location field : fields) {
      Term choice = field.variable().fresh(field.name() + "#1");
      choices.add(
          new Selection(
              field.name(), !choice.isBoolean(), field.type(), List.of(choice), TRUE, List.of()));
      updates.add(set(field.variable(), choice));
      values.put(field.variable(), choice);
    }
    Term fit =
        and(
            pins.stream()
                .map(pin -> or(pin.isSet(), equal(pin.process(), FirstOrder.NULL)))
                .toList());
    return start.with(choices, Rewriter.of(values).apply(fit), updates);
  }

  private static Update set(Term variable, Term value) {
    return new Update(new StateFunction(variable, List.of()), value, List.of());
  }
}
