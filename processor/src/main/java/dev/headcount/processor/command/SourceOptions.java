package dev.headcount.processor.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name the models' source. */
public final class SourceOptions {
  @Parameters(
      paramLabel = "FILE|DIR",
      index = "+",
      arity = "1..*",
      description =
          "Java files, or folders of them. The models are compiled, with the files that they use.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "The encoding of files with no byte order mark (default: UTF-8).")
  Charset encoding = UTF_8;

  @Option(
      names = {"--class-path", "-cp"},
      paramLabel = "PATH",
      description = "The libraries that those files need, as for java.")
  List<String> classPath = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "NAME",
      split = ",",
      description = "Only the models of these simple or qualified names.")
  List<String> models = new ArrayList<>();

  public Compilation compile(PrintWriter diagnostics) throws IOException {
    // The processor generates its files anew, and a model needs no module.
    Map<Boolean, List<SourceFile>> sources =
        files().stream()
            .filter(file -> !file.endsWith("module-info.java"))
            .map(file -> SourceFile.read(file, encoding))
            .filter(file -> !file.isGenerated())
            .collect(partitioningBy(this::isRoot));
    Project project =
        new Project(
            requireNonNull(sources.get(true)),
            requireNonNull(sources.get(false)),
            libraries(),
            encoding);
    if (project.roots().isEmpty()) {
      throw models.isEmpty() ? new BadInput(Compilation.NO_MODEL) : noModel(models.get(0), project);
    }
    Compilation compilation = Compilation.of(project, Compilation.Processing.MODELS, diagnostics);
    for (String name : models) {
      if (compilation.models().stream()
          .noneMatch(model -> endsWith(model.spec().className(), name))) {
        compilation.close();
        throw noModel(name, project);
      }
    }
    compilation.retain(
        model ->
            models.isEmpty()
                || models.stream().anyMatch(name -> endsWith(model.spec().className(), name)));
    return compilation;
  }

  /** A model that is not asked for may well not compile. */
  private boolean isRoot(SourceFile file) {
    return models.isEmpty()
        ? file.outline().usesLanguage()
        : file.outline().models().stream()
            .anyMatch(model -> models.stream().anyMatch(name -> endsWith(name, model)));
  }

  /** Whether the last parts of a class's name are the given ones. */
  private static boolean endsWith(String name, String parts) {
    return ("." + name).replace('$', '.').endsWith("." + parts.replace('$', '.'));
  }

  private static BadInput noModel(String name, Project project) {
    List<String> known =
        Stream.concat(project.roots().stream(), project.neighbours().stream())
            .flatMap(file -> file.outline().models().stream())
            .distinct()
            .sorted()
            .toList();
    return new BadInput(
        known.isEmpty()
            ? Compilation.NO_MODEL
            : "--model "
                + name
                + ": no model has that name; there are "
                + String.join(", ", known));
  }

  /** As for java, a star stands for a folder's jars, and an entry need not exist. */
  private List<Path> libraries() {
    List<Path> libraries = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, classPath).split(File.pathSeparator, -1)) {
      try {
        if (entry.equals("*") || entry.endsWith("/*") || entry.endsWith(File.separator + "*")) {
          libraries.addAll(jarsIn(Path.of(entry.substring(0, entry.length() - 1))));
        } else if (!entry.isEmpty()) {
          libraries.add(Path.of(entry));
        }
      } catch (IOException | InvalidPathException e) {
        throw new BadInput("--class-path: cannot read " + entry + " (" + e + ")");
      }
    }
    return libraries;
  }

  private static List<Path> jarsIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return files.filter(file -> file.toString().matches(".*\\.(jar|JAR)")).sorted().toList();
    }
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
    List<Path> found = new ArrayList<>();
    try {
      Files.walkFileTree(
          path,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (file.toString().endsWith(".java") && attributes.isRegularFile()) {
                found.add(file);
              }
              return FileVisitResult.CONTINUE;
            }

            /** A link to a folder above leads to nothing new. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException cause)
                throws IOException {
              return cause instanceof FileSystemLoopException
                  ? FileVisitResult.CONTINUE
                  : super.visitFileFailed(file, cause);
            }
          });
    } catch (IOException e) {
      throw new BadInput("cannot read " + path + ": " + e.getMessage());
    }
    return found.stream().sorted().toList();
  }
}
