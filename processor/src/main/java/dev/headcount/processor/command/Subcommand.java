package dev.headcount.processor.command;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.report.ReportingVerifier;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What every command has: its streams. */
public abstract class Subcommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  protected PrintWriter out() {
    return requireNonNull(command).commandLine().getOut();
  }

  protected PrintWriter err() {
    return requireNonNull(command).commandLine().getErr();
  }

  /** The class that starts the command line. */
  protected Class<?> mainClass() {
    return requireNonNull(command).root().userObject().getClass();
  }

  protected static Duration seconds(String option, double seconds) {
    return ReportingVerifier.timeLimit(seconds)
        .orElseThrow(
            () -> new BadInput(option + " takes a positive number of seconds, not " + seconds));
  }
}
