package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.TransitionSystem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a certificate establishes, in the terms that the solver saw.
 *
 * @param properties those that it proves or assumes
 * @param instance the processes that the system names, or null if it is a counter system
 * @param invariant true in every state that the problem reaches; a state equation has none to show
 */
public record Claim(
    List<String> properties,
    TransitionSystem system,
    @Nullable Instance instance,
    Problem problem,
    Term invariant) {}
