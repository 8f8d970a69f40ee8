package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseBoolean;
import static dev.headcount.Model.chooseInt;
import static dev.headcount.Model.initially;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * Phase King, by Berman, Garay and Perry, among n nodes, f of them Byzantine. Only correct nodes
 * are modelled. A phase has three rounds, and a king that is correct or not; among t + 1 kings, one
 * is correct.
 */
@Protocol
public class PhaseKing {
  enum Round {
    EXCHANGE,
    CONFIRM,
    KING
  }

  enum Support {
    NONE,
    ZERO,
    ONE
  }

  @Process
  static class Node {
    @EnumArray boolean value = chooseBoolean();
    @EnumArray Support support = Support.NONE;
    @EnumArray boolean sure;
  }

  final Group<Node> correct = Group.of(Node::new);
  @Parameter int t;
  @Parameter int f;
  @Shared Round round = Round.EXCHANGE;
  @Shared boolean hadCorrectKing;

  int n() {
    return correct.size() + f;
  }

  @Initial
  boolean resilience() {
    return n() > 3 * t && f <= t;
  }

  /** What a node counts when so many correct nodes sent a message. */
  int heard(int sent) {
    return chooseInt(sent, sent + f);
  }

  boolean isSure(int supporters) {
    return supporters >= n() - t;
  }

  @Transition
  void exchange() {
    assume(round == Round.EXCHANGE);
    int ones = correct.count(p -> p.value);
    int zeros = correct.size() - ones;
    correct.forEach(
        p ->
            p.support =
                heard(ones) >= n() - t
                    ? Support.ONE
                    : heard(zeros) >= n() - t ? Support.ZERO : Support.NONE);
    round = Round.CONFIRM;
  }

  @Transition
  void confirm() {
    assume(round == Round.CONFIRM);
    int forOne = correct.count(p -> p.support == Support.ONE);
    int forZero = correct.count(p -> p.support == Support.ZERO);
    correct.forEach(
        p -> {
          int ones = heard(forOne);
          int zeros = heard(forZero);
          p.value = ones > t;
          p.sure = isSure(p.value ? ones : zeros);
          p.support = Support.NONE;
        });
    round = Round.KING;
  }

  @Transition
  void correctKing(Node king) {
    endPhase(false, king.value);
    hadCorrectKing = true;
  }

  @Transition
  void byzantineKing() {
    assume(f > 0);
    endPhase(true, false);
  }

  void endPhase(boolean kingLies, boolean kingsValue) {
    assume(round == Round.KING);
    correct.forEach(
        p -> {
          if (!p.sure) {
            p.value = kingLies ? chooseBoolean() : kingsValue;
          }
          p.sure = false;
        });
    round = Round.EXCHANGE;
  }

  @Safety
  boolean agreement() {
    return !hadCorrectKing || correct.all(p -> p.value) || correct.none(p -> p.value);
  }

  @Safety
  boolean validity() {
    return !initially(() -> correct.all(p -> p.value)) || correct.all(p -> p.value);
  }
}
