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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * What the benchmark measures beside the whole command, in a JVM of its own. It prints a JSON line
 * for each property, and then one with its totals.
 */
@Command(name = "measure", hidden = true)
public final class MeasureCommand extends Subcommand {
  static final Path REPORTS = ReportingVerifier.DEFAULT_FOLDER.resolve("bench");

  /** What is measured. */
  enum Mode {
    JAVAC,
    PROCESSOR,
    SPACER
  }

  @Parameters(index = "0")
  private Mode mode = Mode.JAVAC;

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
        if (mode == Mode.SPACER && compiled.spec().simpleName().equals(model)) {

          check(compiled, compilation.loader());
        }
      }
    }

    out().println(totals);
    return ExitCode.AS_DECLARED;
  }

  private void check(CompiledModel compiled, ClassLoader loader) {
    Z3Library.load();
    ReportingVerifier verifier =
        new ReportingVerifier(
            compiled, loader, new Portfolio(List.of(new SpacerBaseline())), REPORTS, message -> {});
    for (Property property : compiled.spec().stateProperties()) {
      VerificationResult result = verifier.check(property, seconds("the timeout", timeout));
      out().println(JsonLine.of(result));
    }
  }
}
