package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * The variables of one instance in a solver. A process, or a value of a small range, is a decision
 * tree on flags, so that only the true numbers are left to arithmetic. Nothing here rules out a
 * model: a variable is free, or names a term.
 */
final class Encoding {
  private static final int MOST_IN_A_TREE = 16;

  /** Half the range of a long, which leaves room for the sums that compare it. */
  private static final long LARGEST_LONG = Long.MAX_VALUE / 2;

  final Signature signature;
  final Universe universe;
  final Solver solver;
  private final Map<Term, Term> names = new HashMap<>();
  private final List<Term> machineRanges = new ArrayList<>();
  private int variables;

  Encoding(Signature signature, Universe universe, Solver solver) {
    this.signature = signature;
    this.universe = universe;
    this.solver = solver;
  }

  /** Terms hash by their names, so each variable gets its own. */
  private String label() {
    return "#" + variables++;
  }

  Term flag() {
    return Term.flag(label());
  }

  /** Any value that a variable can have. */
  Term any(Term variable) {
    if (variable.isBoolean()) {
      return flag();
    }
    if (variable.sort() == Term.Sort.PROCESS) {
      return anyOf(universe.processesFor(variable));
    }
    return variable.hasAtMost(MOST_IN_A_TREE)
        ? anyOf(range(variable.min(), variable.max()))
        : onTheMachine(variable.fresh(label()), variable);
  }

  Term anyOf(List<Term> values) {
    return tree(values, some -> flag());
  }

  private static Term tree(List<Term> values, Function<List<Term>, Term> isAmong) {
    if (values.size() == 1) {
      return values.get(0);
    }
    List<Term> low = values.subList(0, values.size() / 2);
    return ite(
        isAmong.apply(low),
        tree(low, isAmong),
        tree(values.subList(low.size(), values.size()), isAmong));
  }

  Term name(Term formula) {
    return solver.flagFor(formula);
  }

  /** A small term that equals a value of a symbol, so that terms do not grow along a path. */
  Term name(Term term, Term symbol) {
    if (term.isBoolean()) {
      return name(term);
    }
    if (term.isLiteral() || term.isVariable()) {
      return term;
    }
    Term name = names.get(term);
    if (name == null) {
      List<Term> values = leaves(term);
      if (!values.isEmpty()
          && (term.sort() == Term.Sort.PROCESS || values.size() <= MOST_IN_A_TREE)) {
        name = tree(values, some -> name(isAmong(term, some)));
      } else {
        name = onTheMachine(term.fresh(label()), symbol);
        solver.add(definition(name, term));
      }
      names.put(term, name);
      names.put(name, name);
    }
    return name;
  }

  private static Term definition(Term name, Term term) {
    return term.op() == Term.Op.ITE
        ? and(
            implies(term.arg(0), equal(name, term.arg(1))),
            implies(not(term.arg(0)), equal(name, term.arg(2))))
        : equal(name, term);
  }

  private Term onTheMachine(Term number, Term symbol) {
    boolean isLong = signature.isLong(symbol);
    machineRanges.add(atLeast(number, number(isLong ? -LARGEST_LONG : Integer.MIN_VALUE)));
    machineRanges.add(atMost(number, number(isLong ? LARGEST_LONG : Integer.MAX_VALUE)));
    return number;
  }

  /** That each number so far fits its Java type. */
  Term fitsTheMachine() {
    return name(and(machineRanges));
  }

  static Term isAmong(Term term, List<Term> values) {
    return or(values.stream().map(value -> equal(term, value)).toList());
  }

  /** A function of constants, at arguments with few values each. */
  static Term byCases(
      List<Term> arguments, List<Term> parameters, Function<List<Term>, Term> function) {
    for (int i = 0; i < arguments.size(); i++) {
      Term argument = arguments.get(i);
      if (!argument.isLiteral()) {
        Term result = null;
        for (Term value : values(argument, parameters.get(i))) {
          List<Term> fixed = new ArrayList<>(arguments);
          fixed.set(i, value);
          Term own = byCases(fixed, parameters, function);
          result = result == null ? own : ite(equal(argument, value), own, result);
        }
        return requireNonNull(result);
      }
    }
    return function.apply(arguments);
  }

  private static List<Term> values(Term argument, Term parameter) {
    List<Term> leaves = argument.isBoolean() ? List.of(FALSE, TRUE) : leaves(argument);
    if (leaves.isEmpty() && !parameter.isEnumerable()) {
      throw new Undecided("a function has too many arguments to list");
    }
    return leaves.isEmpty() ? range(parameter.min(), parameter.max()) : leaves;
  }

  private static List<Term> range(long min, long max) {
    return LongStream.rangeClosed(min, max).mapToObj(Arithmetic::number).toList();
  }

  /** The constants among which a term picks, in order, or none if it is no such term. */
  private static List<Term> leaves(Term term) {
    Set<Term> seen = new HashSet<>();
    Deque<Term> open = new ArrayDeque<>(List.of(term));
    List<Term> leaves = new ArrayList<>();
    while (!open.isEmpty()) {
      Term next = open.pop();
      if (!seen.add(next)) {
        continue;
      }
      if (next.isLiteral()) {
        leaves.add(next);
      } else if (next.op() == Term.Op.ITE) {
        open.addAll(next.args().subList(1, 3));
      } else {
        return List.of();
      }
    }
    leaves.sort(Comparator.comparingLong(Term::value));
    return leaves;
  }
}
