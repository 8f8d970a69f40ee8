package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic state on a set of paths.
 *
 * @param path the conditions that select these paths, outermost first
 * @param written the fields that the current {@code forEach} step may have written
 */
public record State(
    List<Term> path,
    Map<Element, Value> locals,
    Map<Slot, Value> heap,
    Set<VariableElement> written) {
  public static final State EMPTY = new State(List.of(), Map.of(), Map.of(), Set.of());

  /** One field of one object, or of all members of a group. */
  public record Slot(Value object, VariableElement field) {}

  public Term condition() {
    return and(path);
  }

  State given(Term condition) {
    return withPath(Stream.concat(path.stream(), Stream.of(condition)).toList());
  }

  State withPath(List<Term> newPath) {
    return new State(newPath, locals, heap, written);
  }

  State withLocals(Map<Element, Value> newLocals) {
    return new State(path, newLocals, heap, written);
  }

  State withLocal(Element local, @Nullable Value value) {
    Map<Element, Value> changed = new HashMap<>(locals);
    changed.compute(local, (key, old) -> value);
    return withLocals(changed);
  }

  public State withField(Value object, VariableElement field, Value value) {
    Map<Slot, Value> changed = new HashMap<>(heap);
    changed.put(new Slot(object, field), value);
    return new State(path, locals, changed, written);
  }

  State withWritten(VariableElement field) {
    Set<VariableElement> more = new HashSet<>(written);
    more.add(field);
    return new State(path, locals, heap, more);
  }

  public Value field(Value object, VariableElement field) {
    return heap.getOrDefault(new Slot(object, field), Value.Absent.UNSET);
  }

  /** What tells this state's paths from those of another, which are disjoint from them. */
  Term apartFrom(State other) {
    return and(path.subList(commonPath(other), path.size()));
  }

  private int commonPath(State other) {
    int common = 0;
    while (common < Math.min(path.size(), other.path.size())
        && path.get(common) == other.path.get(common)) {
      common++;
    }
    return common;
  }

  /** The state on the paths of both. */
  State join(State other) {
    Term here = apartFrom(other);
    State shared =
        withPath(path.subList(0, commonPath(other))).given(or(other.apartFrom(this), here));
    Set<VariableElement> eitherWritten = new HashSet<>(written);
    eitherWritten.addAll(other.written);
    return new State(
        shared.path,
        join(here, locals, other.locals),
        join(here, heapBeside(other), other.heapBeside(this)),
        eitherWritten);
  }

  /** The heap, with the members' fields that have a value only in another state as unset. */
  private Map<Slot, Value> heapBeside(State other) {
    if (heap.keySet().containsAll(other.heap.keySet())) {
      return heap;
    }
    Map<Slot, Value> all = new HashMap<>(heap);
    other.heap.keySet().stream()
        .filter(slot -> slot.object() instanceof Value.GroupRef)
        .forEach(slot -> all.putIfAbsent(slot, Value.Absent.UNSET));
    return all;
  }

  /** A key on one side only is a local that Java lets nobody read on the other. */
  private static <K> Map<K, Value> join(Term here, Map<K, Value> ours, Map<K, Value> theirs) {
    if (ours == theirs) {
      return ours;
    }
    Map<K, Value> joined = new HashMap<>(theirs);
    ours.forEach(
        (key, value) ->
            joined.merge(
                key,
                value,
                (their, our) ->
                    key instanceof Slot slot && slot.object() instanceof Value.GroupRef group
                        ? Joins.byOwner(group.self, here, our, their)
                        : Value.join(here, our, their)));
    return joined;
  }
}
