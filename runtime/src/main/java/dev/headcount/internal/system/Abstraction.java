package dev.headcount.internal.system;

import java.util.List;

/**
 * The projection onto the counters that a model declares.
 *
 * @param states the local states that it projects: every combination of the fields, unless there
 *     are too many
 * @param fine the system with a counter for each of those
 * @param counters the declared counters, then the further counts that properties use
 */
public record Abstraction(
    List<LocalState> states,
    TransitionSystem fine,
    List<Counter> counters,
    TransitionSystem projected) {}
