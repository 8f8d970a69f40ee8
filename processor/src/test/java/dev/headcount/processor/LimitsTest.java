package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.spec.Limit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Past a limit comes a tagged error, and below one the generated code fits the JVM. The tests run
 * under -Xmx512m.
 */
class LimitsTest {
  private static String repeat(int times, String text, String separator) {
    return IntStream.range(0, times)
        .mapToObj(i -> text.replace("#", String.valueOf(i)).replace("%", String.valueOf(i + 1)))
        .collect(joining(separator));
  }

  private static String withFields(int fields, String read, String more) {
    return "@Protocol class M { @Process static class Node { "
        + repeat(fields, "@EnumArray boolean f# = chooseBoolean();", " ")
        + " } final Group<Node> nodes = Group.of(Node::new);@Transition void step(Node p) { p.f0 ="
        + " true; } @Safety boolean safe() { return nodes.count(p -> "
        + read
        + ") <= nodes.size(); }"
        + more
        + "}";
  }

  static Stream<Arguments> tooLarge() {
    return Stream.of(
        Arguments.of(Limit.LOCAL_STATES, withFields(40, repeat(40, "p.f#", " && "), "")),
        Arguments.of(
            Limit.ELIMINATION,
            withFields(
                12,
                repeat(12, "p.f#", " && "),
                "@Transition void all() { nodes.forEach(p -> {"
                    + repeat(12, "p.f# = chooseBoolean();", "")
                    + "}); }")),
        Arguments.of(
            Limit.ELIMINATION,
            withFields(
                8,
                "nodes.any(q -> nodes.any(r -> nodes.any(s -> "
                    + repeat(8, "(p.f# == q.f# ^ r.f# == s.f#)", " && ")
                    + ")))",
                "")),
        Arguments.of(
            Limit.CALL_DEPTH,
            Snippets.model(
                repeat(500, "int f#() { return f%(); }", "\n")
                    + "int f500() { return t; } @Safety boolean safe() { return f0() >= 0; }")),
        Arguments.of(
            Limit.EVALUATIONS,
            Snippets.model(
                repeat(40, "boolean f#() { return f%() & f%(); }", "\n")
                    + "boolean f40() { return t > 0; } @Safety boolean safe() { return f0(); }")),
        Arguments.of(
            Limit.ITERATIONS,
            Snippets.model(
                "@Transition void step() { for (int i = 0; i < 1_000_000; i++) total++; }")),
        Arguments.of(
            Limit.QUERY_DEPTH,
            Snippets.model(
                "@Safety boolean safe() { return "
                    + repeat(7, "nodes.any(p# -> ", "")
                    + "p0.ready"
                    + ")".repeat(7)
                    + "; }")),
        Arguments.of(
            Limit.NESTING,
            Snippets.model(
                repeat(30, "int f#() { return f%()" + " + t".repeat(50) + "; }", "\n")
                    + "int f30() { return t; } @Safety boolean safe() { return f0() >= 0; }")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("tooLarge")
  void isRefused(Limit limit, String source) {
    List<String> errors = Compiled.attempt(source).errors();
    assertThat(errors).hasSize(1);
    assertThat(errors.get(0)).contains("[Headcount:Limit] " + limit.message());
  }

  @Test
  void fieldsThatNothingReadsDoNotMultiplyTheStates() {
    assertThat(Compiled.of(withFields(40, "p.f0 && p.f1", "")).model().states()).hasSize(4);
  }

  @Test
  void fieldsThatMoveTogetherDoNotMultiplyTheStates() {
    String source =
        withFields(30, repeat(30, "p.f#", " && "), "")
            .replace("= chooseBoolean()", "")
            .replace("p.f0 = true;", "boolean b = chooseBoolean();" + repeat(30, "p.f# = b;", ""));
    assertThat(Compiled.of(source).model().states()).hasSize(2);
  }

  @Test
  void aBigModelFitsTheJvmsLimits() throws Exception {
    Compiled compiled = Compiled.of(withFields(12, repeat(12, "p.f#", " && "), ""));
    assertThat(Files.size(compiled.folder().resolve("MCounterSystem.java")))
        .isGreaterThan(2 * 65_536);
    var system = compiled.system("MCounterSystem");
    assertThat(system.variables()).hasSize(4097);
    assertThat(system.isInitial(Map.of("nodes.size()", 2L, system.variables().get(7), 2L)))
        .isTrue();
    assertThat(system.isInitial(Map.of("nodes.size()", 2L, system.variables().get(7), 1L)))
        .isFalse();
  }

  @Test
  void theLimitsAreDocumented() throws IOException {
    String page = Files.readString(Path.of("../docs/language.md"));
    for (Limit limit : Limit.values()) {
      assertThat(page)
          .contains(limit.message().replaceAll(".*limit of ([\\d,]+) ([^.]*)\\..*", "| $1 | $2 |"));
    }
  }
}
