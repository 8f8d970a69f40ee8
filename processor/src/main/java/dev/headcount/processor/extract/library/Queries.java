package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Evaluations;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Runs a lambda on every element of a collection, in no order. It must only compute a value. */
final class Queries {
  /** What a lambda made of some elements. Those on which it throws are left out. */
  record Results(List<Source> sources, Term throwsWhen) {}

  private final Interpreter in;
  private final UserCode code;

  Queries(Interpreter in, UserCode code) {
    this.in = in;
    this.code = code;
  }

  /** The elements that pass a test, or those that fail it. */
  Results filter(String query, List<Source> sources, Value test, boolean wanted, TreePath call) {
    return run(
        query,
        sources,
        test,
        call,
        (source, result) -> source.where(wanted ? result.term() : not(result.term())));
  }

  Results map(String query, List<Source> sources, Value function, TreePath call) {
    return run(
        query,
        sources,
        function,
        call,
        (source, result) -> new Source(source.domains(), source.condition(), result));
  }

  /** The elements that pass a test, which is run on all. */
  List<Source> passing(
      String query, List<Source> sources, Value test, boolean wanted, TreePath call) {
    Results results = filter(query, sources, test, wanted, call);
    in.fail(results.throwsWhen(), call);
    return results.sources();
  }

  private static String parameterOf(Value function) {
    return function instanceof Value.Closure closure
            && closure.code().getLeaf() instanceof LambdaExpressionTree lambda
        ? lambda.getParameters().get(0).getName().toString()
        : "";
  }

  private Results run(
      String query,
      List<Source> sources,
      Value function,
      TreePath call,
      BiFunction<Source, Value, Source> outcome) {
    if (function.isNull() != FALSE) {
      throw new Refusal(Tag.NULL, "This lambda may be null. Pass one on every path.");
    }
    List<Source> results = new ArrayList<>();
    List<Term> exceptions = new ArrayList<>();
    for (Source source : sources) {
      Context inner = in.context().inside(query, source.domains());
      Limit.QUERY_DEPTH.check(inner.queries().size());
      in.evaluated.record(
          Evaluations.Kind.ELEMENT,
          call,
          node -> {
            node.show(parameterOf(function), source.element());
            Interpreter.Computed computed =
                in.aside(
                    inner, in.live(), () -> code.apply(function, List.of(source.element()), call));
            if (in.transition().isPossible(and(source.condition(), computed.throwsWhen()))) {
              exceptions.add(source.where(computed.throwsWhen()).renamed().isInhabited());
            }
            in.failInSomeOrder(source.where(computed.mayThrowWhen()).renamed().isInhabited(), call);
            // With no value, every path has thrown.
            Source result =
                computed.value() == Value.Absent.VOID
                    ? source.where(FALSE)
                    : outcome.apply(source.where(not(computed.throwsWhen())), computed.value());
            node.decides(result);
            return result.condition() != FALSE && results.add(result);
          });
    }
    return new Results(results, or(exceptions));
  }
}
