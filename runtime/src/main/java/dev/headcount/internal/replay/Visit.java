package dev.headcount.internal.replay;

import dev.headcount.internal.spec.Specification;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A state of the bytecode, with one way to it. A failed {@code assert} leaves the state as it was.
 */
public final class Visit {
  private final Dimensions dimensions;
  private final @Nullable Visit parent;
  private final Run.Move move;
  private final int[] state;
  private final boolean failsAssertion;
  private final int steps;

  Visit(
      Dimensions dimensions,
      @Nullable Visit parent,
      Run.Move move,
      int[] state,
      boolean failsAssertion) {
    this.dimensions = dimensions;
    this.parent = parent;
    this.move = move;
    this.state = state;
    this.failsAssertion = failsAssertion;
    this.steps = parent == null ? 0 : parent.steps + 1;
  }

  public Dimensions dimensions() {
    return dimensions;
  }

  /** The state before, or null for a first state. */
  public @Nullable Visit parent() {
    return parent;
  }

  /** The step from the state before, or the initializers. */
  public Run.Move move() {
    return move;
  }

  /** In the layout of a {@link Machine}. */
  public int[] state() {
    return state;
  }

  public boolean failsAssertion() {
    return failsAssertion;
  }

  public int steps() {
    return steps;
  }

  /** The visits from a first state to this one. */
  public List<Visit> path() {
    Visit[] path = new Visit[steps + 1];
    for (Visit visit = this; visit != null; visit = visit.parent) {
      path[visit.steps] = visit;
    }
    return Arrays.asList(path);
  }

  /** The states from the first to this one. They are gathered only if one is asked for. */
  List<int[]> states() {
    return new AbstractList<>() {
      private @Nullable List<Visit> path;

      @Override
      public int size() {
        return steps + 1;
      }

      @Override
      public int[] get(int step) {
        path = path == null ? path() : path;
        return path.get(step).state;
      }
    };
  }

  /** The way here, as a run for a property. */
  public Run run(Specification spec, String property) {
    return new Run(
        spec.className(),
        property,
        dimensions.sizes(),
        dimensions.parameters(),
        path().stream().map(Visit::move).toList());
  }
}
