package dev.headcount.processor.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.headcount.Group;
import dev.headcount.check.Checker;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.HeadcountProcessor;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Source files, compiled through the processor into classes that live until this is closed. */
public final class Compilation implements AutoCloseable {
  /** What the processor does. Only the benchmark wants anything but the models. */
  public enum Processing {
    MODELS,
    AS_IN_A_BUILD,
    NONE
  }

  private final MemoryOutput output;
  private final List<CompiledModel> models = new ArrayList<>();
  private final ClassLoader loader;

  private Compilation(MemoryOutput output) {
    this.output = output;
    this.loader = output.loader(Compilation.class.getClassLoader());
  }

  /** Compiles, and prints what javac prints. */
  public static Compilation of(
      List<Path> files, Charset encoding, Processing processing, PrintWriter diagnostics)
      throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new BadInput("this Java has no compiler; point JAVA_HOME at a JDK, 17 or later");
    }
    // With one collector for both, javac counts an unreadable character as an error.
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    try (StandardJavaFileManager manager =
        javac.getStandardFileManager(messages, Locale.ROOT, encoding)) {
      Compilation compilation = new Compilation(new MemoryOutput(manager));
      // With no source path, javac would look for sources on the class path.
      manager.setLocation(StandardLocation.SOURCE_PATH, List.of());
      List<String> options =
          List.of("-g", "-classpath", classPath(), "-Xmaxerrs", "1000", "-implicit:none");
      JavaCompiler.CompilationTask task =
          javac.getTask(
              diagnostics,
              compilation.output,
              messages,
              options,
              null,
              manager.getJavaFileObjectsFromPaths(files));
      task.setProcessors(
          processing == Processing.NONE
              ? List.of()
              : List.of(
                  new HeadcountProcessor(
                      compilation.models::add,
                      processing == Processing.AS_IN_A_BUILD || mayUseGeneratedClasses(files))));
      boolean compiled = task.call();
      messages.getDiagnostics().stream()
          .map(Object::toString)
          .distinct()
          .forEach(diagnostics::println);
      if (!compiled
          || messages.getDiagnostics().stream()
              .anyMatch(message -> message.getKind() == Diagnostic.Kind.ERROR)) {
        throw new BadInput("the models do not compile");
      }
      if (processing != Processing.NONE && compilation.models.isEmpty()) {
        throw new BadInput("no class is annotated with @Protocol");
      }
      return compilation;
    }
  }

  /** Zeros are dropped, so that the name is found in UTF-16 too. */
  private static boolean mayUseGeneratedClasses(List<Path> files) {
    for (Path file : files) {
      try {
        if (new String(Files.readAllBytes(file), ISO_8859_1)
            .replace("\0", "")
            .contains("CounterSystem")) {
          return true;
        }
      } catch (IOException e) {
        // javac reports the file that cannot be read.
        return true;
      }
    }
    return false;
  }

  private static String classPath() {
    return Stream.of(Group.class, Checker.class, Nullable.class)
        .map(
            type ->
                Path.of(
                        URI.create(
                            type.getProtectionDomain().getCodeSource().getLocation().toString()))
                    .toString())
        .distinct()
        .collect(joining(File.pathSeparator));
  }

  public List<CompiledModel> models() {
    return models;
  }

  public ClassLoader loader() {
    return loader;
  }

  @Override
  public void close() {
    output.discard();
  }
}
