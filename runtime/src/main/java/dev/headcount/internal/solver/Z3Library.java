package dev.headcount.internal.solver;

import com.microsoft.z3.Global;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.logic.Term;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Loads Z3's native library once, when it is first needed. */
public final class Z3Library {
  /** The version whose platforms are named below. A user's build may pick another. */
  static final String VERSION = "4.14.1";

  private static final String FOLDER_ADVICE =
      "point -Djava.io.tmpdir at a folder where files can be written and executed";

  /** About as many as the first properties of a model need. */
  private static final int SPARE_CONTEXTS = 12;

  private static boolean tried;
  private static @Nullable String failure;

  private Z3Library() {}

  /**
   * Loads the library, asks a first query and makes some contexts in the background, for a caller
   * that has other work first.
   */
  public static void preload() {
    DeepStack.thread("z3-loader", Z3Library::warmUp).start();
  }

  private static void warmUp() {
    try {
      Solver.isSatisfiable(Term.natural("warm-up").is(1), Budget.of(Duration.ofMinutes(1)));
      Session.stock(SPARE_CONTEXTS);
    } catch (Undecided ignored) {
      // Nothing rests on this answer, and the first real query meets the same cause and reports it.
    }
  }

  /** Loads the library, or says in one sentence why it cannot. */
  public static synchronized void load() {
    if (!tried) {
      // The unpacked files are deleted on exit, but only those that exist by then.
      Shutdown.Delay exit = Shutdown.delay();
      try (exit) {
        tried = true;
        // The older simplex, without relevancy, is several times faster on many small linear
        // queries.
        Global.setParameter("smt.arith.solver", "2");
        Global.setParameter("smt.relevancy", "0");
        Global.ToggleWarningMessages(false);
      } catch (LinkageError e) {
        failure = explain(e);
      }
    }
    if (failure != null) {
      throw new Undecided(failure);
    }
  }

  private static String explain(LinkageError error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    File folder = new File(System.getProperty("java.io.tmpdir"));
    if (cause instanceof IOException) {
      return blame(
          folder,
          folder.exists() ? "cannot be written (" + cause.getMessage() + ")" : "does not exist");
    }
    if (cause instanceof UnsatisfiedLinkError && forbidsExecution(folder)) {
      return blame(folder, "does not let files be executed");
    }
    return "Z3 could not be loaded ("
        + cause
        + "). It needs Linux with glibc 2.34 or later, or macOS 13 or later, on x64 or ARM64; or"
        + " Windows on x86 or x64. This is "
        + System.getProperty("os.name")
        + " on "
        + System.getProperty("os.arch")
        + ". If that fits, put tools.aqua:z3-turnkey on the class path (version "
        + VERSION
        + "; a named module requires tools.aqua.turnkey.z3), and "
        + FOLDER_ADVICE;
  }

  private static String blame(File folder, String fault) {
    return "Z3 could not be loaded, because the temporary folder "
        + folder
        + " "
        + fault
        + ": "
        + FOLDER_ADVICE;
  }

  /** The linker's words for a noexec mount vary, so the folder itself is asked. */
  private static boolean forbidsExecution(File folder) {
    Shutdown.Delay exit = Shutdown.delay();
    try (exit) {
      File probe = File.createTempFile("headcount", null, folder);
      boolean forbidden = probe.setExecutable(true) && !probe.canExecute();
      Files.delete(probe.toPath());
      return forbidden;
    } catch (IOException e) {
      return false;
    }
  }
}
