package dev.headcount.processor.bench;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.headcount.internal.replay.TextFiles;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.SourceOptions;
import dev.headcount.processor.command.Subcommand;
import dev.headcount.processor.command.TimeLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
  private static final String COLUMNS = "%-30s %6s %9s %7s %8s %8s %7s %6s %8s %8s  %s%n";

  @Parameters(paramLabel = "DIR", description = "A folder with models and an expected.tsv.")
  private Path folder = Path.of("");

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

  /** The lines of one measurement: each property's, and the totals. */
  private record Measurement(Map<String, JsonObject> properties, JsonObject totals) {
    String verdict(ExpectedTable.Row row) {
      return properties.containsKey(row.property())
          ? properties.get(row.property()).get("verdict").getAsString()
          : "UNKNOWN";
    }

    double seconds(ExpectedTable.Row row) {
      return properties.containsKey(row.property())
          ? properties.get(row.property()).get("seconds").getAsDouble()
          : 0;
    }

    double total(String key) {
      return totals.has(key) ? totals.get(key).getAsDouble() : 0;
    }
  }

  /** The seconds are those of the whole {@code check} command for the row's model. */
  private record Result(
      ExpectedTable.Row row, double commandSeconds, Measurement ours, Measurement baseline) {
    boolean isWrong() {
      return isDecided(ours)
          && !row.verdict().equals("?")
          && !row.verdict().equals(ours.verdict(row));
    }

    boolean isDecided(Measurement by) {
      return !by.verdict(row).equals("UNKNOWN");
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    timeout.duration();
    if (generate) {
      if (Files.exists(folder.resolve("expected.tsv"))) {
        throw new BadInput(
            folder + " has an expected.tsv already; give a new folder, or leave out --generate");
      }
      PipelineFamily.write(folder);
    }
    Map<List<String>, List<ExpectedTable.Row>> models =
        ExpectedTable.read(folder.resolve("expected.tsv")).stream()
            .filter(
                row -> only.matcher(row.model()).matches() || only.matcher(row.family()).matches())
            .collect(
                Collectors.groupingBy(
                    row -> List.of(row.family(), row.model()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    if (models.isEmpty()) {
      throw new BadInput("--only matches no model");
    }
    out()
        .printf(
            COLUMNS,
            "model",
            "states",
            "command s",
            "added s",
            "decided",
            "proof s",
            "peak MB",
            "Spacer",
            "Spacer s",
            "peer s",
            "winning engines");
    List<Result> results = new ArrayList<>();
    for (List<ExpectedTable.Row> rows : models.values()) {
      results.addAll(measure(rows));
    }
    results.stream()
        .collect(
            Collectors.groupingBy(
                result -> result.row().family(), LinkedHashMap::new, Collectors.toList()))
        .forEach(this::summarize);
    results.stream()
        .filter(result -> !result.row().verdict().equals(result.ours().verdict(result.row())))
        .forEach(
            result ->
                out()
                    .println(
                        result.row().model()
                            + "."
                            + result.row().property()
                            + " is "
                            + result.ours().verdict(result.row())
                            + ", expected "
                            + result.row().verdict()));
    return results.stream().anyMatch(Result::isWrong)
        ? ExitCode.DIFFERS
        : results.stream().allMatch(result -> result.isDecided(result.ours()))
            ? ExitCode.AS_DECLARED
            : ExitCode.UNKNOWN;
  }

  private List<Result> measure(List<ExpectedTable.Row> rows)
      throws IOException, InterruptedException {
    String model = rows.get(0).model();
    List<Path> files = sourcesOf(rows.get(0));
    Measurement plain = run(MeasureCommand.Mode.JAVAC, timeout.seconds, model, files);
    Measurement ours = run(MeasureCommand.Mode.PORTFOLIO, timeout.seconds, model, files);
    Measurement baseline =
        baselineTimeout > 0
            ? run(MeasureCommand.Mode.SPACER, baselineTimeout, model, files)
            : new Measurement(Map.of(), new JsonObject());
    double command = timeCheck(files);
    List<Result> results =
        rows.stream().map(row -> new Result(row, command, ours, baseline)).toList();
    String engines =
        ours.properties().values().stream()
            .map(line -> line.get("engine").getAsString())
            .filter(engine -> !engine.isEmpty())
            .distinct()
            .collect(joining(", "));
    out()
        .printf(
            COLUMNS,
            model,
            (long) ours.total("localStates"),
            format(command),
            format(ours.total("compile") - plain.total("compile")),
            decided(results, Result::ours),
            format(sum(results, Result::ours)),
            (long) ours.total("megabytes"),
            decided(results, Result::baseline),
            format(sum(results, Result::baseline)),
            format(peer(results)),
            engines);
    return results;
  }

  private void summarize(String family, List<Result> results) {
    List<Result> byPeer =
        results.stream().filter(result -> result.row().peerSeconds().isPresent()).toList();
    out()
        .printf(
            "%n%s: %s decided in %s s, %d wrong; Spacer alone %s in %s s.%n",
            family.isEmpty() ? "all" : family,
            decided(results, Result::ours),
            format(sum(results, Result::ours)),
            results.stream().filter(Result::isWrong).count(),
            decided(results, Result::baseline),
            format(sum(results, Result::baseline)));
    List<List<Result>> whole =
        results.stream()
            .collect(Collectors.groupingBy(result -> result.row().model()))
            .values()
            .stream()
            .filter(byPeer::containsAll)
            .toList();
    if (!whole.isEmpty()) {
      double ours = whole.stream().mapToDouble(model -> model.get(0).commandSeconds()).sum();
      double theirs = whole.stream().mapToDouble(BenchCommand::peer).sum();
      double[] ratios =
          whole.stream()
              .mapToDouble(model -> model.get(0).commandSeconds() / peer(model))
              .sorted()
              .toArray();
      out()
          .printf(
              Locale.ROOT,
              "  Whole commands, on the %d models that the peer decided: %s s against %s s, a ratio"
                  + " of %.2f; %.2f on the median model.%n",
              whole.size(),
              format(ours),
              format(theirs),
              ours / theirs,
              (ratios[(ratios.length - 1) / 2] + ratios[ratios.length / 2]) / 2);
    }
    if (!byPeer.isEmpty()) {
      out()
          .printf(
              Locale.ROOT,
              "  Our proofs alone against its whole processes, on the %d properties that it"
                  + " decided: %s s against %s s, a ratio of %.3f.%n",
              byPeer.size(),
              format(sum(byPeer, Result::ours)),
              format(peer(byPeer)),
              sum(byPeer, Result::ours) / peer(byPeer));
    }
  }

  private static String decided(List<Result> results, Function<Result, Measurement> by) {
    return results.stream().filter(result -> result.isDecided(by.apply(result))).count()
        + "/"
        + results.size();
  }

  private static double sum(List<Result> results, Function<Result, Measurement> by) {
    return results.stream().mapToDouble(result -> by.apply(result).seconds(result.row())).sum();
  }

  private static double peer(List<Result> results) {
    return results.stream().mapToDouble(result -> result.row().peerSeconds().orElse(0)).sum();
  }

  private static String format(double seconds) {
    return String.format(Locale.ROOT, "%.2f", seconds);
  }

  /** The model's file, and those of the classes that it extends. */
  private List<Path> sourcesOf(ExpectedTable.Row row) throws IOException {
    List<Path> all = SourceOptions.javaFilesIn(folder);
    // Names are compared as text, since a cell may hold what no path can. Two families may use one
    // name, so the model's own folder goes first.
    Function<String, Optional<Path>> fileOf =
        name ->
            all.stream()
                .filter(file -> String.valueOf(file.getFileName()).equals(name + ".java"))
                .min(
                    Comparator.comparing(
                        file ->
                            !folder.relativize(file).getName(0).toString().equals(row.family())));
    List<Path> files =
        new ArrayList<>(
            List.of(
                fileOf
                    .apply(row.model())
                    .orElseThrow(
                        () -> new BadInput("there is no " + row.model() + ".java in " + folder))));
    for (int i = 0; i < files.size(); i++) {
      Pattern.compile("\\bextends\\s+(\\w+)")
          .matcher(TextFiles.read(files.get(i)))
          .results()
          .forEach(
              parent ->
                  fileOf
                      .apply(parent.group(1))
                      .filter(file -> !files.contains(file))
                      .ifPresent(files::add));
    }
    return files;
  }

  private double timeCheck(List<Path> files) throws IOException, InterruptedException {
    long start = System.nanoTime();
    headcount(
        List.of(
            "check",
            "--json",
            "--timeout",
            String.valueOf(timeout.seconds),
            "--reports",
            MeasureCommand.REPORTS.toString()),
        files);
    return (System.nanoTime() - start) / 1e9;
  }

  /** Runs a command in a fresh JVM with this one's options. */
  private ChildProcess headcount(List<String> arguments, List<Path> files)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-agent"))
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass().getName()));
    command.addAll(arguments);
    files.forEach(file -> command.add(file.toAbsolutePath().toString()));
    return ChildProcess.run(command);
  }

  private Measurement run(MeasureCommand.Mode mode, double limit, String model, List<Path> files)
      throws IOException, InterruptedException {
    ChildProcess child =
        headcount(List.of("measure", mode.name(), String.valueOf(limit), model), files);
    List<String> lines = child.lines();
    int status = child.status();
    if (status == ExitCode.BAD_INPUT) {
      throw new BadInput(model + " could not be measured:\n" + String.join("\n", lines));
    }
    if (status != 0) {
      err().println(model + ": the " + mode + " measurement ended with exit code " + status);
      lines.stream().filter(line -> !line.startsWith("{")).forEach(err()::println);
    }
    Map<String, JsonObject> properties = new LinkedHashMap<>();
    JsonObject totals = new JsonObject();
    for (String line : lines.stream().filter(text -> text.startsWith("{")).toList()) {
      JsonObject json = JsonParser.parseString(line).getAsJsonObject();
      if (json.has("property")) {
        properties.put(json.get("property").getAsString(), json);
      } else {
        totals = json;
      }
    }
    return new Measurement(properties, totals);
  }
}
