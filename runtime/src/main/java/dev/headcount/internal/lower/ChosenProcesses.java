package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Turns the processes that an action chooses into actors. */
final class ChosenProcesses {
  private static final int MOST_VARIANTS = 64;

  private final RelationalSpec spec;

  ChosenProcesses(RelationalSpec spec) {
    this.spec = spec;
  }

  /**
   * The action once for each way in which the processes that it chooses can be null, one of its
   * actors, or a further one.
   */
  Stream<Action> variants(Action action) {
    List<Action> variants = List.of(action);
    for (Term chosen :
        action.choices().stream()
            .flatMap(choice -> choice.leaves().stream())
            .filter(leaf -> leaf.sort() == Term.Sort.PROCESS)
            .toList()) {
      List<Action> next = new ArrayList<>();
      for (Action each : variants) {
        Stream.concat(
                Stream.of(FirstOrder.NULL).filter(none -> chosen.min() < 0),
                each.actors().stream().map(Action.Parameter::variable))
            .forEach(process -> next.add(given(each, chosen, process, List.of())));
        for (Sort sort : spec.sorts()) {
          Term actor = Term.process(chosen.name(), false);
          next.add(
              given(
                  each,
                  chosen,
                  actor,
                  List.of(
                      new Action.Parameter(
                          chosen.name(),
                          new Type.Reference(sort.process(), false),
                          actor,
                          sort.name()))));
        }
      }
      next.removeIf(each -> each.guard() == FALSE);
      if (next.size() > MOST_VARIANTS) {
        throw new Misfit();
      }
      variants = next;
    }
    return variants.stream();
  }

  private static Action given(
      Action action, Term chosen, Term process, List<Action.Parameter> further) {
    UnaryOperator<Term> put = FirstOrder.substituting(Map.of(chosen, process))::apply;
    List<Stage> rounds =
        action.rounds().stream()
            .map(
                round ->
                    new Stage(
                        round.sort(),
                        round.quantifier(),
                        round.member(),
                        round.choices(),
                        put.apply(round.guard()),
                        round.versions().stream()
                            .map(
                                version ->
                                    new Stage.Version(
                                        version.field(), version.definition().map(put)))
                            .toList()))
            .toList();
    return new Action(
        action.name(),
        action.site(),
        action.parameterTypes(),
        Stream.concat(action.parameters().stream(), further.stream()).toList(),
        action.choices(),
        rounds,
        put.apply(action.guard()),
        action.updates().stream().map(update -> update.map(put)).toList());
  }
}
