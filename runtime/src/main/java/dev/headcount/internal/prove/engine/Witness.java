package dev.headcount.internal.prove.engine;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Trace;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A path to a bad state.
 *
 * @param instance the processes that the problem names, or null if it is a counter system
 * @param fewestProcesses whether it is known that no path has fewer processes
 * @param fewestSteps whether it is known that none with as many processes is shorter
 */
public record Witness(
    Problem problem,
    @Nullable Instance instance,
    Trace trace,
    boolean fewestProcesses,
    boolean fewestSteps) {
  /** The size of each group. */
  public Map<String, Integer> sizes(Specification spec) {
    Rewriter first = Trace.valuation(trace.start(), Map.of());
    Map<String, Integer> sizes = new LinkedHashMap<>();
    spec.roles()
        .forEach(role -> sizes.put(role.name(), Math.toIntExact(first.valueOf(role.size()))));
    return sizes;
  }

  /** The value of each parameter. */
  public Map<String, Long> parameters(Specification spec) {
    Rewriter first = Trace.valuation(trace.start(), Map.of());
    Map<String, Long> values = new LinkedHashMap<>();
    spec.fields(Field.Kind.PARAMETER)
        .forEach(parameter -> values.put(parameter.name(), first.valueOf(parameter.variable())));
    return values;
  }

  public long processes(Specification spec) {
    return Trace.valuation(trace.start(), Map.of()).valueOf(Arithmetic.sum(spec.sizes()));
  }

  public int steps() {
    return trace.moves().size();
  }

  public Witness knowing(boolean leastProcesses, boolean leastSteps) {
    return new Witness(problem, instance, trace, leastProcesses, leastSteps);
  }
}
