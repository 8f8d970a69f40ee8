package dev.headcount.internal.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Shutdown;
import dev.headcount.internal.solver.Undecided;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs a check on a thread of its own, reports its progress, and answers for it if it fails or
 * overstays.
 */
final class Supervisor<T> {
  private static final Duration GRACE = Duration.ofSeconds(1);
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(5);

  private final Budget budget;
  private final Consumer<String> progress;
  private volatile String stage = "starting";

  Supervisor(Budget budget, Consumer<String> progress) {
    this.budget = budget;
    this.progress = progress;
  }

  /** Names what the check does now. */
  void enter(String newStage) {
    stage = newStage;
  }

  /**
   * The work's result, or what the second function makes of the cause of its having none. Work that
   * an interrupt or the JVM's exit cuts short says nothing of the model, so it gets neither.
   */
  T run(Function<Budget, T> work, Function<String, T> without) {
    T result = await(work, without);
    Shutdown.giveWay();
    return result;
  }

  private T await(Function<Budget, T> work, Function<String, T> without) {

    Budget patience = Budget.of(budget.remaining().plus(GRACE));
    FutureTask<T> task = new FutureTask<>(() -> work.apply(budget));
    DeepStack.thread("check", task).start();
    try {
      for (int interval = 1; !patience.isSpent(); interval++) {
        try {
          return task.get(
              patience.part(PROGRESS_INTERVAL).remaining().toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
          if (!budget.isSpent()) {
            progress.accept(PROGRESS_INTERVAL.toSeconds() * interval + " s: " + stage);
          }
        }
      }
      return without.apply(Undecided.OUT_OF_TIME);
    } catch (ExecutionException e) {
      return without.apply(describe(requireNonNull(e.getCause())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The check was interrupted", e);
    } finally {
      budget.cancel();
    }
  }

  /** The cause of having no answer, for work that ended so. */
  static String describe(Throwable failure) {
    if (failure instanceof Undecided undecided) {
      return undecided.reason();
    }
    if (failure instanceof ReplayMismatch mismatch) {
      return "a run was found, but the model's bytecode does not follow it"
          + (mismatch.overflows() ? ", since a number overflows there. " : ". ")
          + failure.getMessage();
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return "Headcount failed; please report this with the model.\n"
        + trace.toString().lines().limit(12).collect(joining("\n"));
  }
}
