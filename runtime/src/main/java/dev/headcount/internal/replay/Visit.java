package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A state of the bytecode, with one way to it. A failed {@code assert} leaves the state as it was.
 */
public final class Visit {
  private final Layout layout;
  private final @Nullable Visit parent;
  private final @Nullable Action method;
  private final List<Chosen> made;
  private final int[] state;
  private final boolean failsAssertion;
  private final int steps;

  /** Kept here by the {@link TermEvaluator} that first needs them. */
  long @Nullable [] ghosts;

  Visit(
      Layout layout,
      @Nullable Visit parent,
      @Nullable Action method,
      List<Chosen> made,
      int[] state,
      boolean failsAssertion) {
    this.layout = layout;
    this.parent = parent;
    this.method = method;
    this.made = made;
    this.state = state;
    this.failsAssertion = failsAssertion;
    this.steps = parent == null ? 0 : parent.steps + 1;
  }

  public Layout layout() {
    return layout;
  }

  public Dimensions dimensions() {
    return layout.dimensions();
  }

  /** The state before, or null for a first state. */
  public @Nullable Visit parent() {
    return parent;
  }

  /** The name of the transition that led here, {@link Run#START} or {@link Run#STUTTER}. */
  public String transition() {
    return method != null ? method.name() : parent == null ? Run.START : Run.STUTTER;
  }

  /** The first process among the transition's arguments, or {@link Layout#PROTOCOL}. */
  public int actor() {
    int index = method == null ? -1 : Enabledness.firstProcessParameter(method);
    return index < 0 ? Layout.PROTOCOL : (int) made.get(index).value();
  }

  /** Whether the step that led here changed a field. */
  public boolean isChanged() {
    return parent != null && !Arrays.equals(parent.state, state);
  }

  /** The same state, one step later. */
  public Visit stutter() {
    return new Visit(layout, this, null, List.of(), state, false);
  }

  List<Chosen> made() {
    return made;
  }

  /** The step from the state before, or the initializers. */
  public Run.Move move() {
    List<String> arguments = new ArrayList<>();
    List<Run.Pick> picks = new ArrayList<>();
    for (Chosen chosen : made) {
      if (chosen.process() == Chooser.ARGUMENT) {
        Action action = method == null ? layout.spec().start().get(0) : method;
        arguments.add(
            Signature.text(action.parameters().get(arguments.size()).type(), chosen.value()));
      } else {
        picks.add(new Run.Pick(chosen.process(), Run.Pick.UNLABELLED, chosen.value(), ""));
      }
    }
    return new Run.Move(transition(), arguments, picks, null);
  }

  /** In this visit's layout. It must not be changed. */
  public int[] state() {
    return state;
  }

  /** The value of a field with one leaf. */
  public long value(int owner, String field) {
    return layout.leaves(state, layout.cell(owner, field))[0];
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
  public Run run(String property) {
    return new Run(
        layout.spec().className(),
        property,
        dimensions().sizes(),
        dimensions().parameters(),
        path().stream().map(Visit::move).toList());
  }
}
