package dev.headcount.processor.bench;

import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.Subcommand;
import dev.headcount.processor.command.TimeLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code headcount bench}. Each measurement runs in a fresh JVM, so that its time is cold and its
 * memory its own.
 */
@Command(
    name = "bench",
    description = "Measures the models that a folder's expected.tsv lists, beside Spacer alone.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:every verdict is as expected",
      "1:a verdict is wrong",
      "2:a compile or usage error",
      "3:none is wrong, but something is unknown"
    })
public final class BenchCommand extends Subcommand {
  private static final String LAUNCHER = "headcount.launcher";

  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "A folder with models and an expected.tsv.")
  private Path folder = Path.of("");

  @Parameters(index = "1..*", paramLabel = "MORE", description = "More such folders.")
  private List<Path> more = new ArrayList<>();

  @Mixin private TimeLimit timeout = new TimeLimit();

  @Option(
      names = "--baseline-timeout",
      paramLabel = "SECONDS",
      description = "The limit for Spacer alone (default: 10); 0 leaves it out.")
  private double baselineTimeout = 10;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the models or families whose names match.")
  private Pattern only = Pattern.compile(".*");

  @Option(
      names = "--generate",
      description = "First write a family of growing models into the folder, which must be new.")
  private boolean generate;

  @Option(
      names = "--commands-only",
      description =
          "Measure only the whole command: neither Spacer alone nor the added compile time.")
  private boolean commandsOnly;

  @Option(
      names = "--against",
      paramLabel = "LAUNCHER",
      description =
          "Also time this other headcount, such as an earlier release's, by turns with this one.")
  private @Nullable Path against;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Run each whole command so often, and take the run with the median time.")
  private int repeat = 1;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "As for check. With 1, no proof's time includes a share of another's.")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() throws IOException, InterruptedException {
    timeout.duration();
    if (repeat < 1 || jobs < 1) {
      throw new BadInput("--repeat and --jobs take positive numbers");
    }
    if (against != null && !(Files.isRegularFile(against) && Files.isExecutable(against))) {
      throw new BadInput(against + " is no launcher that can be run");
    }
    if (generate) {
      if (Files.exists(folder.resolve("expected.tsv"))) {
        throw new BadInput(
            folder + " has an expected.tsv already; give a new folder, or leave out --generate");
      }
      PipelineFamily.write(folder);
    }
    List<Benchmark> models = new ArrayList<>(Benchmark.in(folder, only));
    for (Path each : more) {
      models.addAll(Benchmark.in(each, only));
    }
    if (models.isEmpty()) {
      throw new BadInput("--only matches no model");
    }
    Table table = new Table(out());
    table.heading("model", "winning engines");
    List<Table.Row> rows = new ArrayList<>();
    for (Benchmark model : models) {
      Table.Row row = measure(model);
      table.model(row);
      rows.add(row);
    }
    table.families(rows);
    List<Measurement> ours = rows.stream().map(Table.Row::ours).toList();
    ours.forEach(this::printDifferences);
    return ours.stream().anyMatch(each -> each.wrong() > 0)
        ? ExitCode.DIFFERS
        : ours.stream().allMatch(each -> each.decided() == each.model().rows().size())
            ? ExitCode.AS_DECLARED
            : ExitCode.UNKNOWN;
  }

  private void printDifferences(Measurement ours) {
    for (ExpectedTable.Row row : ours.model().rows()) {
      if (!row.verdict().equals(ours.verdict(row))) {
        out()
            .println(
                row.model()
                    + "."
                    + row.property()
                    + " is "
                    + ours.verdict(row)
                    + ", expected "
                    + row.verdict());
      }
    }
  }

  private Table.Row measure(Benchmark model) throws IOException, InterruptedException {
    List<Measurement> ours = new ArrayList<>();
    List<Measurement> others = new ArrayList<>();
    for (int i = 0; i < repeat; i++) {
      // Another launcher checks every model in the files, so beside it this one does too.
      List<String> options = new ArrayList<>(List.of("--jobs", String.valueOf(jobs)));
      if (against == null || model.files().size() == 1) {
        options.addAll(List.of("--measure", model.name()));
      }
      ours.add(measurement(model, check(launcher(), options, model)));
      if (against != null) {
        ChildProcess other = check(List.of(against.toAbsolutePath().toString()), List.of(), model);
        // An earlier release may not read the model.
        if (other.status() != ExitCode.BAD_INPUT) {
          others.add(measurement(model, other));
        }
      }
    }
    return new Table.Row(
        median(ours),
        commandsOnly
            ? null
            : Double.valueOf(
                run(MeasureCommand.Mode.PROCESSOR, model).total("compile")
                    - run(MeasureCommand.Mode.JAVAC, model).total("compile")),
        commandsOnly || baselineTimeout <= 0 ? null : run(MeasureCommand.Mode.SPACER, model),
        others.isEmpty() ? null : median(others));
  }

  private static Measurement median(List<Measurement> all) {
    return all.stream()
        .sorted(Comparator.comparingDouble(Measurement::seconds))
        .toList()
        .get(all.size() / 2);
  }

  /** A whole command, which finds no proof of an earlier one. */
  private ChildProcess check(List<String> launcher, List<String> options, Benchmark model)
      throws IOException, InterruptedException {
    if (Files.exists(MeasureCommand.REPORTS)) {
      try (Stream<Path> files = Files.walk(MeasureCommand.REPORTS)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
    List<String> command = new ArrayList<>(launcher);
    command.addAll(
        List.of(
            "check",
            "--json",
            "--timeout",
            String.valueOf(timeout.seconds),
            "--reports",
            MeasureCommand.REPORTS.toString()));
    command.addAll(options);
    return run(command, model);
  }

  private Measurement run(MeasureCommand.Mode mode, Benchmark model)
      throws IOException, InterruptedException {
    List<String> command = launcher();
    command.addAll(List.of("measure", mode.name(), String.valueOf(baselineTimeout), model.name()));
    return measurement(model, run(command, model));
  }

  private static ChildProcess run(List<String> command, Benchmark model)
      throws IOException, InterruptedException {
    return ChildProcess.run(
        Stream.concat(
                command.stream(),
                model.files().stream().map(file -> file.toAbsolutePath().toString()))
            .toList());
  }

  /** The script that started this JVM, or else a JVM with this one's options. */
  private List<String> launcher() {
    if (System.getProperty(LAUNCHER) != null) {
      return new ArrayList<>(List.of(System.getProperty(LAUNCHER)));
    }
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-agent"))
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass().getName()));
    return command;
  }

  private Measurement measurement(Benchmark model, ChildProcess child) {
    if (child.status() == ExitCode.BAD_INPUT) {
      throw new BadInput(
          model.name() + " could not be measured:\n" + String.join("\n", child.lines()));
    }
    Measurement measurement = Measurement.of(model, child);
    if (child.status() > ExitCode.UNKNOWN
        || (child.status() != ExitCode.AS_DECLARED && measurement.properties().isEmpty())) {
      err().println(model.name() + ": a measurement ended with exit code " + child.status());
      child.lines().stream().filter(line -> !line.startsWith("{")).forEach(err()::println);
    }
    return measurement;
  }
}
