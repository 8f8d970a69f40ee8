package dev.headcount.internal.logic;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A boolean, an integer or a process. Terms are interned, so {@code ==} is structural equality and
 * a formula is a DAG.
 *
 * <p>Build them with {@link Logic}, {@link Arithmetic}, {@link FirstOrder} and {@link Processes},
 * which keep them normal: negations stand only on atoms, and a comparison has a linear form with
 * coprime factors on its left. A variable carries its range. Whoever declares it to a solver
 * asserts that range, since simplification relies on it.
 *
 * <p>A variable is not its name: each call of {@link #variable(String)} and its kin gives a new
 * one.
 */
public final class Term {
  /** Stands for no lower bound. */
  public static final long NO_MIN = Long.MIN_VALUE;

  /** Stands for no upper bound. */
  public static final long NO_MAX = Long.MAX_VALUE;

  /** The kinds of term. */
  public enum Op {
    /** The constant {@code value}; a boolean is 0 or 1. */
    LITERAL,
    /** A variable. */
    VARIABLE,
    /** The {@link #field} of the process bound at level {@code value}. */
    FIELD,
    /**
     * The members of group {@code name}, bound at level {@code value}, that satisfy the argument,
     * after {@code factor(0)} rounds.
     */
    COUNT,
    /** The argument divided by the positive {@code value}, rounded down. */
    DIV,
    /** If, then, else, on integers. */
    ITE,
    /** {@code value} plus each argument times its factor. */
    SUM,
    /** The processes bound at levels {@code factor(0)} and {@code value} are the same. */
    SAME,
    /** The argument is at least {@code value}. */
    AT_LEAST,
    /** The argument equals {@code value}. */
    EQUAL,
    NOT,
    AND,
    OR,
    /** The {@link #function} at the arguments. */
    APPLY,
    /** The two arguments are the same process, or both null. */
    IDENTICAL,
    /** The argument is a member of the group {@code name}. */
    MEMBER,
    /** The variables of a domain, which is the first argument, can satisfy the second. */
    EXISTS,
    /** The sum of the third argument, where the variables of a domain satisfy the second. */
    SUM_OF,
    /** Likewise the least value, or zero if there is none. */
    LEAST_OF
  }

  /** What a term stands for. A process is its number through all groups, and null is -1. */
  public enum Sort {
    INTEGER,
    BOOLEAN,
    PROCESS
  }

  private static final int MOST_ENUMERABLE = 1 << 10;
  private static final long[] NO_FACTORS = {};
  private static final Map<Structure, WeakReference<Term>> INTERNED = new WeakHashMap<>();

  private final Op op;
  private final Sort sort;
  private final Symbol symbol;
  private final String name;
  private final long value;
  private final List<Term> args;
  private final long[] factors;
  private final long min;
  private final long max;
  private final Structure structure;
  private final long hash;
  private final int levels;
  private final int size;

  /** A cache for {@link Logic#not}. A race only repeats work. */
  @Nullable Term negation;

  /** Likewise for {@link #field}. */
  private @Nullable Term standsFor;

  private Term(
      Op op,
      Sort sort,
      Symbol symbol,
      String name,
      long value,
      List<Term> args,
      long[] factors,
      long min,
      long max) {
    this.op = op;
    this.sort = sort;
    this.symbol = symbol;
    this.name = name;
    this.value = value;
    this.args = args;
    this.factors = factors;
    this.min = min;
    this.max = max;
    long mixed =
        mix(mix(mix(mix(op.ordinal() * 2L + sort.ordinal(), name.hashCode()), value), min), max);
    long symbols = symbol.hashCode();
    int free = 0;
    long nodes = 1;
    for (Term arg : args) {
      mixed = mix(mixed, arg.hash);
      symbols = mix(symbols, arg.structure.hash);
      free |= arg.levels;
      nodes += arg.size;
    }
    for (long factor : factors) {
      mixed = mix(mixed, factor);
    }
    this.hash = mixed;
    this.structure = new Structure(Long.hashCode(mix(mixed, symbols)));
    this.size = (int) Math.min(nodes, Integer.MAX_VALUE);
    this.levels =
        switch (op) {
          case FIELD -> 1 << value;
          case SAME -> (1 << value) | (1 << factors[0]);
          case COUNT -> free & ~(1 << value);
          default -> free;
        };
  }

  private static long mix(long hash, long part) {
    long mixed = (hash * 31 + part) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  static Term make(
      Op op,
      Sort sort,
      String name,
      long value,
      List<Term> args,
      long[] factors,
      long min,
      long max) {
    return make(op, sort, Symbol.NONE, name, value, args, factors, min, max);
  }

  static Term make(
      Op op,
      Sort sort,
      Symbol symbol,
      String name,
      long value,
      List<Term> args,
      long[] factors,
      long min,
      long max) {
    Term fresh = new Term(op, sort, symbol, name, value, List.copyOf(args), factors, min, max);
    synchronized (INTERNED) {
      WeakReference<Term> entry = INTERNED.get(fresh.structure);
      Term known = entry == null ? null : entry.get();
      if (known != null) {
        return known;
      }
      INTERNED.put(fresh.structure, new WeakReference<>(fresh));
      return fresh;
    }
  }

  static Term formula(Op op, long value, List<Term> args) {
    return make(op, Sort.BOOLEAN, "", value, args, NO_FACTORS, 0, 1);
  }

  static Term integer(Op op, long value, List<Term> args, long min, long max) {
    return make(op, Sort.INTEGER, "", value, args, NO_FACTORS, min, max);
  }

  static Term literal(Sort sort, long value) {
    return make(Op.LITERAL, sort, "", value, List.of(), NO_FACTORS, value, value);
  }

  private static Term variable(Sort sort, Symbol symbol, long min, long max) {
    return make(Op.VARIABLE, sort, symbol, symbol.label(), 0, List.of(), NO_FACTORS, min, max);
  }

  /** A new integer variable in a range, both ends included. */
  public static Term variable(String name, long min, long max) {
    return variable(Sort.INTEGER, Symbol.fresh(name), min, max);
  }

  /** A new integer variable with no bounds. */
  public static Term variable(String name) {
    return variable(name, NO_MIN, NO_MAX);
  }

  /** A new integer variable from zero up. */
  public static Term natural(String name) {
    return variable(name, 0, NO_MAX);
  }

  /** A new variable for a process. */
  public static Term process(String name, boolean mayBeNull) {
    return variable(Sort.PROCESS, Symbol.fresh(name), mayBeNull ? -1 : 0, NO_MAX);
  }

  /** A new boolean variable. */
  public static Term flag(String name) {
    return variable(Sort.BOOLEAN, Symbol.fresh(name), 0, 1);
  }

  /** A new variable of this term's sort and range. */
  public Term fresh(String newName) {
    return isBoolean() ? flag(newName) : variable(sort, Symbol.fresh(newName), min, max);
  }

  /** This variable after a step. Like the next two, it is the same each time. */
  public Term primed() {
    return variable(sort, symbol.copy("'"), min, max);
  }

  /** The copy of this variable that the process with a number has. */
  public Term ofProcess(int number) {
    return variable(sort, symbol.copy("@" + number), min, max);
  }

  /** A natural variable that belongs to one value of this one. */
  public Term placeFor(long constant) {
    return variable(Sort.INTEGER, symbol.copy("=" + constant), 0, NO_MAX);
  }

  /** The variable that stands for the field that this term reads. */
  public Term field() {
    Term known = op == Op.VARIABLE ? this : standsFor;
    if (known == null) {
      known = variable(sort, symbol, min, max);
      standsFor = known;
    }
    return known;
  }

  /**
   * The variable that stands for the function that this term applies. A variable applies itself to
   * nothing.
   */
  public Term function() {
    return field();
  }

  /** A constant of this term's sort. */
  public Term constant(long constant) {
    return literal(sort, constant);
  }

  /** The formula that says that this term has the given value. */
  public Term is(long constant) {
    return Arithmetic.equal(this, constant(constant));
  }

  public Op op() {
    return op;
  }

  public boolean isBoolean() {
    return sort == Sort.BOOLEAN;
  }

  public Sort sort() {
    return sort;
  }

  /** Whether this binds the variables of its first argument. */
  public boolean isBinder() {
    return op == Op.EXISTS || op == Op.SUM_OF || op == Op.LEAST_OF;
  }

  public boolean isLiteral() {
    return op == Op.LITERAL;
  }

  public boolean isVariable() {
    return op == Op.VARIABLE;
  }

  /** The group of a count. For a variable or a field it is only for printing. */
  public String name() {
    return name;
  }

  public long value() {
    return value;
  }

  public List<Term> args() {
    return args;
  }

  public Term arg(int index) {
    return args.get(index);
  }

  public long factor(int index) {
    return factors[index];
  }

  /** A lower bound of the values, or {@link #NO_MIN}. */
  public long min() {
    return min;
  }

  /** An upper bound of the values, or {@link #NO_MAX}. */
  public long max() {
    return max;
  }

  /** Whether the term is known to take at most so many values. */
  public boolean hasAtMost(long values) {
    return min != NO_MIN && max != NO_MAX && max - min >= 0 && max - min < values;
  }

  /**
   * Whether it has few enough values for the engines to try each. They must agree on this, since
   * one fills the tables of another.
   */
  public boolean isEnumerable() {
    return hasAtMost(MOST_ENUMERABLE);
  }

  /** Whether the term mentions no process that is bound outside it. */
  public boolean isClosed() {
    return levels == 0;
  }

  /** The number of nodes when written without sharing, capped at the largest int. */
  public int size() {
    return size;
  }

  Symbol symbol() {
    return symbol;
  }

  long[] factors() {
    return factors;
  }

  /** An order that is the same in every run, so that generated code is too. */
  static int compare(Term left, Term right) {
    int order = left.op.compareTo(right.op);
    if (order == 0) {
      order = left.name.compareTo(right.name);
    }
    if (order == 0) {
      order = Long.compare(left.hash, right.hash);
    }
    if (order != 0 || left == right) {
      return order;
    }
    // The two differ only in variables that are printed alike.
    order = Symbol.compare(left.symbol, right.symbol);
    return order != 0
        ? order
        : Arrays.compare(
            left.args.toArray(Term[]::new), right.args.toArray(Term[]::new), Term::compare);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** It goes by names, so that tables of terms have the same order in every run. */
  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }

  @Override
  public String toString() {
    return Infix.plain().print(this);
  }

  /** What a term is interned by. */
  private final class Structure {
    final int hash;

    Structure(int hash) {
      this.hash = hash;
    }

    Term term() {
      return Term.this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (!(other instanceof Structure key)) {
        return false;
      }
      Term that = key.term();
      return op == that.op
          && sort == that.sort
          && value == that.value
          && min == that.min
          && max == that.max
          && symbol.equals(that.symbol)
          && name.equals(that.name)
          && args.equals(that.args)
          && Arrays.equals(factors, that.factors);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
