package dev.headcount.internal.solver;

import com.microsoft.z3.Global;
import dev.headcount.internal.logic.DeepStack;
import org.jspecify.annotations.Nullable;

/** Loads Z3's native library once, when it is first needed. */
public final class Z3Library {
  /** Z3 gives up on a query once it holds this much, which keeps a check inside 2 GB. */
  private static final int MOST_MEGABYTES = 900;

  private static boolean tried;
  private static @Nullable String failure;

  private Z3Library() {}

  /** Starts loading in the background, for a caller that has other work first. */
  public static void preload() {
    DeepStack.thread("z3-loader", Z3Library::attempt).start();
  }

  /** Loads the library, or says in one sentence why it cannot. */
  public static synchronized void load() {
    attempt();
    if (failure != null) {
      throw new Undecided(failure);
    }
  }

  private static synchronized void attempt() {
    if (tried) {
      return;
    }
    tried = true;
    try {
      Global.setParameter("memory_high_watermark_mb", String.valueOf(MOST_MEGABYTES));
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
  }
}
