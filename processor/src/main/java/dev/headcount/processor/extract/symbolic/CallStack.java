package dev.headcount.processor.extract.symbolic;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.extract.source.Program;
import java.util.ArrayDeque;
import java.util.Deque;

/** The methods, lambdas and initializers that are running, each with the call that led there. */
final class CallStack {
  private static final int MOST_SHOWN = 8;
  private static final int WIDEST_SHOWN = 70;

  private record Call(Object callee, TreePath site) {}

  private final Deque<Call> calls = new ArrayDeque<>();

  void push(Object callee, TreePath site) {
    Limit.CALL_DEPTH.check(calls.size() + 1L);
    calls.push(new Call(callee, site));
  }

  void pop() {
    calls.pop();
  }

  boolean contains(Object callee) {
    return calls.stream().anyMatch(call -> call.callee().equals(callee));
  }

  /** A line for each of the innermost calls of methods, to follow an error's message. */
  String describe(Program program) {
    return calls.stream()
        .filter(
            call ->
                call.callee() instanceof Activation
                    && call.site().getLeaf() instanceof ExpressionTree)
        .limit(MOST_SHOWN)
        .map(
            call ->
                "\n  called from "
                    + Program.fileName(call.site())
                    + ":"
                    + program.line(call.site())
                    + ": "
                    + abbreviated(program.text(call.site())))
        .collect(joining());
  }

  private static String abbreviated(String text) {
    return text.length() <= WIDEST_SHOWN ? text : text.substring(0, WIDEST_SHOWN - 3) + "...";
  }
}
