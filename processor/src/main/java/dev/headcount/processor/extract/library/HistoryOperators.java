package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javax.lang.model.element.TypeElement;

/** Turns the history operators into monitors: ghost variables that every step updates. */
final class HistoryOperators extends MethodTable {
  private static final int LONGEST_LABEL = 80;

  private record Key(String operator, List<String> sorts, Term operand) {}

  private final Interpreter in;
  private final UserCode code;
  private final Map<Key, Ghost> monitors = new LinkedHashMap<>();

  /** What stands for the captured processes in a key. */
  private final Map<Integer, Term> positions = new HashMap<>();

  HistoryOperators(Interpreter in, UserCode code) {
    super(Model.class);
    this.in = in;
    this.code = code;
    for (String name : List.of("initially", "once", "previously", "previous")) {
      define(name, call -> operator(name, call.argument(0), call.site()));
    }
  }

  List<Ghost> ghosts() {
    return List.copyOf(monitors.values());
  }

  private Value operator(String name, Value supplier, TreePath call) {
    if (in.context().mode() != Context.Mode.PROPERTY) {
      throw new Refusal(
          Tag.HISTORY,
          name
              + " looks at past states, which only a property may do. Keep what "
              + in.context().mode().description
              + " needs in a @Shared field.");
    }
    in.contents.requireNoStream(name, Tag.HISTORY);
    Set<Term> frozen = new HashSet<>();
    in.groups().forEach(group -> frozen.add(group.size()));
    in.declared.values().stream()
        .filter(field -> field.kind() == Location.Kind.PARAMETER)
        .forEach(field -> frozen.add(field.variable()));
    List<Term> processes =
        in.context().bound().stream().filter(domain -> domain.op() == Term.Op.MEMBER).toList();
    processes.forEach(domain -> frozen.add(domain.arg(0)));
    if (!withoutIdleThis(supplier).isFixed(frozen)) {
      throw new Refusal(
          Tag.HISTORY,
          "The lambda of "
              + name
              + " captures a local that depends on the current state. Compute that"
              + " value inside the lambda.");
    }
    Interpreter.Computed computed =
        in.aside(
            in.context().inside(name, List.of()),
            in.live(),
            () -> code.apply(supplier, List.of(), call));
    // With no value, every path has thrown.
    Term operand =
        computed.value() != Value.Absent.VOID
            ? computed.value().term()
            : name.equals("previous") ? ZERO : FALSE;
    Term value =
        monitor(
            name,
            operand.isBoolean() ? and(not(computed.throwsWhen()), operand) : operand,
            processes,
            call);
    UnaryOperator<Term> then =
        condition ->
            in.transition().isPossible(condition)
                ? monitor(name, condition, processes, call)
                : FALSE;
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
  private Term monitor(String name, Term operand, List<Term> bound, TreePath call) {
    Set<Term> free = Subterms.freeVariables(List.of(operand));
    List<Term> domains = bound.stream().filter(domain -> free.contains(domain.arg(0))).toList();
    List<Term> processes = domains.stream().map(domain -> domain.arg(0)).toList();
    List<String> sorts = domains.stream().map(Term::name).toList();
    List<Term> standard =
        IntStream.range(0, processes.size())
            .mapToObj(i -> positions.computeIfAbsent(i, key -> Term.process("p", false)))
            .toList();
    Ghost monitor =
        monitors.computeIfAbsent(
            new Key(
                name,
                sorts,
                sorted(
                    BoundVariables.canonical(
                        FirstOrder.substituting(processes, standard).apply(operand)),
                    new HashMap<>())),
            key -> {
              StateFunction function =
                  new StateFunction(
                      operand.fresh(label(name, call)),
                      processes.stream().map(process -> process.fresh(process.name())).toList());
              Term ghost = function.atParameters();
              Term own = FirstOrder.substituting(processes, function.parameters()).apply(operand);
              return switch (name) {
                case "initially" -> new Ghost(function, sorts, own, ghost);
                case "once" -> new Ghost(function, sorts, FALSE, or(ghost, own));
                case "previously" -> new Ghost(function, sorts, FALSE, own);
                default -> new Ghost(function, sorts, own, own);
              };
            });
    return name.equals("once")
        ? or(monitor.function().at(processes), operand)
        : monitor.function().at(processes);
  }

  /**
   * Operands that differ only in the order of their tests share a monitor, so induction sees that
   * they agree.
   */
  private static Term sorted(Term term, Map<Term, Term> done) {
    Term result = done.get(term);
    if (result == null) {
      result = new Rewriter(part -> part == term ? null : sorted(part, done)).apply(term);
      if (result.op() == Term.Op.AND || result.op() == Term.Op.OR) {
        List<Term> parts =
            result.args().stream().sorted(Comparator.comparingInt(Term::hashCode)).toList();
        result = result.op() == Term.Op.AND ? and(parts) : or(parts);
      }
      done.put(term, result);
    }
    return result;
  }

  /** How a monitor is printed. That of {@code once} speaks of the states before this one. */
  private String label(String operator, TreePath call) {
    String text = in.program.text(call) + (operator.equals("once") ? " before" : "");
    boolean isTaken =
        monitors.values().stream().anyMatch(other -> other.function().symbol().name().equals(text));
    return isTaken || text.length() > LONGEST_LABEL ? operator + "#" + (monitors.size() + 1) : text;
  }

  /**
   * A lambda in a method of a process or a record captures that object only if it uses one of its
   * members.
   */
  private Value withoutIdleThis(Value supplier) {
    if (!(supplier instanceof Value.Closure closure)
        || !(closure.frame().self() instanceof Value.Member
            || closure.frame().self() instanceof Value.RecordValue)) {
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
