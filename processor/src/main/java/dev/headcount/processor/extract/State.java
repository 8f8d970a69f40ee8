package dev.headcount.processor.extract;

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

/**
 * The symbolic state on a set of paths.
 *
 * @param path the conditions that select these paths, outermost first
 * @param written the fields that the current {@code forEach} step may have written
 */
record State(
    List<Term> path,
    Map<Element, Value> locals,
    Map<Slot, Value> heap,
    Set<VariableElement> written) {
  static final State EMPTY = new State(List.of(), Map.of(), Map.of(), Set.of());

  /** One field of one object. */
  record Slot(Value object, VariableElement field) {}

  Term condition() {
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

  State withLocal(Element local, Value value) {
    return withLocals(with(locals, local, value));
  }

  State withField(Value object, VariableElement field, Value value) {
    return new State(path, locals, with(heap, new Slot(object, field), value), written);
  }

  State withWritten(VariableElement field) {
    Set<VariableElement> more = new HashSet<>(written);
    more.add(field);
    return new State(path, locals, heap, more);
  }

  Value field(Value object, VariableElement field) {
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
        shared.path, join(here, locals, other.locals), join(here, heap, other.heap), eitherWritten);
  }

  /** A key on one side only is a local that Java lets nobody read on the other. */
  private static <K> Map<K, Value> join(Term here, Map<K, Value> ours, Map<K, Value> theirs) {
    if (ours == theirs) {
      return ours;
    }
    Map<K, Value> joined = new HashMap<>(theirs);
    ours.forEach(
        (key, value) -> joined.merge(key, value, (their, our) -> Value.join(here, our, their)));
    return joined;
  }

  private static <K> Map<K, Value> with(Map<K, Value> map, K key, Value value) {
    Map<K, Value> copy = new HashMap<>(map);
    copy.put(key, value);
    return copy;
  }
}
