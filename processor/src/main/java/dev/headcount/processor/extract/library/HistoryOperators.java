package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Turns the history operators into monitors: ghost variables that every step updates. */
final class HistoryOperators extends MethodTable {
  private static final int LONGEST_LABEL = 80;

  static final List<String> NAMES = List.of("initially", "once", "previously", "previous");

  private record Key(String operator, List<String> sorts, Term operand) {}

  private final Interpreter in;
  private final OperandReader operands;
  private final Map<Key, Ghost> monitors = new LinkedHashMap<>();

  HistoryOperators(Interpreter in, UserCode code) {
    super(Model.class);
    this.in = in;
    this.operands = new OperandReader(in, code);
    for (String name : NAMES) {
      define(name, call -> operator(name, call.argument(0), call.site()));
    }
  }

  List<Ghost> ghosts() {
    return List.copyOf(monitors.values());
  }

  private Value operator(String name, Value supplier, TreePath call) {
    if (!in.context().isProperty()) {
      throw new Refusal(
          Tag.HISTORY,
          name
              + " looks at past states, which only a property may do. Keep what "
              + in.context().mode().description
              + " needs in a @Shared field.");
    }
    Interpreter.Computed computed = operands.read(name, supplier, Tag.HISTORY, call);
    // With no value, every path has thrown.
    Term operand =
        computed.value() != Value.Absent.VOID
            ? computed.value().term()
            : name.equals("previous") ? ZERO : FALSE;
    Term value =
        monitor(
            name, operand.isBoolean() ? and(not(computed.throwsWhen()), operand) : operand, call);
    UnaryOperator<Term> then =
        condition -> in.transition().isPossible(condition) ? monitor(name, condition, call) : FALSE;
    // once stops at the first state that it finds, which may or may not come before one in which
    // the lambda throws.
    Term mayStopFirst = name.equals("once") ? value : FALSE;
    in.fail(and(then.apply(computed.throwsWhen()), not(mayStopFirst)), call);
    in.failInSomeOrder(
        or(
            and(then.apply(computed.throwsWhen()), mayStopFirst),
            then.apply(computed.mayThrowWhen())),
        call);
    return new Value.Scalar(value, Operators.isLong(computed.value()));
  }

  /**
   * An operator's value now. Its monitor is a function of the processes that the operand speaks of.
   */
  private Term monitor(String name, Term term, TreePath call) {
    OperandReader.Operand operand = operands.of(term);
    List<String> sorts = operand.sorts();
    Ghost monitor =
        monitors.computeIfAbsent(
            new Key(name, sorts, operand.shape()),
            key -> {
              StateFunction function = operand.newFunction(term.fresh(label(name, call)));
              Term ghost = function.atParameters();
              Term own = operand.onParametersOf(function);
              return switch (name) {
                case "initially" -> new Ghost(function, sorts, own, ghost);
                case "once" -> new Ghost(function, sorts, FALSE, or(ghost, own));
                case "previously" -> new Ghost(function, sorts, FALSE, own);
                default -> new Ghost(function, sorts, own, own);
              };
            });
    Term value = monitor.function().at(operand.processes());
    return name.equals("once") ? or(value, term) : value;
  }

  /** How a monitor is printed. That of {@code once} speaks of the states before this one. */
  private String label(String operator, TreePath call) {
    String text = in.program.text(call) + (operator.equals("once") ? " before" : "");
    boolean isTaken =
        monitors.values().stream().anyMatch(other -> other.function().symbol().name().equals(text));
    return isTaken || text.length() > LONGEST_LABEL ? operator + "#" + (monitors.size() + 1) : text;
  }
}
