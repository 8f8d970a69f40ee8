package dev.headcount.processor.cli;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.Compilation;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.SourceOptions;
import dev.headcount.processor.command.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code headcount replay}. */
@Command(
    name = "replay",
    description = "Plays a saved run again through the model's code.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:the run ends as it did",
      "1:it no longer fits the model, or ends otherwise",
      "2:a compile or usage error"
    })
final class ReplayCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "RUN", description = "A run.json from a report folder.")
  private Path file = Path.of("");

  @Mixin private SourceOptions sources = new SourceOptions();

  @Override
  public Integer call() throws IOException {
    Run run;
    try {
      run = SavedRuns.read(file);
    } catch (IllegalArgumentException e) {
      throw new BadInput(requireNonNull(e.getMessage()));
    }
    try (Compilation compilation = sources.compile(err())) {
      List<RelationalSpec> specs =
          compilation.models().stream().map(CompiledModel::relational).toList();
      RelationalSpec spec =
          specs.stream()
              .filter(candidate -> candidate.className().equals(run.model()) || specs.size() == 1)
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInput(
                          "the run is of " + run.model() + ", which is not among these models"));
      Replay replay = Replay.play(Bytecode.printing(spec, compilation.loader()), run);
      out().println(RunExplanation.of(replay));
      return replay.reachesGoal() ? ExitCode.AS_DECLARED : ExitCode.DIFFERS;
    } catch (ReplayMismatch e) {
      out().println(e.getMessage());
      return ExitCode.DIFFERS;
    }
  }
}
