package dev.headcount.processor.extract.library;

import com.sun.source.util.TreePath;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.ExecutableElement;

/** All methods whose meaning is built in. */
public final class Library {
  private final HistoryOperators history;
  private final FutureOperators future;
  private final Deadlock deadlock;
  private final List<Meanings> tables;
  private final Map<ExecutableElement, Optional<Function<Invocation, Value>>> meanings =
      new HashMap<>();

  public Library(Interpreter in, UserCode code) {
    this.history = new HistoryOperators(in, code);
    this.future = new FutureOperators(in, code);
    this.deadlock = new Deadlock(in);
    this.tables =
        List.of(
            new ChoiceMethods(in),
            history,
            future,
            deadlock,
            new GroupMethods(in, code),
            new CollectionFactories(in, code),
            new ArraysMethods(in, code),
            new SetMethods(in, code),
            new MapMethods(in, code),
            new StreamMethods(in, code),
            new OptionalMethods(in, code),
            new RecordMethods(in, code),
            new BoxMethods(in),
            new ConsoleMethods(in, code),
            new ObjectsMethods(in),
            new MathMethods(),
            new EnumMethods(in, code),
            new ObjectMethods(in));
  }

  public boolean knows(ExecutableElement method) {
    return meaningOf(method).isPresent();
  }

  /** The result of a method that is known. */
  public Value call(Invocation call) {
    return meaningOf(call.method()).orElseThrow().apply(call);
  }

  private Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method) {
    return meanings.computeIfAbsent(
        method, key -> tables.stream().flatMap(table -> table.meaningOf(key).stream()).findFirst());
  }

  /** The ghost variables for the history operators so far. Each comes after those that it reads. */
  public List<Ghost> ghosts() {
    return history.ghosts();
  }

  /** The futures so far, likewise, each with its call. */
  public Map<Future, TreePath> futures() {
    return future.futures();
  }

  public void setTransitions(List<Action> transitions, Set<String> dependOnOrder) {
    deadlock.setTransitions(transitions, dependOnOrder);
  }
}
