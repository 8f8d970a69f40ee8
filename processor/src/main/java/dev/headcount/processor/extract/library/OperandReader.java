package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;

/** Reads the lambdas of the operators that run them in other states than the present one. */
final class OperandReader {
  /**
   * A term as a function of the processes that it speaks of.
   *
   * @param sorts the group of each process
   * @param shape the same for operands that differ only in their variables' names and their order
   */
  record Operand(Term term, List<Term> processes, List<String> sorts, Term shape) {
    StateFunction newFunction(Term symbol) {
      return new StateFunction(
          symbol, processes.stream().map(process -> process.fresh(process.name())).toList());
    }

    Term onParametersOf(StateFunction function) {
      return FirstOrder.substituting(processes, function.parameters()).apply(term);
    }
  }

  private final Interpreter in;
  private final UserCode code;

  /** What stands for the captured processes in a shape. */
  private final Map<Integer, Term> positions = new HashMap<>();

  OperandReader(Interpreter in, UserCode code) {
    this.in = in;
    this.code = code;
  }

  /** What a lambda computes in any state. It may capture only what is the same in all. */
  Interpreter.Computed read(String operator, Value supplier, Tag tag, TreePath call) {
    in.contents.requireNoStream(operator, tag);
    Set<Term> frozen = new HashSet<>();
    in.groups().forEach(group -> frozen.add(group.size()));
    in.declared.values().stream()
        .filter(field -> field.kind() == Location.Kind.PARAMETER)
        .forEach(field -> frozen.add(field.variable()));
    boundProcesses().forEach(domain -> frozen.add(domain.arg(0)));
    if (!withoutIdleThis(supplier).isFixed(frozen)) {
      throw new Refusal(
          tag,
          "The lambda of "
              + operator
              + " captures a local that depends on the current state. Compute that"
              + " value inside the lambda.");
    }
    return in.aside(
        in.context().inside(operator, List.of()),
        in.live(),
        () -> code.apply(supplier, List.of(), call));
  }

  private Stream<Term> boundProcesses() {
    return in.context().bound().stream().filter(domain -> domain.op() == Term.Op.MEMBER);
  }

  Operand of(Term term) {
    Set<Term> free = Subterms.freeVariables(List.of(term));
    List<Term> domains = boundProcesses().filter(domain -> free.contains(domain.arg(0))).toList();
    List<Term> processes = domains.stream().map(domain -> domain.arg(0)).toList();
    List<Term> standard =
        IntStream.range(0, processes.size())
            .mapToObj(i -> positions.computeIfAbsent(i, key -> Term.process("p", false)))
            .toList();
    return new Operand(
        term,
        processes,
        domains.stream().map(Term::name).toList(),
        sorted(
            BoundVariables.canonical(FirstOrder.substituting(processes, standard).apply(term)),
            new HashMap<>()));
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
