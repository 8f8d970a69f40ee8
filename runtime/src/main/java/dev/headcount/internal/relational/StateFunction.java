package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * One function or relation of the state. With no parameters, it is a plain variable.
 *
 * @param symbol the variable that stands for it, with the sort and range of its values
 * @param parameters a variable for each argument: first the process that owns it, if any, and then
 *     the leaves of an element or a key
 */
public record StateFunction(Term symbol, List<Term> parameters) {
  public Term at(List<Term> arguments) {
    return FirstOrder.apply(symbol, arguments);
  }

  /** Its value at its own parameters. */
  public Term atParameters() {
    return at(parameters);
  }

  /** Whether it has finitely many arguments once the sizes are fixed. */
  public boolean hasFiniteDomain() {
    return parameters.stream().noneMatch(parameter -> parameter.min() == Term.NO_MIN);
  }
}
