package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.util.ElementFilter;

/**
 * Strings. Their characters do not matter, but the {@code toString} methods that make them run, and
 * may throw.
 */
final class Text {
  private final Interpreter in;
  private final Semantics semantics;

  Text(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  Value join(List<Value> parts, TreePath at) {
    // Compilers differ in when they call toString, so it must only compute a value.
    parts.forEach(part -> in.fail(throwsWhen(part, List.of(), at), at));
    return Value.Plain.TEXT;
  }

  private Term throwsWhen(Value part, List<Term> domains, TreePath at) {
    Interpreter.Computed computed =
        in.aside(
            in.context().inside("toString", domains),
            in.live(),
            () -> in.flow.forEachCase(part, plain -> describe(plain, at)));
    if (computed.mayThrowWhen() != FALSE) {
      throw new Refusal(
          Tag.ORDER,
          "This runs a toString that may or may not throw, by the order of a stream. Test for null"
              + " inside the stream's lambda.");
    }
    return computed.throwsWhen();
  }

  private Value describe(Value plain, TreePath at) {
    ExecutableElement toString =
        ElementFilter.methodsIn(
                in.program.elements.getTypeElement(Object.class.getName()).getEnclosedElements())
            .stream()
            .filter(method -> Program.name(method).equals("toString"))
            .findFirst()
            .orElseThrow();
    if (plain instanceof Value.Maybe maybe && maybe.content() != null) {
      in.fail(and(maybe.isPresent(), throwsWhen(maybe.content(), List.of(), at)), at);
    } else if (plain instanceof Value.Held held
        && held.location().type() instanceof dev.headcount.internal.relational.Type.MapOf) {
      join(List.of(new Value.View(held, true), new Value.View(held, false)), at);
    } else if (plain instanceof Value.Elements
        || plain instanceof Value.View
        || (plain instanceof Value.Held held && held.location().isCollection())) {
      in.contents
          .sources(plain)
          .forEach(
              source ->
                  in.fail(
                      source
                          .where(throwsWhen(source.element(), source.domains(), at))
                          .isInhabited(),
                      at));
    } else if (semantics.calls.classOf(plain).isPresent()) {
      if (semantics.calls.invoke(toString, plain, true, List.of(), at).isNull() != FALSE) {
        throw new Refusal(
            Tag.NULL,
            "This runs a toString that may return null, on which some prints throw. Return a string"
                + " on every path.");
      }
    }
    return Value.Plain.TEXT;
  }
}
