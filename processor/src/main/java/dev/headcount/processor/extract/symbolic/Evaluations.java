package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Clause;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What the interpreter has evaluated in one method, as a tree, from which failures are explained.
 */
public final class Evaluations {
  /** Past so many, a failure names no culprit. */
  private static final int MOST_NODES = 20_000;

  /** What a node stands for. */
  public enum Kind {
    EXPRESSION,
    /** An {@code if}, an {@code assert} or a {@code return}. */
    STATEMENT,
    ITERATION,
    /** One run of a query's lambda. */
    ELEMENT
  }

  /**
   * One evaluation. An iteration's value is that of its variable, and an element's is the element.
   */
  public static final class Node {
    final Kind kind;
    final TreePath path;
    final List<Node> children = new ArrayList<>();
    String name = "";
    List<Term> conditions;
    List<Term> domains = List.of();
    Value value = Value.Absent.VOID;

    private Node(Kind kind, TreePath path, List<Term> conditions) {
      this.kind = kind;
      this.path = path;
      this.conditions = conditions;
    }

    public void show(String variable, Value shown) {
      name = variable;
      value = shown;
    }

    /** Notes which elements this stands for, and when one of them decides its query. */
    public void decides(Source source) {
      domains = source.domains();
      conditions = List.of(source.condition());
    }
  }

  private final Interpreter in;
  private final Deque<Node> open = new ArrayDeque<>();
  private final List<Node> roots = new ArrayList<>();
  private int size;

  Evaluations(Interpreter in) {
    this.in = in;
  }

  void clear() {
    roots.clear();
    size = 0;
  }

  /** Runs something, with what it evaluates below a new node. */
  public <T> T record(Kind kind, TreePath path, Function<Node, T> work) {
    Node node = new Node(kind, path, in.isLive() ? in.live().path() : List.of(FALSE));
    if (++size <= MOST_NODES) {
      (open.isEmpty() ? roots : open.getLast().children).add(node);
    }
    open.addLast(node);
    try {
      return work.apply(node);
    } finally {
      open.removeLast();
    }
  }

  /** Runs something that speaks of other states, and so explains nothing about this one. */
  public <T> T unrecorded(TreePath path, Supplier<T> work) {
    open.addLast(new Node(Kind.EXPRESSION, path, List.of()));
    try {
      return work.get();
    } finally {
      open.removeLast();
    }
  }

  /** The method that was read last. */
  public Clause ofMethod() {
    return new Clause(
        Clause.Kind.COMPOUND,
        "",
        TRUE,
        List.of(),
        List.of(),
        size > MOST_NODES ? List.of() : new Clauses(in.program).ofBody(roots));
  }

  /** What leads to an exception here. */
  Clause ofFailure() {
    return new Clauses(in.program).ofFailure(List.copyOf(open));
  }
}
