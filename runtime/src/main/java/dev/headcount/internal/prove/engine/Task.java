package dev.headcount.internal.prove.engine;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;

import dev.headcount.internal.certify.Question;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A question for the engines.
 *
 * @param knownFacts what is shared among the questions on one system
 * @param mostProcesses a bound on the sizes, which the problem's first states already respect
 */
public record Task(
    CompiledModel model, Question question, KnownFacts knownFacts, long mostProcesses) {
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /**
   * The question whether any of these properties' goals can be reached in the system that the facts
   * are about.
   */
  public static Task of(
      CompiledModel model,
      Specification sliced,
      KnownFacts knownFacts,
      List<String> properties,
      List<String> lemmas) {
    return new Task(
        model,
        new Question(
            sliced,
            properties,
            lemmas,
            knownFacts.system(),
            Problem.of(knownFacts.system(), properties, lemmas)),
        knownFacts,
        UNBOUNDED);
  }

  public Problem problem() {
    return question.problem();
  }

  public Specification spec() {
    return question.spec();
  }

  public Term processes() {
    return Arithmetic.sum(spec().sizes());
  }

  /** The variables of the system that count processes. */
  public Set<Term> counters() {
    Set<Term> counters = new LinkedHashSet<>(knownFacts.system().variables());
    spec().scalars().forEach(counters::remove);
    return counters;
  }

  public boolean isBounded() {
    return mostProcesses != UNBOUNDED;
  }

  /**
   * Whether an answer on the specification is an answer to this task. It is not if the task is
   * about a projection, or about other goals.
   */
  public boolean isAboutTheModel() {
    return knownFacts.isExact() && !question.properties().isEmpty();
  }

  public Task withAtMost(long processes) {
    Problem smaller = problem().startingIn(atMost(processes(), number(processes)));
    return new Task(
        model,
        new Question(spec(), question.properties(), question.lemmas(), question.system(), smaller),
        knownFacts,
        processes);
  }

  /** The question on a system whose steps are replaced by ones that allow at least as much. */
  public Task withSteps(UnaryOperator<Step> weaken) {
    TransitionSystem system = knownFacts.system();
    TransitionSystem weaker =
        new TransitionSystem(
            system.variables(),
            system.initial(),
            system.conservation(),
            system.steps().stream().map(weaken).toList(),
            system.monitors(),
            system.goals(),
            system.activation());
    Problem old = problem();
    Problem problem =
        new Problem(
            old.variables(),
            old.initial(),
            old.steps().stream().map(weaken).toList(),
            old.monitors(),
            old.bad(),
            old.known());
    return new Task(
        model,
        new Question(spec(), question.properties(), question.lemmas(), weaker, problem),
        new KnownFacts(weaker, knownFacts.isExact()),
        mostProcesses);
  }
}
