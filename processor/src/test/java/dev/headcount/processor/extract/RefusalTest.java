package dev.headcount.processor.extract;

import static com.google.common.truth.Truth.assertWithMessage;
import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.HeadcountProcessor;
import dev.headcount.processor.Snippets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case of refusals.txt gives exactly the errors that its comments name, on their lines. */
class RefusalTest {
  private static final Pattern EXPECTATION = Pattern.compile("// ([A-Z]\\w+)$");

  static Stream<Arguments> cases() throws IOException {
    return Arrays.stream(
            Files.readString(Path.of("src/test/resources/refusals.txt")).split("(?m)^## ", -1))
        .skip(1)
        .map(text -> Arguments.of((Object[]) text.split("\n", 2)));
  }

  static com.google.testing.compile.Compilation compile(JavaFileObject file) {
    return Compiler.javac().withProcessors(new HeadcountProcessor()).compile(file);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void isRefusedOnItsLine(String name, String text) {
    String source = Compiled.IMPORTS + (text.contains("@Protocol") ? text : Snippets.model(text));
    JavaFileObject file = JavaFileObjects.forSourceString("Sample", source);
    var compilation = compile(file);
    List<String> lines = source.lines().toList();
    int expected = 0;
    for (int i = 0; i < lines.size(); i++) {
      Matcher tag = EXPECTATION.matcher(lines.get(i));
      if (tag.find()) {
        assertThat(compilation)
            .hadErrorContaining("[Headcount:" + tag.group(1) + "]")
            .inFile(file)
            .onLine(i + 1L);
        expected++;
      }
    }
    assertWithMessage("errors expected by %s", name).that(expected).isGreaterThan(0);
    assertThat(compilation).hadErrorCount(expected);
  }

  @Test
  void anErrorInAHelperNamesTheCallThatLedThere() {
    JavaFileObject file =
        JavaFileObjects.forSourceString(
            "Sample",
            Compiled.IMPORTS
                + Snippets.model(
                    """
                    int scaled(int by) { return by * total; }
                    @Transition void fine() { total = scaled(2); }
                    @Transition void wrong() { total = scaled(t); }\
                    """));
    assertThat(compile(file))
        .hadErrorContaining("called from Sample.java:13: scaled(t)")
        .inFile(file)
        .onLine(11)
        .atColumn(32);
  }
}
