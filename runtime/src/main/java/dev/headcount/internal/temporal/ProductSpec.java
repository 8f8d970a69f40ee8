package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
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
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The product of a model and some {@link FairRuns} as a specification, with no properties and no
 * breaches. The pins and the bits are shared fields, and each flip is a transition.
 *
 * <p>History moves with every transition. So if the runs read any, staying in a state is a
 * transition too, and a flag holds history still from the end of a step until its flips are done.
 */
public final class ProductSpec {
  private final Site site;
  private final Term isFlipping;
  private final List<Action> flips = new ArrayList<>();
  private final RelationalSpec spec;

  public ProductSpec(FairRuns runs) {
    RelationalSpec model = runs.spec();
    Tableau tableau = runs.tableau();
    List<Ghost> ghosts = read(model.ghosts(), runs.observed());
    this.site = model.start().get(0).site();
    this.isFlipping = ghosts.isEmpty() ? FALSE : Term.flag("flipping");
    List<Location> fields = new ArrayList<>(runs.fields(true));
    List<Action> transitions = new ArrayList<>(model.transitions());
    Term mayFlip = ghosts.isEmpty() ? TRUE : isFlipping;
    tableau
        .flips()
        .forEach(
            flip ->
                flips.add(
                    action(
                        "the flip of " + flip.bit().name(),
                        and(mayFlip, flip.guard()),
                        List.of(set(flip.bit(), flip.value())))));
    if (!ghosts.isEmpty()) {
      fields.add(runs.field(isFlipping, new Type.Bool()));
      transitions.add(action("staying in a state", TRUE, List.of()));
      transitions.replaceAll(step -> choosing(step, List.of(fields.get(fields.size() - 1)), TRUE));
      flips.add(action("the end of the flips", isFlipping, List.of(set(isFlipping, FALSE))));
    }
    transitions.replaceAll(
        step -> step.with(List.of(), and(not(isFlipping), tableau.throughout()), List.of()));
    transitions.addAll(flips);
    List<Condition> initials = new ArrayList<>(model.initials());
    initials.add(new Condition(site, tableau.initial()));
    Term fit =
        and(
            runs.pins().stream()
                .map(pin -> or(pin.isSet(), equal(pin.process(), FirstOrder.NULL)))
                .toList());
    this.spec =
        new RelationalSpec(
            model.className(),
            model.simpleName(),
            model.sorts(),
            model.withFields(fields).fields(),
            model.start().stream().map(start -> choosing(start, fields, fit)).toList(),
            model.setUp(),
            initials,
            transitions,
            List.of(),
            List.of(),
            ghosts.stream().map(this::held).toList(),
            List.of(),
            List.of(),
            List.of(),
            Clause.Index.NONE);
  }

  public RelationalSpec spec() {
    return spec;
  }

  /** Its transitions that are no steps of a run. */
  public List<Action> flips() {
    return List.copyOf(flips);
  }

  /** That no bit is about to flip. */
  public Term settled() {
    return not(isFlipping);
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

  private Ghost held(Ghost ghost) {
    return new Ghost(
        ghost.function(),
        ghost.sorts(),
        ghost.initial(),
        ite(isFlipping, ghost.function().atParameters(), ghost.next()));
  }

  private Action action(String name, Term guard, List<Update> updates) {
    return new Action(name, site, List.of(), List.of(), List.of(), List.of(), guard, updates);
  }

  /** The action, which also gives some fields any values that satisfy a condition. */
  private static Action choosing(Action action, List<Location> fields, Term condition) {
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
    return action.with(choices, Rewriter.of(values).apply(condition), updates);
  }

  private static Update set(Term variable, Term value) {
    return new Update(new StateFunction(variable, List.of()), value, List.of());
  }
}
