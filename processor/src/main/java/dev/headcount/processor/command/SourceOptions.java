package dev.headcount.processor.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name the models' source. */
public final class SourceOptions {
  @Parameters(
      paramLabel = "FILE|DIR",
      index = "+",
      arity = "1..*",
      description = "Java files, or folders of them, which are compiled together.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "The encoding of the files (default: UTF-8).")
  Charset encoding = UTF_8;

  public Compilation compile(PrintWriter diagnostics) throws IOException {
    return Compilation.of(files(), encoding, Compilation.Processing.MODELS, diagnostics);
  }

  private List<Path> files() throws IOException {
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Path path : paths) {
      if (!Files.exists(path)) {
        throw new BadInput(path + " does not exist");
      }
      List<Path> found = javaFilesIn(path);
      if (found.isEmpty()) {
        throw new BadInput(
            path + (Files.isDirectory(path) ? " holds no .java file" : " is not a .java file"));
      }
      for (Path file : found) {
        files.putIfAbsent(file.toRealPath(), file);
      }
    }
    return List.copyOf(files.values());
  }

  public static List<Path> javaFilesIn(Path path) {
    try (Stream<Path> all = Files.walk(path, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(file -> file.toString().endsWith(".java") && Files.isRegularFile(file))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput("cannot read " + path + ": " + e.getMessage());
    }
  }
}
