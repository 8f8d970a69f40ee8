package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.implies;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One action as a step may take it, with variables of its own for its arguments and choices. */
final class Firing implements Structure {
  private static final int PROTOCOL = -1;

  private record Choice(int process, Selection selection, Term isMade, List<Term> leaves) {}

  final Action action;
  final Term isTaken;
  final Grounding grounding;
  private final Encoding encoding;
  private final Structure before;
  private final Map<Term, Update> updates = new HashMap<>();
  private final Map<List<Term>, Term> inputs = new LinkedHashMap<>();
  private final List<Term> arguments;
  private final List<Choice> choices = new ArrayList<>();

  /** The first actor is the one given, if any. */
  Firing(Encoding encoding, Structure before, Action action, @Nullable Term firstActor) {
    this.encoding = encoding;
    this.before = before;
    this.action = action;
    this.grounding = new Grounding(encoding, this);
    Action.Flat flat = encoding.signature.flat(action);
    flat.updates().forEach(update -> updates.put(update.function().symbol(), update));
    for (Action.Parameter actor : action.actors()) {
      List<Term> members = encoding.universe.members(actor.sort());
      inputs.put(
          List.of(actor.variable()),
          firstActor != null && inputs.isEmpty()
              ? firstActor
              : members.isEmpty() ? FirstOrder.NULL : encoding.anyOf(members));
    }
    this.arguments =
        grounding.of(action.parameters().stream().map(Action.Parameter::variable).toList());
    Term guard = grounding.of(flat.guard());
    this.isTaken = guard == FALSE ? FALSE : encoding.flag();
    if (guard != FALSE) {
      Logic.conjuncts(guard).forEach(conjunct -> encoding.solver.add(implies(isTaken, conjunct)));
      groundChoices(flat.versions());
    }
  }

  /** A model has values only for what the solver knew when it was found. */
  private void groundChoices(Substitution versions) {
    for (Selection choice : action.choices()) {
      choices.add(
          new Choice(
              PROTOCOL,
              choice,
              grounding.of(versions.apply(choice.made())),
              grounding.of(choice.leaves())));
    }
    for (Stage round : action.rounds()) {
      for (Term member : encoding.universe.members(round.sort())) {
        Grounding inside = grounding.with(List.of(round.member()), List.of(member));
        for (Selection choice : round.choices()) {
          choices.add(
              new Choice(
                  (int) member.value(),
                  choice,
                  inside.of(versions.apply(choice.made())),
                  inside.of(choice.leavesOf(round.member()))));
        }
      }
    }
  }

  @Override
  public Term value(Term symbol, List<Term> at) {
    if (encoding.signature.function(symbol) != null
        || encoding.universe.spec().sorts().stream().anyMatch(sort -> sort.size() == symbol)) {
      return before.value(symbol, at);
    }
    return Encoding.byCases(
        at,
        at,
        constants ->
            inputs.computeIfAbsent(
                Stream.concat(Stream.of(symbol), constants.stream()).toList(),
                key -> encoding.any(symbol)));
  }

  @Override
  public List<Row> rows(Term relation) {
    return before.rows(relation);
  }

  @Nullable Update update(Term symbol) {
    return updates.get(symbol);
  }

  List<Term> actors() {
    return grounding.of(action.actors().stream().map(Action.Parameter::variable).toList());
  }

  /** Its arguments and choices. */
  Collection<Term> inputs() {
    return inputs.values();
  }

  /** The move that it is in the solver's model. */
  Run.Move move(String name) {
    Solver solver = encoding.solver;
    ValueText text = new ValueText(encoding.universe.spec(), encoding.universe.sizes());
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Action.Parameter parameter = action.parameters().get(i);
      long value = solver.value(arguments.get(i));
      texts.add(parameter.isActor() ? String.valueOf(value) : text.of(parameter.type(), value));
    }
    List<Run.Pick> picks = new ArrayList<>();
    for (Choice choice : choices) {
      if (solver.holds(choice.isMade())) {
        Selection selection = choice.selection();
        long[] leaves = choice.leaves().stream().mapToLong(solver::value).toArray();
        picks.add(
            selection.isElement()
                ? new Run.Pick(
                    choice.process(), selection.label(), 0, text.of(selection.type(), leaves))
                : new Run.Pick(choice.process(), selection.label(), leaves[0], ""));
      }
    }
    return new Run.Move(name, texts, picks, null);
  }
}
