package dev.headcount.processor.extract.library;

import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.io.PrintStream;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.lang.model.element.TypeElement;

/** Prints, which have no effect, and the strings that go into them. */
final class ConsoleMethods extends MethodTable {
  private static final Pattern CONVERSION = Pattern.compile("%(?:[n%]|(?:-?[1-9]\\d?)?([sdb]))|%");

  private final Interpreter in;
  private final UserCode code;

  ConsoleMethods(Interpreter in, UserCode code) {
    super(
        method ->
            Program.isNamed(Program.owner(method), PrintStream.class)
                || Program.isNamed(Program.owner(method), String.class));
    this.in = in;
    this.code = code;
    define("print", this::print);
    define("println", this::print);
    define("valueOf", 1, call -> code.text(call.arguments(), call.site()));
    define("printf", 2, this::format);
    define("format", 2, this::format);
  }

  private Value print(Invocation call) {
    code.text(call.arguments(), call.site());
    return Value.Absent.VOID;
  }

  /** A format throws if it does not fit its arguments, so it must be in sight. */
  private Value format(Invocation call) {
    List<Value> arguments = in.contents.items(call.argument(1));
    if (!(call.site().getLeaf() instanceof MethodInvocationTree tree
        && tree.getArguments().get(0) instanceof LiteralTree literal
        && literal.getValue() instanceof String format
        && fits(format, arguments))) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "A format is a literal that fits its arguments, with the conversions s, d, b and n."
              + " Correct it, or join the parts with +.");
    }
    code.text(arguments, call.site());
    return call.self() == null ? Value.Plain.TEXT : call.receiver();
  }

  private boolean fits(String format, List<Value> arguments) {
    Iterator<Value> next = arguments.iterator();
    return CONVERSION
        .matcher(format)
        .results()
        .allMatch(
            conversion ->
                conversion.group(1) == null
                    ? conversion.group().length() > 1
                    : next.hasNext()
                        && next.next()
                            .alternatives()
                            .allMatch(plain -> takes(conversion.group(1), plain)));
  }

  /** A {@code Formattable} would print itself, in code that is not read. */
  private static boolean isFormattable(Value plain) {
    Optional<TypeElement> type =
        plain instanceof Value.Member member
            ? member.group().process()
            : plain instanceof Value.RecordValue record
                ? Optional.of(record.type())
                : plain instanceof Value.EnumValue constant
                    ? Optional.of(constant.type())
                    : plain instanceof Value.Protocol protocol
                        ? Optional.of(protocol.type())
                        : Optional.empty();
    return plain instanceof Value.Closure
        || type.stream()
            .flatMap(found -> Program.supertypes(found).stream())
            .anyMatch(found -> Program.isNamed(found, java.util.Formattable.class));
  }

  private static boolean takes(String conversion, Value plain) {
    return (conversion.equals("s") && !isFormattable(plain))
        || plain == Value.Plain.NULL
        || (plain instanceof Value.Scalar scalar
            && scalar.term().isBoolean() == conversion.equals("b"));
  }
}
