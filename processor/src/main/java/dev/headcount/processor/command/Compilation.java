package dev.headcount.processor.command;

import static java.util.stream.Collectors.joining;

import dev.headcount.Group;
import dev.headcount.check.Checker;
import dev.headcount.internal.plugin.HeadcountPlugin;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.HeadcountProcessor;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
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

  static final String NO_MODEL = "no class is annotated with @Protocol";

  private static final String OF_A_PROCESSOR = "compiler.err.proc.messager";

  /** The options that cure some of javac's errors. */
  private static final Map<String, String> ADVICE =
      Map.of(
          "compiler.err.doesnt.exist",
          "; give the libraries that they need with --class-path",
          "compiler.err.illegal.char.for.encoding",
          "; name their encoding with --encoding");

  /** With one collector for javac and its files, it counts an unreadable character as an error. */
  private final DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();

  private final StringWriter notes = new StringWriter();
  private final boolean hasCompiled;

  private final MemoryOutput output;
  private final List<CompiledModel> models = new ArrayList<>();
  private final URLClassLoader loader;

  private Compilation(JavaCompiler javac, Project project, Processing processing)
      throws IOException {
    boolean isLean = processing == Processing.MODELS;
    // The class path may hold what an earlier build made of the same sources.
    List<String> options =
        new ArrayList<>(List.of("-g", "-Xmaxerrs", "1000", "-implicit:class", "-Xprefer:source"));
    if (isLean) {
      options.addAll(List.of("--limit-modules", "java.base"));
    }
    Stream<Class<?>> ours =
        isLean
            ? Stream.of(Group.class, Nullable.class)
            : Stream.of(Group.class, Checker.class, Nullable.class);
    try (StandardJavaFileManager disk =
        javac.getStandardFileManager(messages, Locale.ROOT, project.encoding())) {
      disk.setLocationFromPaths(
          StandardLocation.CLASS_PATH,
          Stream.concat(ours.map(Compilation::home), project.classPath().stream()).toList());
      ProjectInput input = new ProjectInput(disk, project);
      this.output = new MemoryOutput(input);
      JavaCompiler.CompilationTask task =
          javac.getTask(notes, output, messages, options, null, input.roots());
      task.setProcessors(
          processing == Processing.NONE
              ? List.of()
              : List.of(new HeadcountProcessor(models::add, !isLean)));
      HeadcountPlugin.refuseLocalClasses(task);
      this.hasCompiled = task.call();
      project.refuseDoubtful(input.used());
    }
    this.loader = output.loader(Compilation.class.getClassLoader(), project.classPath());
  }

  /** Compiles all of some files, and prints what javac prints. */
  public static Compilation of(
      List<Path> files, Charset encoding, Processing processing, PrintWriter diagnostics)
      throws IOException {
    return of(Project.of(files, encoding), processing, diagnostics);
  }

  static Compilation of(Project project, Processing processing, PrintWriter diagnostics)
      throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new BadInput("this Java has no compiler; point JAVA_HOME at a JDK, 17 or later");
    }
    Compilation compilation = new Compilation(javac, project, processing);
    if (processing == Processing.MODELS
        && compilation.errors().anyMatch(error -> !OF_A_PROCESSOR.equals(error.getCode()))) {
      // The files may use what was left out.
      compilation = new Compilation(javac, project, Processing.AS_IN_A_BUILD);
    }
    diagnostics.print(compilation.notes);
    compilation.messages.getDiagnostics().stream()
        .map(Object::toString)
        .distinct()
        .forEach(diagnostics::println);
    if (!compilation.hasCompiled || compilation.errors().findAny().isPresent()) {
      throw new BadInput(
          "the models do not compile"
              + compilation
                  .errors()
                  .map(error -> ADVICE.getOrDefault(error.getCode(), ""))
                  .distinct()
                  .collect(joining()));
    }
    if (processing != Processing.NONE && compilation.models.isEmpty()) {
      throw new BadInput(NO_MODEL);
    }
    return compilation;
  }

  private Stream<Diagnostic<? extends JavaFileObject>> errors() {
    return messages.getDiagnostics().stream()
        .filter(message -> message.getKind() == Diagnostic.Kind.ERROR);
  }

  private static Path home(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  /** Forgets the models that are not wanted. */
  void retain(Predicate<CompiledModel> wanted) {
    models.removeIf(wanted.negate());
  }

  public List<CompiledModel> models() {
    return models;
  }

  public ClassLoader loader() {
    return loader;
  }

  @Override
  public void close() throws IOException {
    output.discard();
    loader.close();
  }
}
