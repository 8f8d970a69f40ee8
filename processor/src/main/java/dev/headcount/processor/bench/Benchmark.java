package dev.headcount.processor.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.replay.TextFiles;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.SourceOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A model of the benchmark.
 *
 * @param family its folder's last two names, which tell apart the families of several tables
 * @param files its own, and those of the classes that it extends
 */
record Benchmark(String family, String name, List<Path> files, List<ExpectedTable.Row> rows) {
  /** Those in a folder's table whose names or families match. */
  static List<Benchmark> in(Path folder, Pattern only) throws IOException {
    Path absolute = folder.toAbsolutePath().normalize();
    List<String> names = new ArrayList<>();
    absolute.forEach(name -> names.add(name.toString()));
    Map<List<String>, List<ExpectedTable.Row>> byModel =
        ExpectedTable.read(folder.resolve("expected.tsv")).stream()
            .collect(
                groupingBy(
                    row -> List.of(row.family(), row.model()), LinkedHashMap::new, toList()));
    List<Benchmark> models = new ArrayList<>();
    for (List<ExpectedTable.Row> rows : byModel.values()) {
      ExpectedTable.Row row = rows.get(0);
      List<String> path =
          Stream.concat(names.stream(), Stream.of(row.family()))
              .filter(name -> !name.isEmpty())
              .toList();
      List<String> last = path.subList(Math.max(0, path.size() - 2), path.size());
      String family = String.join("/", last);
      if (Stream.concat(
              Stream.of(row.model(), family), last.stream().skip(Math.max(0, last.size() - 1)))
          .anyMatch(only.asMatchPredicate())) {
        models.add(new Benchmark(family, row.model(), sourcesOf(folder, row), rows));
      }
    }
    return models;
  }

  /** Whether the peer decided every property. */
  boolean hasPeer() {
    return rows.stream().allMatch(row -> row.peerSeconds().isPresent());
  }

  double peerSeconds() {
    return rows.stream().mapToDouble(row -> row.peerSeconds().orElse(0)).sum();
  }

  private static List<Path> sourcesOf(Path folder, ExpectedTable.Row row) throws IOException {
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
}
