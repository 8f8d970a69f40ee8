package dev.headcount.processor.cli;

import dev.headcount.internal.logic.SmtLib;
import dev.headcount.internal.report.ReportFolder;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.HornClauses;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.Compilation;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.PropertyFilter;
import dev.headcount.processor.command.SourceOptions;
import dev.headcount.processor.command.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headcount export}. */
@Command(
    name = "export",
    description =
        "Writes each property as Horn clauses in CHC-COMP form, and prints the files' names.")
final class ExportCommand extends Subcommand {
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private PropertyFilter properties = new PropertyFilter();

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where the files go (default: target/headcount).")
  private Path output = ReportingVerifier.DEFAULT_FOLDER;

  @Override
  public Integer call() throws IOException {
    try (Compilation compilation = sources.compile(err())) {
      for (CompiledModel model : properties.models(compilation.models())) {
        TransitionSystem system = model.declared().assuming(model.arrayInvariants());
        for (Property property : properties.of(model)) {
          if (property.isLiveness()) {
            err()
                .println(
                    model.spec().simpleName()
                        + "."
                        + property.name()
                        + " is not exported: these clauses cannot state liveness.");
            continue;
          }
          // The invariants over arrays are assumed before each step, so the clauses must prove them
          // too.
          Set<String> goals = new LinkedHashSet<>(List.of(property.name()));
          goals.addAll(model.arrayInvariants());
          String header =
              SmtLib.comment(
                  model.spec().className()
                      + "."
                      + property.name()
                      + "\nsat: "
                      + (property.kind() == Property.Kind.REACHABLE
                          ? "it cannot be reached"
                          : "it holds")
                      + ", for every number of processes. unsat: the counter system has a run,"
                      + " which may not be real.");
          Path file = new ReportFolder(output, model.spec()).file(property.name(), "clauses.smt2");
          try {
            ReportFolder.write(
                file,
                header
                    + HornClauses.of(
                        Problem.of(system, goals, List.of()).knowing(system.conservation())));
          } catch (IOException e) {
            throw new BadInput(
                "cannot write " + file + " (" + e + "); give a writable folder with --output");
          }
          out().println(file);
        }
      }
    }
    return ExitCode.AS_DECLARED;
  }
}
