package dev.headcount.processor.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.solver.Shutdown;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.processor.bench.BenchCommand;
import dev.headcount.processor.bench.MeasureCommand;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.ExitCode;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code headcount} command. */
@Command(
    subcommands = {
      CheckCommand.class,
      ExportCommand.class,
      ExploreCommand.class,
      ReplayCommand.class,
      BenchCommand.class,
      MeasureCommand.class
    })
public final class Main extends RootCommand {

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            arguments));
  }

  /** Reading the annotations of all commands takes as long as a small proof. */
  private static CommandLine parser(String... arguments) {
    return arguments.length > 0 && arguments[0].equals("check")
        ? new CommandLine(new RootCommand()).addSubcommand(new CheckCommand())
        : new CommandLine(new Main());
  }

  /** Runs a command, and gives its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine command =
        parser(arguments)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (failure, line, parsed) -> {
                  Shutdown.giveWay();
                  if (failure instanceof Undecided) {
                    err.println("headcount: " + failure.getMessage());
                    return ExitCode.UNKNOWN;
                  }
                  if (failure instanceof BadInput) {
                    err.println("headcount: " + failure.getMessage());
                    return ExitCode.BAD_INPUT;
                  }
                  failure.printStackTrace(err);
                  return ExitCode.UNKNOWN;
                });
    try {
      return DeepStack.call(() -> command.execute(arguments));
    } catch (VirtualMachineError | LinkageError e) {
      // Left to the JVM, this would exit with 1, which claims a verdict.
      err.println("headcount: stopped by " + e);
      return ExitCode.UNKNOWN;
    } finally {
      out.flush();
      err.flush();
    }
  }
}
