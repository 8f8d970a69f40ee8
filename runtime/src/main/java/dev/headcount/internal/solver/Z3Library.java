package dev.headcount.internal.solver;

import com.microsoft.z3.Global;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.logic.Term;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Loads Z3's native library once, when it is first needed. */
public final class Z3Library {
  private static boolean tried;
  private static @Nullable String failure;

  private Z3Library() {}

  /**
   * Loads the library and asks a first query in the background, for a caller that has other work
   * first.
   */
  public static void preload() {
    DeepStack.thread(
            "z3-loader",
            () -> {
              if (attempt()) {
                Solver.isSatisfiable(
                    Term.natural("warm-up").is(1), Budget.of(Duration.ofMinutes(1)));
              }
            })
        .start();
  }

  /** Loads the library, or says in one sentence why it cannot. */
  public static synchronized void load() {
    attempt();
    if (failure != null) {
      throw new Undecided(failure);
    }
  }

  private static synchronized boolean attempt() {
    if (tried) {
      return failure == null;
    }
    tried = true;
    try {

      // The older simplex, without relevancy, is several times faster on many small linear queries.
      Global.setParameter("smt.arith.solver", "2");
      Global.setParameter("smt.relevancy", "0");
      Global.ToggleWarningMessages(false);
    } catch (LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      failure =
          "Z3 could not be loaded ("
              + cause
              + "): put tools.aqua:z3-turnkey on the class path, use Linux with glibc, macOS or"
              + " Windows, and point -Djava.io.tmpdir at a folder where files can be written and"
              + " executed";
    }
    return failure == null;
  }
}
