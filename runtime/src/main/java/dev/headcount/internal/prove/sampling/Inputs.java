package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Substitution;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments and choices of one action, which it draws at random or is told. */
final class Inputs {
  /** So that a round gets past the assumptions of all its members. */
  private static final int TRIES_FOR_A_MEMBER = 4;

  /**
   * Some leaves that are chosen together.
   *
   * @param sort the position of the group that an actor is from, or -1
   */
  private record Choice(
      List<Term> leaves,
      List<StateEvaluator.Register> registers,
      int sort,
      List<PreparedRows> candidates) {}

  private record Round(PreparedTerm domain, PreparedTerm guard, List<Choice> choices) {}

  private final StateEvaluator evaluator;
  private final Dice dice;
  private final List<Choice> choices = new ArrayList<>();
  private final List<Round> rounds = new ArrayList<>();

  Inputs(StateEvaluator evaluator, Dice dice, Action action, Substitution versions) {
    this.evaluator = evaluator;
    this.dice = dice;
    RelationalSpec spec = evaluator.storage.spec;
    for (Action.Parameter parameter : action.parameters()) {
      choices.add(
          choice(
              List.of(parameter.variable()),
              parameter.isActor() ? spec.sorts().indexOf(spec.sort(parameter.sort())) : -1,
              List.of()));
    }
    action.choices().forEach(selection -> choices.add(choice(selection, versions)));
    for (Stage round : action.rounds()) {
      if (!round.choices().isEmpty()) {
        rounds.add(
            new Round(
                evaluator.prepare(round.domain()),
                evaluator.prepare(versions.apply(round.guard())),
                round.choices().stream().map(selection -> choice(selection, versions)).toList()));
      }
    }
  }

  private Choice choice(Selection selection, Substitution versions) {
    return choice(
        selection.leaves(),
        -1,
        selection.candidates().stream()
            .map(rows -> new PreparedRows(evaluator, rows, versions))
            .toList());
  }

  private Choice choice(List<Term> leaves, int sort, List<PreparedRows> candidates) {
    return new Choice(leaves, leaves.stream().map(evaluator::register).toList(), sort, candidates);
  }

  /** Draws them for the evaluator's state. The guard may still be false. */
  void draw() {
    clearRounds();
    for (int i = 0; i < choices.size(); i++) {
      draw(choices.get(i), -1);
    }
    for (Round round : rounds) {
      for (long[] member : round.domain().rows()) {
        int tries = 0;
        do {
          round.domain().bind(member);
          round.choices().forEach(choice -> draw(choice, (int) member[0]));
        } while (++tries < TRIES_FOR_A_MEMBER && !round.guard().holds());
      }
    }
  }

  private void clearRounds() {
    for (Round round : rounds) {
      for (Choice choice : round.choices()) {
        choice
            .registers()
            .forEach(each -> each.ofMembers = new long[evaluator.state().world.processes() + 1]);
      }
    }
  }

  private void draw(Choice choice, int member) {
    State state = evaluator.state();
    long[] row =
        choice.sort() >= 0 ? dice.among(state.world.members[choice.sort()]) : candidate(choice);
    for (int i = 0; i < choice.leaves().size(); i++) {
      long value = row != null ? row[i] : dice.valueOf(choice.leaves().get(i), state);
      if (member < 0) {
        choice.registers().get(i).value = value;
      } else {
        choice.registers().get(i).ofMembers[member + 1] = value;
      }
    }
    evaluator.clock++;
  }

  private long @Nullable [] candidate(Choice choice) {
    if (choice.candidates().isEmpty()) {
      return null;
    }
    List<long[]> rows = new ArrayList<>();
    choice.candidates().forEach(each -> each.addTo(rows));
    return dice.among(rows.toArray(long[][]::new));
  }

  void set(World.Valuation values) {
    clearRounds();
    choices.forEach(
        choice ->
            choice
                .leaves()
                .forEach(leaf -> evaluator.register(leaf).value = values.at(leaf, List.of())));
    for (Round round : rounds) {
      for (long[] member : round.domain().rows()) {
        List<Term> at = List.of(FirstOrder.process(member[0]));
        round.choices().stream()
            .flatMap(choice -> choice.leaves().stream())
            .forEach(
                leaf ->
                    evaluator.register(leaf).ofMembers[(int) member[0] + 1] = values.at(leaf, at));
      }
    }
    evaluator.clock++;
  }
}
