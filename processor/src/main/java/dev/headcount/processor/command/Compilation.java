package dev.headcount.processor.command;

import static java.util.stream.Collectors.joining;

import dev.headcount.Group;
import dev.headcount.check.Checker;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.HeadcountProcessor;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.charset.Charset;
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
    /**
     * To be quick, it first tries with only the language and {@code java.base}, and generates
     * nothing.
     */
    MODELS,
    AS_IN_A_BUILD,
    NONE
  }

  private static final String OF_A_PROCESSOR = "compiler.err.proc.messager";

  /** With one collector for javac and its files, it counts an unreadable character as an error. */
  private final DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();

  private final StringWriter notes = new StringWriter();
  private final boolean hasCompiled;

  private final MemoryOutput output;
  private final List<CompiledModel> models = new ArrayList<>();
  private final ClassLoader loader;

  private Compilation(JavaCompiler javac, List<Path> files, Charset encoding, Processing processing)
      throws IOException {
    boolean isLean = processing == Processing.MODELS;
    List<String> options = new ArrayList<>(List.of("-g", "-Xmaxerrs", "1000", "-implicit:none"));
    options.addAll(
        isLean
            ? List.of(
                "-classpath",
                classPath(Group.class, Nullable.class),
                "--limit-modules",
                "java.base")
            : List.of("-classpath", classPath(Group.class, Checker.class, Nullable.class)));
    try (StandardJavaFileManager manager =
        javac.getStandardFileManager(messages, Locale.ROOT, encoding)) {
      this.output = new MemoryOutput(manager);
      // With no source path, javac would look for sources on the class path.
      manager.setLocation(StandardLocation.SOURCE_PATH, List.of());
      JavaCompiler.CompilationTask task =
          javac.getTask(
              notes, output, messages, options, null, manager.getJavaFileObjectsFromPaths(files));
      task.setProcessors(
          processing == Processing.NONE
              ? List.of()
              : List.of(new HeadcountProcessor(models::add, !isLean)));
      this.hasCompiled = task.call();
    }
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
    Compilation compilation = new Compilation(javac, files, encoding, processing);
    if (processing == Processing.MODELS
        && compilation.errors().anyMatch(error -> !OF_A_PROCESSOR.equals(error.getCode()))) {
      // The files may use what was left out.
      compilation = new Compilation(javac, files, encoding, Processing.AS_IN_A_BUILD);
    }
    diagnostics.print(compilation.notes);
    compilation.messages.getDiagnostics().stream()
        .map(Object::toString)
        .distinct()
        .forEach(diagnostics::println);
    if (!compilation.hasCompiled || compilation.errors().findAny().isPresent()) {
      throw new BadInput("the models do not compile");
    }
    if (processing != Processing.NONE && compilation.models.isEmpty()) {
      throw new BadInput("no class is annotated with @Protocol");
    }
    return compilation;
  }

  private Stream<Diagnostic<? extends JavaFileObject>> errors() {
    return messages.getDiagnostics().stream()
        .filter(message -> message.getKind() == Diagnostic.Kind.ERROR);
  }

  private static String classPath(Class<?>... types) {
    return Stream.of(types)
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
