package dev.headcount.processor.cli;

import com.google.gson.JsonObject;
import dev.headcount.internal.invariants.Invariants;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Z3Library;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.Compilation;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.JsonLine;
import dev.headcount.processor.command.PropertyFilter;
import dev.headcount.processor.command.SourceOptions;
import dev.headcount.processor.command.Subcommand;
import dev.headcount.processor.command.TimeLimit;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headcount check}. */
@Command(
    name = "check",
    description = "Checks each property for every number of processes.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:all as declared",
      "1:a verdict differs from the declared one",
      "2:a compile or usage error",
      "3:no difference, but something is unknown"
    })
final class CheckCommand extends Subcommand {
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private PropertyFilter properties = new PropertyFilter();

  @Option(
      names = "--json",
      description = "Print one JSON object a line, and nothing else, on standard output.")
  private boolean json;

  @Mixin private TimeLimit timeout = new TimeLimit();

  @Option(
      names = "--reports",
      paramLabel = "DIR",
      description = "Where reports, certificates and runs go (default: target/headcount).")
  private Path reports = ReportingVerifier.DEFAULT_FOLDER;

  @Option(
      names = "--fresh",
      description =
          "Search anew, without the proofs and runs that earlier checks left in the reports.")
  private boolean fresh;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "The most properties to check at once (default: one for each core).")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--invariants",
      description = "Print the @Invariant methods with which plain induction proves each property.")
  private boolean invariants;

  /** For the benchmark: the only model to check, whose JSON lines then say more. */
  @Option(names = "--measure", hidden = true)
  private @Nullable String measured;

  @Override
  public Integer call() throws IOException {
    Duration limit = timeout.duration();
    if (jobs < 1) {
      throw new BadInput("--jobs takes a positive number, not " + jobs);
    }
    Z3Library.preload();
    List<VerificationResult> results = new ArrayList<>();
    try (Compilation compilation = sources.compile(err());
        ParallelChecks checks =
            new ParallelChecks(
                jobs,
                model ->
                    new ReportingVerifier(
                        model,
                        compilation.loader(),
                        Portfolio.standard(),
                        reports,
                        err()::println,
                        !fresh),
                limit)) {
      List<CompiledModel> models =
          properties.models(compilation.models()).stream()
              .filter(model -> measured == null || model.spec().simpleName().equals(measured))
              .toList();
      checks.run(
          models,
          properties::of,
          each -> {
            results.add(each.result());
            print(each);
          },
          err()::println);
      if (invariants) {
        models.forEach(model -> printInvariants(model, compilation.loader(), results, limit));
      }
    }
    long unknown =
        results.stream()
            .filter(result -> result.status() == VerificationResult.Status.UNKNOWN)
            .count();
    long asDeclared = results.stream().filter(VerificationResult::isAsDeclared).count();
    long differing = results.size() - asDeclared - unknown;
    if (!json) {
      out()
          .printf(
              Locale.ROOT,
              "%n%d as declared, %d not as declared, %d unknown. Reports: %s%n",
              asDeclared,
              differing,
              unknown,
              reports);
    }
    return differing > 0 ? ExitCode.DIFFERS : unknown > 0 ? ExitCode.UNKNOWN : ExitCode.AS_DECLARED;
  }

  private void printInvariants(
      CompiledModel model, ClassLoader loader, List<VerificationResult> results, Duration limit) {
    List<VerificationResult> own =
        results.stream()
            .filter(result -> result.spec().className().equals(model.spec().className()))
            .toList();
    String methods = DeepStack.call(() -> new Invariants(model, loader).minimized(own, limit));
    if (!methods.isEmpty()) {
      (json ? err() : out()).println("\n" + methods);
    }
  }

  private void print(ParallelChecks.Explained explained) {
    VerificationResult result = explained.result();
    String explanation = explained.explanation();
    if (json) {
      JsonObject line = JsonLine.of(result);
      if (measured != null) {
        line.addProperty("engine", result.engine());
        line.addProperty("localStates", explained.model().states().size());
      }
      out().println(line);
      if (!result.isAsDeclared() || result.hasAdvice()) {
        err().println(explanation);
      }
    } else {
      out()
          .printf(
              Locale.ROOT,
              "%-8s  %s  (%.2f s%s)%n",
              result.status(),
              result.title(),
              result.seconds(),
              result.isAsDeclared() && result.property().expectedToFail() ? ", as declared" : "");
      if (result.status() != VerificationResult.Status.HOLDS
          || !result.isAsDeclared()
          || result.hasAdvice()) {
        out().println("\n" + explanation + "\n");
      }
    }
  }
}
