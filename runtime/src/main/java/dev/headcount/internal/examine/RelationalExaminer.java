package dev.headcount.internal.examine;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.nio.IntBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Holds the proofs on one relational specification against one sample of its bytecode. One thread
 * at a time.
 */
final class RelationalExaminer {
  /** For the steps, which all proofs share. A unit is one node of a formula, evaluated once. */
  private static final long WORK_FOR_STEPS = 800_000;

  private static final long WORK_FOR_EACH_PROOF = 400_000;
  private static final int COST_OF_A_STEP = 300;
  private static final int COST_OF_A_STATE = 50;

  private final RelationalSpec spec;
  private final Sample sample;
  private final TermEvaluator evaluator;
  private final List<Visit> visits;
  private int steps = -1;

  RelationalExaminer(RelationalSpec spec, Sample sample) {
    this.spec = spec;
    this.sample = sample;
    this.evaluator = new TermEvaluator(spec);
    this.visits = Turns.of(sample.visits());
  }

  /**
   * The sample must not reach the goal of any of the properties.
   *
   * @throws Difference if the code does what the proof leaves out
   */
  Examination.Agreed examine(List<String> properties, Term invariant, Budget budget) {
    steps = steps < 0 ? checkSteps(budget) : steps;
    return new Examination.Agreed(
        sample.states(), checkStates(properties, invariant, budget), steps, sample.mostProcesses());
  }

  private int checkSteps(Budget budget) {
    ActionCheck actions = new ActionCheck(spec, evaluator);
    long end = evaluator.work() + WORK_FOR_STEPS;
    Set<List<Object>> checked = new HashSet<>();
    for (Visit visit : visits) {
      if (evaluator.work() + (long) COST_OF_A_STEP * checked.size() > end) {
        break;
      }
      budget.check();
      Visit parent = visit.parent();
      if (checked.add(List.of(key(parent == null ? visit : parent), visit.move()))) {
        try {
          actions.check(visit);
        } catch (ArithmeticException e) {
          throw Difference.pastLong(visit);
        }
      }
    }
    return checked.size();
  }

  /** A state that was seen before is evaluated again if it may have another past. */
  private int checkStates(List<String> properties, Term invariant, Budget budget) {
    List<Property> tested =
        properties.stream()
            .map(spec::property)
            .filter(property -> property.kind() != Property.Kind.ASSERTIONS)
            .toList();
    long end = evaluator.work() + WORK_FOR_EACH_PROOF;
    Set<Object> checked = new HashSet<>();
    for (Visit visit : visits) {
      if (evaluator.work() + (long) COST_OF_A_STATE * checked.size() > end) {
        break;
      }
      budget.check();
      if (!visit.failsAssertion() && (checked.add(key(visit)) || !spec.ghosts().isEmpty())) {
        try {
          checkState(visit, tested, invariant);
        } catch (ArithmeticException e) {
          throw Difference.pastLong(visit);
        }
      }
    }
    return checked.size();
  }

  private void checkState(Visit visit, List<Property> properties, Term invariant) {
    evaluator.load(visit);
    for (Property property : properties) {
      if (evaluator.holds(property.target())) {
        throw new Difference(
            "the method " + property.name() + " and the formula that was read for it disagree.",
            visit);
      }
    }
    if (!evaluator.holds(invariant)) {
      throw new Difference(
          "the certified invariant is false in a state that the code reaches.", visit);
    }
  }

  private static Object key(Visit visit) {
    return List.of(visit.layout(), IntBuffer.wrap(visit.state()));
  }
}
