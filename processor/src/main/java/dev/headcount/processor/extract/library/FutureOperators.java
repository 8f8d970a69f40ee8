package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.spec.Site;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Turns each call of {@code always} or {@code eventually} into a {@link Future}. */
final class FutureOperators extends MethodTable {
  private record Key(Tree call, boolean isAlways, List<String> sorts, Term operand) {}

  /** A lambda's or an operator's value, which means something only where it does not throw. */
  private record Outcome(Term value, Term throwsWhen, Term mayThrowWhen) {}

  private final Interpreter in;
  private final OperandReader operands;
  private final Map<Key, Future> futures = new LinkedHashMap<>();
  private final Map<Future, TreePath> calls = new LinkedHashMap<>();

  FutureOperators(Interpreter in, UserCode code) {
    super(Model.class);
    this.in = in;
    this.operands = new OperandReader(in, code);
    define("always", call -> give(ahead(true, argument(call, 0), call), call));
    define("eventually", call -> give(ahead(false, argument(call, 0), call), call));
    define("leadsTo", this::leadsTo);
  }

  /** Each after those that it reads, with its call. */
  Map<Future, TreePath> futures() {
    return Collections.unmodifiableMap(calls);
  }

  private Value leadsTo(Invocation call) {
    Outcome cause = argument(call, 0);
    Outcome effect = ahead(false, argument(call, 1), call);
    Term isAsked = and(not(cause.throwsWhen()), cause.value());
    Outcome implication =
        new Outcome(
            or(not(cause.value()), effect.value()),
            or(cause.throwsWhen(), and(isAsked, effect.throwsWhen())),
            or(cause.mayThrowWhen(), and(isAsked, effect.mayThrowWhen())));
    return give(ahead(true, implication, call), call);
  }

  private Outcome argument(Invocation call, int index) {
    requireLiveness(call.name());
    Interpreter.Computed computed =
        in.evaluated.unrecorded(
            call.site(),
            () -> operands.read(call.name(), call.argument(index), Tag.FUTURE, call.site()));
    // With no value, every path has thrown.
    return new Outcome(
        computed.value() == Value.Absent.VOID ? FALSE : computed.value().term(),
        computed.throwsWhen(),
        computed.mayThrowWhen());
  }

  private void requireLiveness(String operator) {
    Context context = in.context();
    if (context.mode() != Context.Mode.LIVENESS) {
      throw new Refusal(
          Tag.FUTURE,
          operator
              + " looks at later states, which only a @Liveness method may do. "
              + (context.isProperty()
                  ? "Mark the property @Liveness, or write a condition on the present state."
                  : "Give " + context.mode().description + " a condition on the present state."));
    }
    for (String outer : context.queries()) {
      if (HistoryOperators.NAMES.contains(outer)) {
        throw new Refusal(
            Tag.FUTURE,
            operator
                + " cannot stand inside "
                + outer
                + ". Nest them the other way round, as in"
                + " always(() -> !once(() -> a) || eventually(() -> b)).");
      }
    }
  }

  /** The lambda runs in every state from this one on, so it may throw after the value is known. */
  private Outcome ahead(boolean isAlways, Outcome operand, Invocation call) {
    UnaryOperator<Term> ever =
        condition ->
            in.transition().isPossible(condition) ? future(false, condition, call.site()) : FALSE;
    return new Outcome(
        future(isAlways, operand.value(), call.site()),
        ever.apply(operand.throwsWhen()),
        ever.apply(operand.mayThrowWhen()));
  }

  private Value give(Outcome outcome, Invocation call) {
    in.fail(outcome.throwsWhen(), call.site());
    in.failInSomeOrder(outcome.mayThrowWhen(), call.site());
    return new Value.Scalar(outcome.value());
  }

  private Term future(boolean isAlways, Term body, TreePath call) {
    OperandReader.Operand operand = operands.of(body);
    Future future =
        futures.computeIfAbsent(
            new Key(call.getLeaf(), isAlways, operand.sorts(), operand.shape()),
            key -> {
              StateFunction function =
                  operand.newFunction(
                      Term.flag((isAlways ? "always#" : "eventually#") + (futures.size() + 1)));
              return new Future(
                  function,
                  operand.sorts(),
                  isAlways,
                  operand.onParametersOf(function),
                  siteOf(call));
            });
    calls.putIfAbsent(future, call);
    return future.function().at(operand.processes());
  }

  private Site siteOf(TreePath call) {
    return new Site(
        in.program.binaryName(in.frame().owner()),
        in.transition().name(),
        Program.fileName(call),
        in.program.line(call));
  }
}
