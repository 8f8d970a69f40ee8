package dev.headcount.processor.release;

import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The classes that the processor generates for some models. */
final class GeneratedFacts {
  private GeneratedFacts() {}

  static List<String> observe(Path models) throws IOException, ReflectiveOperationException {
    Compiled compiled = Compiled.ofFiles(Folders.sources(models));
    List<String> facts = new ArrayList<>();
    for (String file : Folders.names(compiled.folder())) {
      // The models' own sources are elsewhere, so each one here is generated.
      if (file.endsWith(".java")) {
        Class<?> type =
            compiled.loader().loadClass(file.replaceFirst("\\.java$", "").replace('/', '.'));
        facts.add(type.getName() + " is generated");
        facts.addAll(ClassFacts.of(type));
        Stream.of(type.getDeclaredMethods())
            .filter(method -> method.isAnnotationPresent(Test.class))
            .map(method -> type.getName() + " has the test " + method.getName())
            .sorted()
            .forEach(facts::add);
        if (type.getName().endsWith("CounterSystem")) {
          compiled
              .system(type.getName())
              .variables()
              .forEach(name -> facts.add(type.getName() + " has the variable " + name));
        }
      }
    }
    return facts;
  }
}
