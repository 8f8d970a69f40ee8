package dev.headcount.processor.extract.javac;

import static com.google.common.truth.Truth.assertThat;

import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.HeadcountProcessor;
import dev.headcount.processor.Snippets;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import org.junit.jupiter.api.Test;

/** The processor under compilers and IDEs that wrap or replace javac's environment. */
class EnvironmentTest {
  private static com.google.testing.compile.Compilation compileWith(
      UnaryOperator<ProcessingEnvironment> wrap) {
    HeadcountProcessor inner = new HeadcountProcessor();
    Processor outer =
        proxy(
            Processor.class,
            (self, method, arguments) ->
                method.invoke(
                    inner,
                    method.getName().equals("init")
                        ? new Object[] {wrap.apply((ProcessingEnvironment) arguments[0])}
                        : arguments));
    return Compiler.javac()
        .withProcessors(outer)
        .compile(JavaFileObjects.forSourceString("Sample", Compiled.IMPORTS + Snippets.model("")));
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            EnvironmentTest.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void worksThroughAProxyAsInIntelliJ() {
    var compilation =
        compileWith(
            javac ->
                proxy(
                    ProcessingEnvironment.class,
                    (self, method, arguments) -> method.invoke(javac, arguments)));
    assertThat(compilation.errors()).isEmpty();
    assertThat(compilation.generatedSourceFile("SampleCounterSystem")).isPresent();
  }

  @Test
  void aCompilerWithoutTreesGetsOneSentence() {
    var compilation =
        compileWith(
            javac -> {
              Map<String, Object> parts =
                  Map.of(
                      "getMessager",
                      javac.getMessager(),
                      "getElementUtils",
                      javac.getElementUtils(),
                      "getSourceVersion",
                      javac.getSourceVersion());
              return proxy(
                  ProcessingEnvironment.class,
                  (self, method, arguments) -> parts.get(method.getName()));
            });
    assertThat(compilation.errors().stream().map(error -> error.getMessage(Locale.ROOT)).toList())
        .containsExactly(
            "[Headcount:Compiler] Headcount reads method bodies, and this compiler does not show"
                + " them to processors: compile the models with javac, or let the IDE delegate its"
                + " build to Maven or Gradle.");
  }
}
