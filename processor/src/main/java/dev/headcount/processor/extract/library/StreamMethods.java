package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.MemberSelectTree;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Aggregate;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.stream.BaseStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The operations of a stream whose result does not depend on an order. */
final class StreamMethods extends MethodTable {
  private final Interpreter in;
  private final Queries queries;

  StreamMethods(Interpreter in, UserCode code) {
    super(ofUtil(BaseStream.class));
    this.in = in;
    this.queries = new Queries(in, code);
    define("filter", call -> then(call, true));
    for (String name : List.of("map", "mapToInt", "mapToLong")) {
      define(name, call -> then(call, false));
    }
    define("anyMatch", call -> new Value.Scalar(finds(call, true)));
    define("noneMatch", call -> new Value.Scalar(not(finds(call, true))));
    define("allMatch", call -> new Value.Scalar(not(finds(call, false))));
    define("count", this::count);
    define("sum", call -> call.result(Aggregate.sum(numbers(call, 1))));
    define("min", 0, call -> extreme(call, 1));
    define("max", 0, call -> extreme(call, -1));
  }

  private static Value.Pipeline pipelineOf(Invocation call) {
    if (!(call.receiver() instanceof Value.Pipeline pipeline)) {
      throw call.receiver().unusable();
    }
    return pipeline;
  }

  private static Value then(Invocation call, boolean isFilter) {
    Value.Pipeline pipeline = pipelineOf(call);
    return new Value.Pipeline(
        pipeline.source(),
        Stream.concat(
                pipeline.operations().stream(),
                Stream.of(new Value.Pipeline.Operation(isFilter, call.argument(0), call.site())))
            .toList());
  }

  private Queries.Results run(Invocation call) {
    List<Source> sources = in.contents.sources(pipelineOf(call).source());
    Term throwsWhen = FALSE;
    for (Value.Pipeline.Operation operation : pipelineOf(call).operations()) {
      Queries.Results results =
          operation.isFilter()
              ? queries.filter("filter", sources, operation.function(), true, operation.site())
              : queries.map("map", sources, operation.function(), operation.site());
      sources = results.sources();
      throwsWhen = or(throwsWhen, results.throwsWhen());
    }
    return new Queries.Results(sources, throwsWhen);
  }

  /**
   * The search stops at the first element that it finds, which may or may not come before one that
   * throws.
   */
  private Term finds(Invocation call, boolean wanted) {
    Queries.Results elements = run(call);
    Queries.Results found =
        queries.filter(call.name(), elements.sources(), call.argument(0), wanted, call.site());
    Term isFound = Contents.any(found.sources());
    Term throwsWhen = or(elements.throwsWhen(), found.throwsWhen());
    in.fail(and(throwsWhen, not(isFound)), call.site());
    in.failInSomeOrder(and(throwsWhen, isFound), call.site());
    return isFound;
  }

  private Value count(Invocation call) {
    Queries.Results elements = run(call);
    if (elements.throwsWhen() != FALSE
        && pipelineOf(call).operations().stream().noneMatch(Value.Pipeline.Operation::isFilter)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA, "count may or may not run a map that throws. Remove the map.");
    }
    in.fail(elements.throwsWhen(), call.site());
    return call.result(Contents.count(elements.sources()));
  }

  private List<Aggregate.Case> numbers(Invocation call, int sign) {
    Queries.Results elements = run(call);
    in.fail(elements.throwsWhen(), call.site());
    return elements.sources().stream()
        .map(source -> source.valued(times(sign, source.element().term())))
        .toList();
  }

  private Value extreme(Invocation call, int sign) {
    if (!(call.site().getParentPath().getLeaf() instanceof MemberSelectTree)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "An OptionalInt or an OptionalLong cannot be kept. Write "
              + call.name()
              + "().orElse(...).");
    }
    List<Aggregate.Case> cases = numbers(call, sign);
    return new Value.Maybe(
        Aggregate.any(cases),
        new Value.Scalar(
            times(sign, Aggregate.least(cases)),
            Program.isNamed(Program.owner(call.method()), LongStream.class)));
  }
}
