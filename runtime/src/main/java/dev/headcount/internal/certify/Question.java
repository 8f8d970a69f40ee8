package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.TransitionSystem;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a proof must answer.
 *
 * @param spec the specification, without the fields that do not matter
 * @param properties those whose goals are sought
 * @param lemmas the invariants, each with a certificate of its own, that the problem assumes
 * @param system a counter system
 * @param problem the question on it
 */
public record Question(
    Specification spec,
    List<String> properties,
    List<String> lemmas,
    TransitionSystem system,
    Problem problem) {
  /** The claim that an invariant of the counter system answers this. */
  Claim claim(Term invariant) {
    return new Claim(
        Stream.concat(properties.stream(), lemmas.stream()).toList(),
        system,
        null,
        problem,
        invariant);
  }
}
