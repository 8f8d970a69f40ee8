package dev.headcount.processor.command;

import dev.headcount.internal.report.ReportingVerifier;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The option for the time that each property may take. */
public final class TimeLimit {
  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "The time limit for each property (default: 60).")
  public double seconds = ReportingVerifier.DEFAULT_LIMIT.toSeconds();

  public Duration duration() {
    return Subcommand.seconds("--timeout", seconds);
  }
}
