package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Models compiled through the processor, with their classes loaded. */
public record Compiled(
    List<CompiledModel> models,
    ClassLoader loader,
    Path folder,
    List<Diagnostic<? extends JavaFileObject>> diagnostics) {
  public static final Path EXAMPLES = Path.of("../examples/src/test/java");
  public static final String IMPORTS =
      "import static dev.headcount.Model.*; import dev.headcount.*; import dev.headcount.Process;"
          + " import java.util.*; import java.util.function.*; ";

  private static Compiled examples;

  /** Every model in the examples module. */
  public static synchronized Compiled examples() {
    if (examples == null) {
      try (Stream<Path> files = Files.walk(EXAMPLES)) {
        examples =
            ofFiles(
                    files.filter(file -> file.toString().endsWith(".java")).sorted().toList(),
                    "-encoding",
                    "UTF-8")
                .orFail();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return examples;
  }

  /**
   * Sources in the default package, which get Headcount's imports on their first line. They must
   * compile.
   */
  public static Compiled of(String... sources) {
    return attempt(sources).orFail();
  }

  public static Compiled attempt(String... sources) {
    Path folder = freshFolder();
    List<Path> files = new ArrayList<>();
    for (String source : sources) {
      Matcher named = Pattern.compile("public class (\\w+)").matcher(source);
      files.add(
          write(
              folder.resolve((named.find() ? named.group(1) : "Source" + files.size()) + ".java"),
              source.contains("import ") ? source : IMPORTS + source));
    }
    return ofFiles(files, "-encoding", "UTF-8");
  }

  public static Compiled ofFiles(List<Path> files, String... options) {
    Path folder = freshFolder();
    List<CompiledModel> models = new ArrayList<>();
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager manager =
        javac.getStandardFileManager(diagnostics, Locale.ROOT, null)) {
      List<String> all =
          Stream.concat(Stream.of("-g", "-d", folder.toString()), Stream.of(options)).toList();
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null, manager, diagnostics, all, null, manager.getJavaFileObjectsFromPaths(files));
      task.setProcessors(List.of(new HeadcountProcessor(models::add)));
      task.call();
      return new Compiled(
          models,
          new URLClassLoader(new URL[] {folder.toUri().toURL()}, Compiled.class.getClassLoader()),
          folder,
          diagnostics.getDiagnostics());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path freshFolder() {
    try {
      return Files.createTempDirectory(
          Files.createDirectories(Path.of("target", "scratch")), "case");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Compiled orFail() {
    assertThat(errors()).isEmpty();
    return this;
  }

  public List<String> errors() {
    return diagnostics.stream()
        .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
        .map(Object::toString)
        .toList();
  }

  public CompiledModel model() {
    return models.get(0);
  }

  public CompiledModel model(String name) {
    return models.stream()
        .filter(model -> model.spec().simpleName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  public ReportingVerifier inspect(CompiledModel model, Portfolio portfolio) {
    return new ReportingVerifier(model, loader, portfolio, folder.resolve("reports"), line -> {});
  }

  /** Checks a property of the first model. */
  public VerificationResult check(String property) {
    return check(model(), property);
  }

  public VerificationResult check(CompiledModel model, String property) {
    return inspect(model, Portfolio.standard())
        .check(model.spec().property(property), ReportingVerifier.DEFAULT_LIMIT);
  }

  /** The handle that a generated class gives. */
  public dev.headcount.check.CounterSystem system(String generatedClass)
      throws ReflectiveOperationException {
    return (dev.headcount.check.CounterSystem)
        loader.loadClass(generatedClass).getMethod("system").invoke(null);
  }
}
