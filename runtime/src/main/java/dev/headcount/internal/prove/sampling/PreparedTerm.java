package dev.headcount.internal.prove.sampling;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import java.util.BitSet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A term, ready for its evaluator's current state. A boolean is 0 or 1. A value that does not fit a
 * long is an {@link ArithmeticException}.
 */
public final class PreparedTerm {
  /**
   * Only a term larger than this keeps its value, which bounds the cost of one that is a deep DAG.
   */
  private static final int LARGE = 200;

  private final StateEvaluator evaluator;
  private final Term term;
  private final Term.Op op;
  private final PreparedTerm[] args;
  private final boolean isLarge;

  /** The dense function, the table or the group that it is about, or -1. */
  private final int index;

  private final Storage.@Nullable Column column;
  private final StateEvaluator.@Nullable Register register;
  private final long[] arguments;
  private final LongSupplier code;
  private long result;
  private long computedAt = -1;
  private long explainedAt = -1;

  PreparedTerm(StateEvaluator evaluator, Term term, PreparedTerm[] args) {
    Storage storage = evaluator.storage;
    Term symbol = term.isVariable() || term.op() == Term.Op.APPLY ? term.function() : null;
    this.evaluator = evaluator;
    this.term = term;
    this.op = term.op();
    this.args = args;
    this.isLarge = term.size() > LARGE;
    this.arguments = new long[args.length];
    this.column = storage.columns.get(symbol);
    this.register = symbol == null || storage.isInState(symbol) ? null : evaluator.register(symbol);
    this.index =
        op == Term.Op.MEMBER
            ? storage.spec.sorts().indexOf(storage.spec.sort(term.name()))
            : column != null ? column.table() : storage.denseIndex.getOrDefault(symbol, -1);
    LongSupplier plain = compile();
    this.code = isLarge ? () -> remembered(plain) : plain;
  }

  public boolean holds() {
    return code.getAsLong() == 1;
  }

  public long value() {
    return code.getAsLong();
  }

  private long remembered(LongSupplier plain) {
    if (computedAt != evaluator.clock) {
      result = plain.getAsLong();
      computedAt = evaluator.clock;
    }
    return result;
  }

  private LongSupplier compile() {
    long constant = term.value();
    LongSupplier first = args.length == 0 ? () -> constant : args[0].code;
    return switch (op) {
      case LITERAL -> first;
      case VARIABLE, APPLY -> compileRead();
      case DIV -> () -> Math.floorDiv(first.getAsLong(), constant);
      case ITE -> () -> args[first.getAsLong() == 1 ? 1 : 2].value();
      case SUM -> this::sum;
      case AT_LEAST -> () -> first.getAsLong() >= constant ? 1 : 0;
      case EQUAL -> () -> first.getAsLong() == constant ? 1 : 0;
      case NOT -> () -> 1 - first.getAsLong();
      case AND -> () -> first(0) < 0 ? 1 : 0;
      case OR -> () -> first(1) < 0 ? 0 : 1;
      case IDENTICAL -> () -> first.getAsLong() == args[1].value() ? 1 : 0;
      case MEMBER -> () -> isMember(first.getAsLong()) ? 1 : 0;
      case EXISTS, SUM_OF, LEAST_OF -> this::aggregate;
      case FIELD, COUNT, SAME -> throw new IllegalArgumentException("Not first-order: " + term);
    };
  }

  /** Most of the time goes into a few kinds of read. */
  private LongSupplier compileRead() {
    if (register != null) {
      StateEvaluator.Register own = register;
      return args.length == 0 ? () -> own.value : () -> own.ofMembers[(int) args[0].value() + 1];
    }
    if (column != null) {
      int position = column.position();
      return () -> lookUp(position);
    }
    if (args.length == 0) {
      return () -> evaluator.cells[evaluator.offsets[index]];
    }
    StateEvaluator.Register owner =
        args.length == 1 && args[0].op == Term.Op.VARIABLE ? args[0].register : null;
    return owner != null
        ? () -> evaluator.cells[evaluator.offsets[index] + (int) owner.value + 1]
        : () -> evaluator.cells[cell(evaluator.state().world)];
  }

  private long lookUp(int position) {
    long[] row = evaluator.state().row(index, arguments());
    return row == null
        ? (term.sort() == Term.Sort.PROCESS ? -1 : 0)
        : position == Storage.PRESENCE ? 1 : row[position];
  }

  private int cell(World world) {
    return switch (args.length) {
      case 0 -> world.offsets[index];
      case 1 -> world.offsets[index] + (int) args[0].value() + 1;
      default -> world.cell(index, arguments());
    };
  }

  private long[] arguments() {
    for (int i = 0; i < args.length; i++) {
      arguments[i] = args[i].value();
    }
    return arguments;
  }

  private boolean isMember(long process) {
    int[] firsts = evaluator.state().world.firsts;
    return firsts[index] <= process && process < firsts[index + 1];
  }

  private long sum() {
    long sum = term.value();
    for (int i = 0; i < args.length; i++) {
      sum = Math.addExact(sum, Math.multiplyExact(term.factor(i), args[i].value()));
    }
    return sum;
  }

  /** The position of the first argument with a value, or -1. */
  private int first(long value) {
    for (int i = 0; i < args.length; i++) {
      if (args[i].value() == value) {
        return i;
      }
    }
    return -1;
  }

  int arity() {
    return args.length;
  }

  /** Of a domain: the rows that its variables range over. They must not be changed. */
  public long[][] rows() {
    State state = evaluator.state();
    return op == Term.Op.MEMBER ? state.world.members[index] : state.tables[index];
  }

  /** Of a domain, or of a function at its parameters: gives the variables the values of a row. */
  public void bind(long[] row) {
    for (int i = 0; i < args.length; i++) {
      requireNonNull(args[i].register).value = row[i];
    }
    evaluator.clock++;
  }

  /** A variable may be bound again inside its own binder, so its value is put back. */
  private long aggregate() {
    PreparedTerm domain = args[0];
    long[] outer = domain.arguments().clone();
    long total = 0;
    boolean isFirst = true;
    for (long[] row : domain.rows()) {
      domain.bind(row);
      if (args[1].holds()) {
        if (op == Term.Op.EXISTS) {
          total = 1;
          break;
        }
        long value = args[2].value();
        total =
            op == Term.Op.SUM_OF
                ? Math.addExact(total, value)
                : isFirst ? value : Math.min(total, value);
        isFirst = false;
      }
    }
    domain.bind(outer);
    return total;
  }

  /** Marks cells and tables of the state that suffice to give the term its value. */
  public void explain(BitSet into) {
    if (isLarge && explainedAt == evaluator.clock) {
      return;
    }
    int decisive = op == Term.Op.AND ? first(0) : op == Term.Op.OR ? first(1) : -1;
    if (decisive >= 0) {
      args[decisive].explain(into);
    } else if (op == Term.Op.ITE) {
      args[0].explain(into);
      args[args[0].holds() ? 1 : 2].explain(into);
    } else if (term.isBinder()) {
      explainRows(into);
    } else {
      for (PreparedTerm arg : args) {
        arg.explain(into);
      }
      if (index >= 0 && op != Term.Op.MEMBER) {
        into.set(
            column != null
                ? index
                : evaluator.storage.tables.size() + cell(evaluator.state().world));
      }
    }
    explainedAt = evaluator.clock;
  }

  private void explainRows(BitSet into) {
    PreparedTerm domain = args[0];
    long[] outer = domain.arguments().clone();
    boolean oneSuffices = op == Term.Op.EXISTS && holds();
    domain.explain(into);
    for (long[] row : domain.rows()) {
      domain.bind(row);
      boolean passes = args[1].holds();
      if (passes || !oneSuffices) {
        args[1].explain(into);
      }
      if (passes && oneSuffices) {
        break;
      }
      if (passes) {
        args[2].explain(into);
      }
    }
    domain.bind(outer);
  }
}
