package dev.headcount.internal.prove.induction;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A finite interpretation of the symbols, or a part of one. It evaluates binders by going through
 * the rows that it was given, and a boolean that it was not given is false.
 */
final class Structure {
  /** The value of a term that depends on what a partial structure leaves open. */
  static final long UNKNOWN = Long.MIN_VALUE;

  /** A function, given as the variable that stands for it, at some arguments. */
  record Cell(Term function, List<Long> arguments) {}

  private final ToLongFunction<Term> variables;
  private final boolean isPartial;
  private final Map<Cell, Long> cells = new HashMap<>();
  private final Map<Object, Set<List<Long>>> rows = new HashMap<>();

  /** In a partial one, a domain may have more rows, so that no sum is known. */
  Structure(ToLongFunction<Term> variables, boolean isPartial) {
    this.variables = variables;
    this.isPartial = isPartial;
  }

  /** What all atoms of one group, or of one relation, have in common. */
  static Object domainOf(Term atom) {
    return atom.op() == Term.Op.MEMBER ? atom.name() : atom.function();
  }

  /** Gives an application or a membership its value at some arguments. */
  void put(Term atom, List<Long> arguments, long value) {
    if (atom.op() != Term.Op.MEMBER) {
      cells.put(new Cell(atom.function(), arguments), value);
    }
    if (atom.isBoolean() && value == 1) {
      rows.computeIfAbsent(domainOf(atom), key -> new LinkedHashSet<>()).add(arguments);
    }
  }

  /** The arguments at which an atom's group or relation holds. */
  Set<List<Long>> rows(Term atom) {
    return rows.getOrDefault(domainOf(atom), Set.of());
  }

  long value(Term term) {
    return new Scope(Map.of()).value(term);
  }

  /** Where a binder's variables have the values of a row. */
  Scope at(Term binder, List<Long> row) {
    return new Scope(Map.of()).inside(binder, row);
  }

  /** Adds the cells that suffice to give a term its value. The structure is not partial. */
  void explain(Term term, Set<Cell> into) {
    new Scope(Map.of()).explain(term, into, new HashSet<>());
  }

  /** Values for some bound variables. */
  final class Scope {
    private final Map<Term, Long> bound;
    private final Map<Term, Long> done = new HashMap<>();

    private Scope(Map<Term, Long> bound) {
      this.bound = bound;
    }

    private Scope inside(Term binder, List<Long> row) {
      Map<Term, Long> all = new HashMap<>(bound);
      for (int i = 0; i < row.size(); i++) {
        all.put(binder.arg(0).arg(i), row.get(i));
      }
      return new Scope(all);
    }

    long value(Term term) {
      Long value = done.get(term);
      if (value == null) {
        value = compute(term);
        done.put(term, value);
      }
      return value;
    }

    private long compute(Term term) {
      return switch (term.op()) {
        case LITERAL -> term.value();
        case VARIABLE -> bound.containsKey(term) ? bound.get(term) : variables.applyAsLong(term);
        case AND -> junction(term.args().stream().mapToLong(this::value).iterator(), 0);
        case OR -> junction(term.args().stream().mapToLong(this::value).iterator(), 1);
        case ITE -> {
          long condition = value(term.arg(0));
          yield condition == UNKNOWN ? UNKNOWN : value(term.arg(condition == 1 ? 1 : 2));
        }
        case EXISTS ->
            junction(scopes(term).mapToLong(row -> row.value(term.arg(1))).iterator(), 1);
        case SUM_OF -> isPartial ? UNKNOWN : summands(term).reduce(0, Math::addExact);
        case LEAST_OF -> isPartial ? UNKNOWN : summands(term).min().orElse(0);
        default -> {
          List<Long> arguments = arguments(term);
          yield arguments.contains(UNKNOWN) ? UNKNOWN : strict(term, arguments);
        }
      };
    }

    private List<Long> arguments(Term term) {
      return term.args().stream().map(this::value).toList();
    }

    private Stream<Scope> scopes(Term binder) {
      return rows(binder.arg(0)).stream().map(row -> inside(binder, row));
    }

    private LongStream summands(Term binder) {
      return scopes(binder)
          .filter(row -> row.value(binder.arg(1)) == 1)
          .mapToLong(row -> row.value(binder.arg(2)));
    }

    private long strict(Term term, List<Long> arguments) {
      return switch (term.op()) {
        case MEMBER -> rows(term).contains(arguments) ? 1 : 0;
        case APPLY ->
            cells.getOrDefault(
                new Cell(term.function(), arguments),
                isPartial && !term.isBoolean() ? UNKNOWN : Type.blank(term).value());
        default -> operate(term, arguments);
      };
    }

    private void explain(Term term, Set<Cell> into, Set<Term> seen) {
      if (!seen.add(term) || bound.containsKey(term)) {
        return;
      }
      if (term.isBinder()) {
        if (term.arg(0).op() == Term.Op.APPLY) {
          // It may matter that a set is empty.
          into.add(new Cell(term.arg(0).function(), List.of()));
        }
        boolean oneSuffices = term.isBoolean() && value(term) == 1;
        for (List<Long> row : rows(term.arg(0))) {
          Scope scope = inside(term, row);
          boolean passes = scope.value(term.arg(1)) == 1;
          if (passes || !oneSuffices) {
            Set<Term> inner = new HashSet<>();
            term.args().stream()
                .limit(passes ? 3 : 2)
                .forEach(arg -> scope.explain(arg, into, inner));
          }
          if (passes && oneSuffices) {
            return;
          }
        }
        return;
      }
      if (term.isVariable() || term.op() == Term.Op.APPLY) {
        into.add(new Cell(term.function(), arguments(term)));
      }
      reasons(term, this::value, seen).forEach(reason -> explain(reason, into, seen));
    }
  }

  private static long junction(PrimitiveIterator.OfLong values, long decisive) {
    long result = 1 - decisive;
    while (result != decisive && values.hasNext()) {
      long value = values.nextLong();
      result = value == 1 - decisive ? result : value;
    }
    return result;
  }

  /** An operator of arithmetic or logic on the values of its arguments. */
  static long operate(Term term, List<Long> arguments) {
    long first = arguments.get(0);
    return switch (term.op()) {
      case NOT -> 1 - first;
      case AND -> arguments.contains(0L) ? 0 : 1;
      case OR -> arguments.contains(1L) ? 1 : 0;
      case ITE -> arguments.get(first == 1 ? 1 : 2);
      case DIV -> Math.floorDiv(first, term.value());
      case AT_LEAST -> first >= term.value() ? 1 : 0;
      case EQUAL -> first == term.value() ? 1 : 0;
      case IDENTICAL -> first == arguments.get(1) ? 1 : 0;
      case SUM ->
          IntStream.range(0, arguments.size())
              .mapToLong(i -> Math.multiplyExact(term.factor(i), arguments.get(i)))
              .reduce(term.value(), Math::addExact);
      default -> throw new IllegalArgumentException("Not an operator: " + term.op());
    };
  }

  /** Arguments that suffice to give a term its value. Those already seen cost nothing. */
  static List<Term> reasons(Term term, ToLongFunction<Term> values, Set<Term> seen) {
    if (term.op() == Term.Op.ITE) {
      return List.of(term.arg(0), term.arg(values.applyAsLong(term.arg(0)) == 1 ? 1 : 2));
    }
    long decisive = term.op() == Term.Op.OR ? 1 : 0;
    if ((term.op() == Term.Op.AND || term.op() == Term.Op.OR)
        && values.applyAsLong(term) == decisive) {
      return term.args().stream()
          .filter(arg -> values.applyAsLong(arg) == decisive)
          .min(Comparator.comparingInt(arg -> seen.contains(arg) ? 0 : arg.size()))
          .stream()
          .toList();
    }
    return term.args();
  }
}
