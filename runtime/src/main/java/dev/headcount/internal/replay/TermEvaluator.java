package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a specification's terms in states of the bytecode, history included. A boolean is 0 or
 * 1, and a process is its number. A value that does not fit a long is an {@link
 * ArithmeticException}. One thread only.
 *
 * <p>A term's value is kept until the state changes or one of its variables does, so a formula
 * costs what its DAG does.
 */
public final class TermEvaluator {
  /** A variable or a function that is not part of the state. */
  private static final class Variable {
    long value;
    @Nullable ToLongFunction<long[]> function;
    long changedAt;
  }

  private static final long[] NONE = {};

  private final RelationalSpec spec;
  private final IdentityHashMap<Term, ToLongFunction<long[]>> stateFunctions =
      new IdentityHashMap<>();
  private final IdentityHashMap<Term, FieldFunction> fields = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Variable> variables = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Node> nodes = new IdentityHashMap<>();
  private final List<String> groups;
  private @Nullable Visit visit;
  private long[] ghosts = NONE;
  private long clock;
  private long loadedAt;
  private long work;

  public TermEvaluator(RelationalSpec spec) {
    this.spec = spec;
    this.groups = spec.sorts().stream().map(Sort::name).toList();
    declare(-1, spec.fields(Location.Kind.SHARED));
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      stateFunctions.put(
          parameter.variable(),
          none -> requireNonNull(layout().dimensions().parameters().get(parameter.name())));
    }
    for (int s = 0; s < groups.size(); s++) {
      int sort = s;
      declare(sort, spec.sorts().get(sort).fields());
      stateFunctions.put(
          spec.sorts().get(sort).size(),
          none -> layout().firstProcess(sort + 1) - layout().firstProcess(sort));
    }
    for (int g = 0; g < spec.ghosts().size(); g++) {
      int ghost = g;
      stateFunctions.put(
          spec.ghosts().get(ghost).function().symbol(),
          processes -> {
            int place = layout().ghosts().placeOf(ghost, processes);
            return place < 0 ? 0 : ghosts[place];
          });
    }
  }

  private void declare(int sort, List<Location> locations) {
    for (int position = 0; position < locations.size(); position++) {
      List<StateFunction> functions = locations.get(position).functions();
      for (int index = 0; index < functions.size(); index++) {
        Term symbol = functions.get(index).symbol();
        FieldFunction field = new FieldFunction(sort, position, index);
        long blank = blank(symbol);
        fields.put(symbol, field);
        stateFunctions.put(
            symbol, arguments -> field.at(layout(), visit().state(), arguments, blank));
      }
    }
  }

  private static long blank(Term symbol) {
    return symbol.sort() == Term.Sort.PROCESS ? -1 : 0;
  }

  private Visit visit() {
    return requireNonNull(visit, "no state is loaded");
  }

  private Layout layout() {
    return visit().layout();
  }

  /** Moves to a state. Variables keep their values. */
  public TermEvaluator load(Visit state) {
    load(state, ghostsOf(state));
    return this;
  }

  /** The same with any values for the ghosts, placed by the {@link GhostLayout}. */
  public void load(Visit state, long[] values) {
    visit = state;
    ghosts = values;
    loadedAt = ++clock;
  }

  /** The ghosts' values in a state. It may leave any state loaded. */
  long[] ghostsOf(Visit state) {
    if (spec.ghosts().isEmpty()) {
      return NONE;
    }
    Deque<Visit> missing = new ArrayDeque<>();
    for (Visit at = state; at != null && at.ghosts == null; at = at.parent()) {
      missing.push(at);
    }
    for (Visit at : missing) {
      Visit parent = at.parent();
      at.ghosts = parent == null ? ghosts(at, true) : ghostsAfter(parent);
    }
    return requireNonNull(state.ghosts);
  }

  /** Their values after any step from a state. */
  long[] ghostsAfter(Visit state) {
    return spec.ghosts().isEmpty() ? NONE : ghosts(state, false);
  }

  private long[] ghosts(Visit state, boolean areFirst) {
    GhostLayout places = state.layout().ghosts();
    long[] values = new long[places.size()];
    // A first value may read those of earlier ghosts.
    load(state, areFirst ? values : ghostsOf(state));
    for (int place = 0; place < values.length; place++) {
      Ghost ghost = spec.ghosts().get(places.ghostAt(place));
      values[place] =
          valueAt(
              areFirst ? ghost.initial() : ghost.next(),
              ghost.function().parameters(),
              places.argumentsAt(place));
    }
    return values;
  }

  /** Gives a free variable a value. */
  public void bind(Term variable, long value) {
    set(variable(variable), value);
  }

  /** Gives a function that is not part of the state its values. */
  void define(Term symbol, ToLongFunction<long[]> function) {
    variable(symbol).function = function;
    variable(symbol).changedAt = ++clock;
  }

  private Variable variable(Term symbol) {
    return variables.computeIfAbsent(symbol, key -> new Variable());
  }

  private void set(Variable variable, long value) {
    if (variable.value != value) {
      variable.value = value;
      variable.changedAt = ++clock;
    }
  }

  /** A term's value in the loaded state. A variable that was never bound is zero. */
  public long value(Term term) {
    return compile(term).value();
  }

  public boolean holds(Term formula) {
    return value(formula) == 1;
  }

  /**
   * Whether the formula of a fairness condition says that its method is enabled for an actor, which
   * is {@link Layout#PROTOCOL} if it takes no process.
   */
  public boolean enables(Fairness fairness, int actor) {
    if (fairness.process() == null) {
      return holds(fairness.enabled());
    }
    bind(fairness.process(), actor);
    return fairness.sorts().contains(layout().sortOf(actor).name()) && holds(fairness.enabled());
  }

  /** Whether it says that the method is not. */
  public boolean rulesOut(Fairness fairness, int actor) {
    try {
      return (fairness.isExact()
              || (fairness.process() != null
                  && !fairness.sorts().contains(layout().sortOf(actor).name())))
          && !enables(fairness, actor);
    } catch (ArithmeticException e) {
      return false;
    }
  }

  /** A term's value once some variables are bound. */
  public long valueAt(Term term, List<Term> bound, long[] values) {
    for (int i = 0; i < values.length; i++) {
      bind(bound.get(i), values[i]);
    }
    return value(term);
  }

  /** The values that a binder's domain gives its variables in the loaded state. */
  public List<long[]> rows(Term domain) {
    return domain.op() == Term.Op.MEMBER
        ? layout().members(domain.name()).mapToObj(process -> new long[] {process}).toList()
        : rows(domain.function(), visit());
  }

  /** The arguments at which the relation of a set or of a map's keys is true in any state. */
  public List<long[]> rows(Term relation, Visit state) {
    return requireNonNull(fields.get(relation)).rows(state.layout(), state.state());
  }

  /** The value of a field's function in any state. */
  public long valueIn(Visit state, Term function, long[] arguments) {
    return requireNonNull(fields.get(function))
        .at(state.layout(), state.state(), arguments, blank(function));
  }

  /** How many nodes have been evaluated. */
  public long work() {
    return work;
  }

  private Node compile(Term term) {
    Node node = nodes.get(term);
    if (node == null) {
      Node[] args = new Node[term.args().size()];
      for (int i = 0; i < args.length; i++) {
        args[i] = compile(term.arg(i));
      }
      node = new Node(term, args);
      nodes.put(term, node);
    }
    return node;
  }

  private final class Node {
    private final Term term;
    private final Node[] args;
    private final @Nullable ToLongFunction<long[]> ofState;
    private final @Nullable Variable own;
    private final Variable[] free;
    private final int group;
    private long result;
    private long computedAt = -1;
    private List<long[]> rows = List.of();
    private long listedAt = -1;

    Node(Term term, Node[] args) {
      this.term = term;
      this.args = args;
      boolean isSymbol = term.isVariable() || term.op() == Term.Op.APPLY;
      this.ofState = isSymbol ? stateFunctions.get(term.function()) : null;
      this.own = isSymbol && ofState == null ? variable(term.function()) : null;
      this.group = term.op() == Term.Op.MEMBER ? groups.indexOf(term.name()) : -1;
      Set<Variable> read = new LinkedHashSet<>();
      for (Node arg : args) {
        Collections.addAll(read, arg.free);
      }
      if (own != null) {
        read.add(own);
      }
      if (term.isBinder()) {
        Arrays.stream(args[0].args).forEach(bound -> read.remove(bound.own));
      }
      this.free = read.toArray(Variable[]::new);
    }

    long value() {
      if (own != null && args.length == 0) {
        return own.value;
      }
      boolean isKnown = computedAt >= loadedAt;
      for (int i = 0; isKnown && i < free.length; i++) {
        isKnown = computedAt >= free[i].changedAt;
      }
      if (!isKnown) {
        work++;
        result = compute();
        computedAt = clock;
      }
      return result;
    }

    private long compute() {
      return switch (term.op()) {
        case LITERAL -> term.value();
        case VARIABLE, APPLY -> apply();
        case DIV -> Math.floorDiv(args[0].value(), term.value());
        case ITE -> args[args[0].value() == 1 ? 1 : 2].value();
        case SUM -> sum();
        case AT_LEAST -> args[0].value() >= term.value() ? 1 : 0;
        case EQUAL -> args[0].value() == term.value() ? 1 : 0;
        case NOT -> 1 - args[0].value();
        case AND -> someArgIs(0) ? 0 : 1;
        case OR -> someArgIs(1) ? 1 : 0;
        case IDENTICAL -> args[0].value() == args[1].value() ? 1 : 0;
        case MEMBER -> isMember(args[0].value()) ? 1 : 0;
        case EXISTS, SUM_OF, LEAST_OF -> aggregate();
        case FIELD, COUNT, SAME -> throw new IllegalArgumentException("Not first-order: " + term);
      };
    }

    private boolean isMember(long process) {
      return layout().firstProcess(group) <= process && process < layout().firstProcess(group + 1);
    }

    private long apply() {
      long[] arguments = args.length == 0 ? NONE : new long[args.length];
      for (int i = 0; i < args.length; i++) {
        arguments[i] = args[i].value();
      }
      ToLongFunction<long[]> function = own == null ? ofState : own.function;
      return function == null ? blank(term) : function.applyAsLong(arguments);
    }

    private long sum() {
      long sum = term.value();
      for (int i = 0; i < args.length; i++) {
        sum = Math.addExact(sum, Math.multiplyExact(term.factor(i), args[i].value()));
      }
      return sum;
    }

    private boolean someArgIs(long wanted) {
      for (Node arg : args) {
        if (arg.value() == wanted) {
          return true;
        }
      }
      return false;
    }

    private List<long[]> rowsOfDomain() {
      if (listedAt < loadedAt) {
        rows =
            group < 0
                ? rows(term)
                : IntStream.range(layout().firstProcess(group), layout().firstProcess(group + 1))
                    .mapToObj(process -> new long[] {process})
                    .toList();
        listedAt = clock;
      }
      return rows;
    }

    /** A variable may be bound again inside its own binder, so its value is put back. */
    private long aggregate() {
      Node[] bound = args[0].args;
      long[] outer = new long[bound.length];
      Arrays.setAll(outer, i -> bound[i].value());
      long total = 0;
      boolean isFirst = true;
      for (long[] row : args[0].rowsOfDomain()) {
        work++;
        assign(bound, row);
        if (args[1].value() == 1) {
          if (term.op() == Term.Op.EXISTS) {
            total = 1;
            break;
          }
          long value = args[2].value();
          total =
              term.op() == Term.Op.SUM_OF
                  ? Math.addExact(total, value)
                  : isFirst ? value : Math.min(total, value);
          isFirst = false;
        }
      }
      assign(bound, outer);
      return total;
    }

    private void assign(Node[] bound, long[] values) {
      for (int i = 0; i < bound.length; i++) {
        set(requireNonNull(bound[i].own), values[i]);
      }
    }
  }
}
