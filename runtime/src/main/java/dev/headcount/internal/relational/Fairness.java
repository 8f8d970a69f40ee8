package dev.headcount.internal.relational;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code @Fair} says of one method.
 *
 * @param method the name of its actions
 * @param process a variable for its first process parameter, if it has one
 * @param sorts the groups that this parameter takes its processes from
 * @param enabled a formula on the state and that process, which implies that the method can
 *     complete with a change
 * @param isExact whether the converse holds too
 * @param changes for each of its actions, a formula on the state, the arguments and the choices,
 *     which holds if the action changes a field
 */
public record Fairness(
    String method,
    boolean isStrong,
    @Nullable Term process,
    List<String> sorts,
    Term enabled,
    boolean isExact,
    List<Term> changes) {
  /** {@link #enabled}, for a member of one of the groups. */
  public Term enabledFor(Term member) {
    return FirstOrder.substituting(Map.of(requireNonNull(process), member)).apply(enabled);
  }
}
