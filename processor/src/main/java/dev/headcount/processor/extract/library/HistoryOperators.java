package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.TypeElement;

/** Turns the history operators into monitors: ghost variables that every step updates. */
final class HistoryOperators extends MethodTable {
  private static final int LONGEST_LABEL = 80;

  private record Key(String operator, Term operand) {}

  private final Interpreter in;
  private final UserCode code;
  private final Map<Key, Monitor> monitors = new LinkedHashMap<>();

  HistoryOperators(Interpreter in, UserCode code) {
    super(Model.class);
    this.in = in;
    this.code = code;
    for (String name : List.of("initially", "once", "previously", "previous")) {
      define(name, call -> operator(name, call.argument(0), call.site()));
    }
  }

  List<Monitor> monitors() {
    return List.copyOf(monitors.values());
  }

  private Value operator(String name, Value supplier, TreePath call) {
    if (in.context().mode() != Context.Mode.PROPERTY
        && in.context().mode() != Context.Mode.INVARIANT) {
      throw new Refusal(
          Tag.HISTORY,
          name
              + " looks at past states, which only a property may do. Keep what "
              + in.context().mode().description
              + " needs in a @Shared field.");
    }
    Set<Term> frozen = new HashSet<>();
    in.groups().forEach(group -> frozen.add(group.size()));
    in.declared.values().stream()
        .filter(field -> field.kind() == Field.Kind.PARAMETER)
        .forEach(field -> frozen.add(field.variable()));
    if (!withoutIdleThis(supplier).isFixed(frozen)) {
      throw new Refusal(
          Tag.HISTORY,
          "The lambda of "
              + name
              + " captures a process, or a local that depends on the current state. Compute that"
              + " value inside the lambda.");
    }
    Term operand =
        in.aside(in.context().inside(name), in.live(), () -> code.apply(supplier, List.of(), call))
            .term();
    Monitor monitor =
        monitors.computeIfAbsent(
            new Key(name, operand),
            key -> {
              Term ghost = operand.fresh(label(name, call));
              return switch (name) {
                case "initially" -> new Monitor(ghost, operand, ghost);
                case "once" -> new Monitor(ghost, FALSE, or(ghost, operand));
                case "previously" -> new Monitor(ghost, FALSE, operand);
                default -> new Monitor(ghost, operand, operand);
              };
            });
    return new Value.Scalar(name.equals("once") ? monitor.next() : monitor.variable());
  }

  /** How a monitor is printed. That of {@code once} speaks of the states before this one. */
  private String label(String operator, TreePath call) {
    String text = in.program.text(call) + (operator.equals("once") ? " before" : "");
    boolean isTaken =
        monitors.values().stream().anyMatch(other -> other.variable().name().equals(text));
    return isTaken || text.length() > LONGEST_LABEL ? operator + "#" + (monitors.size() + 1) : text;
  }

  /** A lambda in a method of a process captures that process only if it uses one of its members. */
  private Value withoutIdleThis(Value supplier) {
    if (!(supplier instanceof Value.Closure closure)
        || !(closure.frame().self() instanceof Value.Bound)) {
      return supplier;
    }
    TypeElement process = closure.frame().owner();
    boolean usesThis =
        in.program.mentioned(closure.code()).stream()
            .anyMatch(
                element ->
                    element != null
                        && !Program.isStatic(element)
                        && !(element instanceof TypeElement)
                        && element.getEnclosingElement() instanceof TypeElement owner
                        && in.program.isSubclass(process, owner));
    return usesThis || Program.mentionsThis(closure.code().getLeaf())
        ? supplier
        : new Value.Closure(
            closure.code(), closure.locals(), new Frame(process, null), closure.receiver());
  }
}
