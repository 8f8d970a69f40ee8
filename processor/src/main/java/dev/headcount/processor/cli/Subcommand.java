package dev.headcount.processor.cli;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.report.Inspection;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What every command has: its streams. */
abstract class Subcommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  PrintWriter out() {
    return requireNonNull(command).commandLine().getOut();
  }

  PrintWriter err() {
    return requireNonNull(command).commandLine().getErr();
  }

  static Duration seconds(String option, double seconds) {
    return Inspection.timeLimit(seconds)
        .orElseThrow(
            () -> new BadInput(option + " takes a positive number of seconds, not " + seconds));
  }
}
