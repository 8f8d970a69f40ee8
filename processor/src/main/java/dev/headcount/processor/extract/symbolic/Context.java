package dev.headcount.processor.extract.symbolic;

import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the running code is part of, which decides what it may do.
 *
 * @param self the process whose {@code forEach} step or initializer is running
 * @param queries the names of the queries and history operators around the code, outermost first
 * @param bound the domains of those queries
 */
public record Context(
    Mode mode, Value.@Nullable Member self, List<String> queries, List<Term> bound) {
  /** The kind of member at the root of the call stack. */
  public enum Mode {
    CONSTANT("the initializer of a constant"),
    PROTOCOL_INITIALIZER("an initializer"),
    PROCESS_INITIALIZER("an initializer"),
    SET_UP("an @Initial"),
    TRANSITION("a transition"),
    INITIAL("an @Initial"),
    COUNTER("a @Counter"),
    PROPERTY("a property"),
    LIVENESS("a property");

    public final String description;

    Mode(String description) {
      this.description = description;
    }
  }

  public static Context of(Mode mode) {
    return new Context(mode, null, List.of(), List.of());
  }

  public Context asProcess(Value.Member process) {
    return new Context(mode, process, queries, bound);
  }

  public Context inside(String query, List<Term> domains) {
    return new Context(
        mode,
        self,
        Stream.concat(queries.stream(), Stream.of(query)).toList(),
        Stream.concat(bound.stream(), domains.stream()).toList());
  }

  public boolean isProperty() {
    return mode == Mode.PROPERTY || mode == Mode.LIVENESS;
  }

  public boolean isInitializer() {
    return mode == Mode.PROTOCOL_INITIALIZER || mode == Mode.PROCESS_INITIALIZER;
  }

  /** Refuses an effect or a choice where the code must only compute a value. */
  public void requireEffects(String what) {
    if (!queries.isEmpty()
        || !(isInitializer() || mode == Mode.SET_UP || mode == Mode.TRANSITION)) {
      String where =
          queries.isEmpty() ? mode.description : "the test of " + queries.get(queries.size() - 1);
      throw new Refusal(
          Tag.EFFECT,
          what
              + " is not allowed in "
              + where
              + ", which must only compute a value. Move it into a @Transition, outside any test.");
    }
  }
}
