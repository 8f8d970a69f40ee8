package dev.headcount.internal.logic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Evaluates first-order terms on many states, fast. A variable that is not part of the state is
 * chosen when it is first read, so {@link #nextChoices} enumerates only the choices that matter on
 * each path. One thread only.
 */
public final class Evaluator {
  private final Map<Term, Integer> slots = new HashMap<>();
  private final Map<Term, Node> nodes = new HashMap<>();
  private final List<Node> chosen = new ArrayList<>();
  private long[] state = {};
  private long stamp;

  public Evaluator(List<Term> stateVariables) {
    stateVariables.forEach(variable -> slots.put(variable, slots.size()));
  }

  /**
   * Prepares a term. {@link #nextChoices} comes to an end only if its variables outside the state
   * have finite ranges.
   */
  public Node compile(Term term) {
    Node node = nodes.get(term);
    if (node == null) {
      node = new Node(term, term.args().stream().map(this::compile).toArray(Node[]::new));
      nodes.put(term, node);
    }
    return node;
  }

  /** Moves to a state, with no choice made yet. */
  public void load(long[] values) {
    state = values;
    chosen.forEach(node -> node.isChosen = false);
    chosen.clear();
    stamp++;
  }

  /** Moves on to the next combination of the choices that were read; false if there is none. */
  public boolean nextChoices() {
    stamp++;
    while (!chosen.isEmpty()) {
      Node last = chosen.get(chosen.size() - 1);
      if (last.result < last.term.max()) {
        last.result++;
        return true;
      }
      last.isChosen = false;
      chosen.remove(chosen.size() - 1);
    }
    return false;
  }

  /** The choices that were read, with their values. */
  public Map<Term, Long> choices() {
    Map<Term, Long> values = new HashMap<>();
    chosen.forEach(node -> values.put(node.term, node.result));
    return values;
  }

  /** A prepared term. */
  public final class Node {
    private final Term term;
    private final Node[] args;
    private final int slot;
    private long result;
    private long resultStamp = -1;
    private boolean isChosen;

    private Node(Term term, Node[] args) {
      this.term = term;
      this.args = args;
      this.slot = slots.getOrDefault(term, -1);
    }

    /** The value in the current state; a boolean is 0 or 1. */
    public long value() {
      if (slot >= 0) {
        return state[slot];
      }
      if (resultStamp != stamp) {
        result = compute();
        resultStamp = stamp;
      }
      return result;
    }

    private long compute() {
      return switch (term.op()) {
        case LITERAL -> term.value();
        case VARIABLE -> choice();
        case DIV -> Math.floorDiv(args[0].value(), term.value());
        case ITE -> args[args[0].value() == 1 ? 1 : 2].value();
        case SUM -> sum();
        case AT_LEAST -> args[0].value() >= term.value() ? 1 : 0;
        case EQUAL -> args[0].value() == term.value() ? 1 : 0;
        case NOT -> 1 - args[0].value();
        case AND -> someArgIs(0) ? 0 : 1;
        case OR -> someArgIs(1) ? 1 : 0;
        case IDENTICAL -> args[0].value() == args[1].value() ? 1 : 0;
        case FIELD, COUNT, SAME, APPLY, MEMBER, EXISTS, SUM_OF, LEAST_OF ->
            throw new IllegalStateException("Not plain arithmetic: " + term);
      };
    }

    private long choice() {
      if (isChosen) {
        return result;
      }
      isChosen = true;
      chosen.add(this);
      return term.min() == Term.NO_MIN ? Math.min(0, term.max()) : term.min();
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
  }
}
