package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Any state of any of some small instances, and a step from it or none, in a solver. It gives the
 * meaning of terms at both ends. One thread only.
 */
public final class AnyStep {

  private record Instance(Term isChosen, FreeState before, Successor after, Encoding encoding) {}

  private final List<Instance> instances = new ArrayList<>();
  private final Map<Term, SymbolicPath> starts = new HashMap<>();

  /**
   * There must be a universe, and each must have a state. Before the step, a set with numbers has
   * at most so many elements.
   */
  public AnyStep(
      RelationalSpec spec,
      List<Action> actions,
      List<Universe> universes,
      int elements,
      Solver solver) {
    Signature signature = new Signature(spec);
    Term which = Term.variable("instance", 0, universes.size() - 1L);
    for (Universe universe : universes) {
      Encoding encoding = new Encoding(signature, universe, solver);
      FreeState before = new FreeState(encoding, elements);
      List<Firing> firings =
          actions.stream().map(action -> new Firing(encoding, before, action, null)).toList();
      instances.add(
          new Instance(
              which.is(instances.size()),
              before,
              new Successor(encoding, before, firings),
              encoding));
    }
  }

  public Term before(Term term) {
    return inChosen(instance -> instance.before().grounding.of(term));
  }

  public Term after(Term term) {
    return inChosen(instance -> instance.after().grounding.of(term));
  }

  /** That the instance has a first state, which has nothing to do with the step. */
  public Term starts() {
    return inChosen(
        instance -> start(instance).starts(instance.encoding().universe.spec().initials()));
  }

  /** A term in that state. */
  public Term atStart(Term term) {
    return inChosen(instance -> start(instance).first().of(term));
  }

  private SymbolicPath start(Instance instance) {
    return starts.computeIfAbsent(
        instance.isChosen(), key -> new SymbolicPath(instance.encoding()));
  }

  /** That an action is taken, and its formula holds of the state before and of its inputs. */
  public Term takes(Function<Action, Term> condition) {
    return inChosen(
        instance ->
            or(
                instance.after().firings.stream()
                    .map(
                        firing ->
                            and(
                                firing.isTaken,
                                firing.grounding.of(condition.apply(firing.action))))
                    .toList()));
  }

  private Term inChosen(Function<Instance, Term> meaning) {
    Term result = meaning.apply(instances.get(0));
    for (Instance instance : instances.subList(1, instances.size())) {
      result = ite(instance.isChosen(), meaning.apply(instance), result);
    }
    return result;
  }
}
