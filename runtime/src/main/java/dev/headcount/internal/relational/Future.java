package dev.headcount.internal.relational;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Site;
import java.util.List;

/**
 * One use of {@code always} or {@code eventually}. A formula applies its function to the processes
 * that its lambda captures, as it does a {@link Ghost}'s. The value is that of the rest of the run,
 * so it is no part of the state.
 *
 * @param sorts the group of each parameter
 * @param body a formula on the parameters, a state, and earlier futures
 * @param site the call
 */
public record Future(
    StateFunction function, List<String> sorts, boolean isAlways, Term body, Site site) {}
