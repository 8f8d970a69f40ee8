package dev.headcount.internal.prove;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.equation.StateEquationSolving;
import dev.headcount.internal.prove.explicit.SmallInstances;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.predicates.ClauseLearning;
import dev.headcount.internal.prove.predicates.PartitionedEquations;
import dev.headcount.internal.prove.predicates.PredicateAbstraction;
import dev.headcount.internal.prove.reuse.EarlierProofs;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Races the engines that apply to a task. The first finding that stands up to its check wins, and
 * the other engines are stopped.
 */
public final class Portfolio {
  private static final int AT_ONCE = 2;
  private static final Duration HEAD_START = Duration.ofMillis(400);

  /** How long an engine waits for a free core before it starts anyway. */
  private static final Duration PATIENCE = Duration.ofMillis(2_500);

  private static final Duration POLL = Duration.ofMillis(20);

  private final List<Engine> engines;
  private final boolean goesBeyondCounters;

  /** Just these engines, in the order in which they start. */
  public Portfolio(List<Engine> engines) {
    this(engines, false);
  }

  private Portfolio(List<Engine> engines, boolean goesBeyondCounters) {
    this.engines = engines;
    this.goesBeyondCounters = goesBeyondCounters;
  }

  /** Whether induction and the searches of the relational specification run beside the engines. */
  public boolean goesBeyondCounters() {
    return goesBeyondCounters;
  }

  public static Portfolio standard() {
    return new Portfolio(
        List.of(
            new EarlierProofs(),
            new StateEquationSolving(),
            new SmallInstances(),
            new ViewLearning(),
            new PredicateAbstraction(),
            new Unrolling(),
            new PartitionedEquations(),
            new ClauseLearning(),
            new Spacer()),
        true);
  }

  /** Just the engines on counters whose proofs are invariants. */
  public Portfolio ofInvariants() {
    return new Portfolio(
        engines.stream().filter(engine -> !(engine instanceof StateEquationSolving)).toList());
  }

  public Decision decide(Task task, Budget budget) {
    Deque<Engine> waiting = new ArrayDeque<>(engines);
    BlockingQueue<Decision> results = new LinkedBlockingQueue<>();
    List<String> causes = new ArrayList<>();
    Budget race = budget.part(budget.remaining());
    Budget headStart = race.part(Duration.ZERO);
    Budget patience = headStart;
    int running = 0;
    try {
      while (!race.isSpent() && (running > 0 || !waiting.isEmpty())) {
        if (!waiting.isEmpty()
            && (running == 0 || (running < AT_ONCE && headStart.isSpent()) || patience.isSpent())) {
          Engine engine = waiting.remove();
          if (engine.applies(task)) {
            DeepStack.thread("engine", () -> results.add(attempt(engine, task, race))).start();
            running++;
            headStart = race.part(engine.isQuick() ? HEAD_START : Duration.ZERO);
            patience = race.part(PATIENCE, 8);
          }
          continue;
        }
        Decision result = results.poll(POLL.toMillis(), TimeUnit.MILLISECONDS);
        if (result instanceof Decision.Open open) {
          running--;
          causes.addAll(open.causes());
        } else if (result != null) {
          return result;
        }
      }
      return new Decision.Open(race.isSpent(), causes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Undecided("interrupted");
    } finally {
      race.cancel();
    }
  }

  private static Decision attempt(Engine engine, Task task, Budget budget) {
    try {
      return verify(engine, engine.run(task, budget), task, budget);
    } catch (Undecided | Certificate.Refused e) {
      return new Decision.Open(
          budget.isSpent(),
          budget.isSpent() ? List.of() : List.of(engine.name() + ": " + e.getMessage()));
    } catch (RuntimeException
        | StackOverflowError
        | OutOfMemoryError
        | LinkageError
        | AssertionError e) {
      return new Decision.Open(
          false,
          List.of(
              engine.name()
                  + " failed: "
                  + e
                  + Stream.of(e.getStackTrace())
                      .limit(3)
                      .map(frame -> " at " + frame)
                      .collect(joining())));
    }
  }

  private static Decision verify(Engine engine, Finding finding, Task task, Budget budget) {
    if (finding instanceof Finding.Unsafe unsafe) {
      Witness witness = unsafe.witness();
      if (witness
              .trace()
              .statesIn(witness.instance() == null ? task.problem() : witness.problem())
              .isEmpty()
          || witness.processes(task.spec()) > task.mostProcesses()) {
        throw new Undecided("its path was refused: it does not lead to a bad state");
      }
      return new Decision.Reached(engine.name(), witness);
    }
    if (task.isBounded()) {
      return new Decision.NoneThatSmall();
    }
    if (!(finding instanceof Finding.Safe safe)) {
      throw new Undecided("a search of some sizes is no proof");
    }
    Certificate certificate = Certificate.check(task.question(), safe.proof(), budget);
    if (task.question().lemmas().isEmpty() && !task.knownFacts().proofs().contains(safe.proof())) {
      task.knownFacts().proofs().add(safe.proof());
    }
    return new Decision.Proved(engine.name(), certificate);
  }
}
