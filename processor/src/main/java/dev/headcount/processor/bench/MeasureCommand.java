package dev.headcount.processor.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Z3Library;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.command.Compilation;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.JsonLine;
import dev.headcount.processor.command.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * One measurement of the benchmark, in a JVM of its own. It prints a JSON line for each property,
 * and then one with its totals.
 */
@Command(name = "measure", hidden = true)
public final class MeasureCommand extends Subcommand {
  static final Path REPORTS = ReportingVerifier.DEFAULT_FOLDER.resolve("bench");

  /** What is measured. */
  enum Mode {
    JAVAC,
    PORTFOLIO,
    SPACER
  }

  @Parameters(index = "0")
  private Mode mode = Mode.PORTFOLIO;

  @Parameters(index = "1")
  private double timeout;

  @Parameters(index = "2")
  private String model = "";

  @Parameters(index = "3..*")
  private List<Path> files = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    JsonObject totals = new JsonObject();
    long start = System.nanoTime();
    try (Compilation compilation =
        Compilation.of(
            files,
            UTF_8,
            mode == Mode.JAVAC ? Compilation.Processing.NONE : Compilation.Processing.AS_IN_A_BUILD,
            err())) {
      totals.addProperty("compile", (System.nanoTime() - start) / 1e9);
      for (CompiledModel compiled : compilation.models()) {
        if (compiled.spec().simpleName().equals(model)) {
          totals.addProperty("localStates", compiled.states().size());
          check(compiled, compilation.loader());
        }
      }
    }
    totals.addProperty("megabytes", peakMegabytes());
    out().println(totals);
    return ExitCode.AS_DECLARED;
  }

  private void check(CompiledModel compiled, ClassLoader loader) {
    Z3Library.load();
    ReportingVerifier verifier =
        new ReportingVerifier(
            compiled,
            loader,
            mode == Mode.SPACER
                ? new Portfolio(List.of(new SpacerBaseline()))
                : Portfolio.standard(),
            REPORTS,
            message -> {});
    for (Property property : compiled.spec().properties()) {
      VerificationResult result = verifier.check(property, seconds("the timeout", timeout));
      JsonObject line = JsonLine.of(result);
      line.addProperty("engine", result.engine());
      out().println(line);
    }
  }

  /** The process's peak resident memory, Z3's included, where the system tells it. */
  private static long peakMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    return !Files.exists(status)
        ? 0
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
            .sum();
  }
}
