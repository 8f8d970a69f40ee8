package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.Model;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code stuck()}: no transition can complete with a change. */
final class Deadlock extends MethodTable {
  private final Interpreter in;
  private List<Action> transitions = List.of();
  private Set<String> dependOnOrder = Set.of();
  private @Nullable Term isStuck;

  Deadlock(Interpreter in) {
    super(Model.class);
    this.in = in;
    define("stuck", call -> new Value.Scalar(isStuck()));
  }

  void setTransitions(List<Action> all, Set<String> unsure) {
    transitions = all;
    dependOnOrder = unsure;
  }

  private Term isStuck() {
    if (!in.context().isProperty()) {
      throw new Refusal(
          Tag.EFFECT,
          "stuck() asks about all transitions, which only a property may do. Write out the"
              + " condition that "
              + in.context().mode().description
              + " needs.");
    }
    in.contents.requireNoStream("stuck()", Tag.EFFECT);
    if (isStuck == null) {
      EnablingConditions enabled = new EnablingConditions(in, dependOnOrder);
      Term canMove = or(transitions.stream().map(enabled::of).toList());
      EnablingConditions.Obstacle obstacle = enabled.obstacle().orElse(null);
      if (obstacle != null) {
        throw new Refusal(
            Tag.UNSUPPORTED_JAVA,
            "stuck() cannot tell when "
                + obstacle.action()
                + " is enabled, since that "
                + obstacle.cause()
                + ". "
                + obstacle.cure());
      }
      isStuck = not(canMove);
    }
    return isStuck;
  }
}
