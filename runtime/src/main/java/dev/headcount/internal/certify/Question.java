package dev.headcount.internal.certify;

import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Problem;
import java.util.List;

/**
 * What a proof must answer.
 *
 * @param spec the specification, without the fields that do not matter
 * @param properties those whose goals are sought
 * @param lemmas the invariants, each with a certificate of its own, that the problem assumes
 * @param problem the question on a counter system
 */
public record Question(
    Specification spec, List<String> properties, List<String> lemmas, Problem problem) {}
