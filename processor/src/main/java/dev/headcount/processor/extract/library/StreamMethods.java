package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.MemberSelectTree;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Aggregate;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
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
    defineTerminal("anyMatch", call -> new Value.Scalar(finds(call, true)));
    defineTerminal("noneMatch", call -> new Value.Scalar(not(finds(call, true))));
    defineTerminal("allMatch", call -> new Value.Scalar(not(finds(call, false))));
    define("count", this::count);
    define("collect", 1, this::collect);
    define("range", call -> range(call, 0));
    define("rangeClosed", call -> range(call, 1));
    define("sum", call -> call.result(Aggregate.sum(numbers(call, 1))));
    define("min", 0, call -> extreme(call, 1));
    define("max", 0, call -> extreme(call, -1));
  }

  private void defineTerminal(String name, Function<Invocation, Value> meaning) {
    define(
        name,
        call -> in.contents.whileStreaming(pipelineOf(call).source(), () -> meaning.apply(call)));
  }

  private static Value range(Invocation call, int beyond) {
    if (!call.term(0).isLiteral() || !call.term(1).isLiteral()) {
      throw new Refusal(
          Tag.UNBOUNDED_LOOP,
          "This range has no constant bounds. Give it some, or stream a group or a set.");
    }
    Limit.ITERATIONS.check(call.term(1).value() - call.term(0).value());
    return new Value.Pipeline(
        new Value.Items(
            LongStream.range(call.term(0).value(), call.term(1).value() + beyond)
                .<Value>mapToObj(
                    each ->
                        new Value.Scalar(
                            number(each),
                            Program.isNamed(Program.owner(call.method()), LongStream.class)))
                .toList()),
        List.of());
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
    Value source = pipelineOf(call).source();
    return in.contents.whileStreaming(source, () -> run(call, in.contents.sources(source)));
  }

  private Queries.Results run(Invocation call, List<Source> elements) {
    List<Source> sources = elements;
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
   * The search stops at the first element that it finds. In a set or a group, that may or may not
   * come before one that throws.
   */
  private Term finds(Invocation call, boolean wanted) {
    Value source = pipelineOf(call).source();
    boolean isOrdered =
        source instanceof Value.Items
            || (source instanceof Value.Held held && !held.location().isCollection())
            || (source instanceof Value.Elements list && list.type() == List.class);
    List<Source> all = in.contents.sources(source);
    Term isFound = FALSE;
    for (List<Source> part : isOrdered ? all.stream().map(List::of).toList() : List.of(all)) {
      Term goesOn = not(isFound);
      Queries.Results elements = run(call, part.stream().map(each -> each.where(goesOn)).toList());
      Queries.Results found =
          queries.filter(call.name(), elements.sources(), call.argument(0), wanted, call.site());
      Term isHere = Contents.any(found.sources());
      Term throwsWhen = or(elements.throwsWhen(), found.throwsWhen());
      in.fail(and(throwsWhen, not(isHere)), call.site());
      in.failInSomeOrder(isOrdered ? FALSE : and(throwsWhen, isHere), call.site());
      isFound = or(isFound, isHere);
    }
    return isFound;
  }

  private Value collect(Invocation call) {
    if (call.argument(0) != Value.Plain.TO_SET) {
      throw call.argument(0).unusable();
    }
    Queries.Results elements = run(call);
    in.fail(elements.throwsWhen(), call.site());
    if (!elements.sources().stream()
        .allMatch(
            source ->
                source.domains().stream()
                    .flatMap(domain -> domain.args().stream())
                    .allMatch(variable -> keeps(source.element(), variable)))) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Two elements could become one here. Map each process to a record that has that process"
              + " in it, or ask the stream with anyMatch.");
    }
    return new Value.Elements(HashSet.class, in.contents.distinct(elements.sources()), false);
  }

  /** Whether a value differs wherever a variable does. */
  private static boolean keeps(Value value, Term variable) {
    return value instanceof Value.RecordValue record
        ? record.components().stream().anyMatch(component -> keeps(component, variable))
        : value instanceof Value.Member member
            ? member.process() == variable
            : (value instanceof Value.Scalar || value instanceof Value.EnumValue)
                && value.term() == variable;
  }

  private Value count(Invocation call) {
    Queries.Results elements = run(call);
    if (elements.throwsWhen() != FALSE
        && pipelineOf(call).operations().stream().noneMatch(Value.Pipeline.Operation::isFilter)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA, "count may or may not run a map that throws. Remove the map.");
    }
    in.fail(elements.throwsWhen(), call.site());
    return call.result(
        Contents.count(Senders.of(pipelineOf(call).source(), elements.sources(), in.leaves)));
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
