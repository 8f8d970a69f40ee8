package dev.headcount.processor.extract.javac;

import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.HeadcountProcessor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javax.annotation.processing.Processor;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Compilations in which Headcount is not the only processor. */
final class Builds {
  private Builds() {}

  /** Compiles with the processors that a function puts around Headcount's. */
  static Compiled with(
      Function<Processor, List<Processor>> processors, List<Path> files, String... options) {
    Path folder = Compiled.freshFolder();
    List<CompiledModel> models = new ArrayList<>();
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager manager =
        javac.getStandardFileManager(diagnostics, Locale.ROOT, null)) {
      List<String> all = new ArrayList<>(List.of("-g", "-d", folder.toString()));
      all.addAll(List.of(options));
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null, manager, diagnostics, all, null, manager.getJavaFileObjectsFromPaths(files));
      task.setProcessors(processors.apply(new HeadcountProcessor(models::add)));
      task.call();
      return new Compiled(
          models,
          new URLClassLoader(new URL[] {folder.toUri().toURL()}, Builds.class.getClassLoader()),
          folder,
          diagnostics.getDiagnostics());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file below a folder. */
  static Path file(Path root, String name, String text) {
    try {
      Files.createDirectories(root.resolve(name).getParent());
      return Compiled.write(root.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One source in the default package, with Headcount's imports on its first line. */
  static List<Path> sample(String source) {
    return List.of(file(Compiled.freshFolder(), "Sample.java", Compiled.IMPORTS + source));
  }
}
