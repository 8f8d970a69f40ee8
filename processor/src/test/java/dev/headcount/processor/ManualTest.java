package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.diagnostic.Tag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The code in the manual is compiled, and does what the manual says. */
class ManualTest {
  /** A Java block, after an optional comment such as {@code <!-- refused -->}. */
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:<!-- (\\w+) -->\n+)?```java\n(.*?)```");

  private static String read(String page) {
    try {
      return Files.readString(Path.of("..", page));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Compiled compile(String block) {
    Matcher name = Pattern.compile("public class (\\w+)").matcher(block);
    if (!name.find()) {
      return Compiled.attempt(block.contains("@Protocol") ? block : Snippets.model(block));
    }
    return Compiled.ofFiles(
        List.of(Compiled.write(Compiled.freshFolder().resolve(name.group(1) + ".java"), block)),
        "-encoding",
        "UTF-8");
  }

  private static void assertAllAsDeclared(Compiled compiled) {
    for (CompiledModel model : compiled.orFail().models()) {
      for (Property property : model.spec().properties()) {
        VerificationResult result = compiled.check(model, property.name());
        assertWithMessage(Explanation.of(result)).that(result.isAsDeclared()).isTrue();
      }
    }
  }

  /** Tags that no source can show. */
  @ParameterizedTest
  @org.junit.jupiter.params.provider.EnumSource(
      names = {"COMPILER", "INTERNAL"},
      mode = org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE)
  void eachTagHasARefusedAndAMendedExample(Tag tag) {
    String heading = "## " + tag.label().replaceAll(".*:|]", "") + "\n";
    assertThat(read("docs/errors.md")).contains(heading);
    List<String> blocks =
        BLOCK
            .matcher(read("docs/errors.md").split(heading, -1)[1].split("\n## ", -1)[0])
            .results()
            .map(block -> block.group(2))
            .toList();
    assertThat(blocks).hasSize(2);
    assertThat(compile(blocks.get(0)).diagnostics().toString()).contains(tag.label());
    assertThat(compile(blocks.get(1)).diagnostics()).isEmpty();
  }

  static Stream<Arguments> blocks() throws IOException {
    try (Stream<Path> pages = Files.list(Path.of("../docs"))) {
      return Stream.concat(
              Stream.of("README.md"),
              pages
                  .map(page -> "docs/" + page.getFileName())
                  .filter(page -> !page.endsWith("errors.md"))
                  .sorted())
          .toList()
          .stream()
          .flatMap(
              page ->
                  BLOCK
                      .matcher(read(page))
                      .results()
                      .map(
                          block ->
                              Arguments.of(page, String.valueOf(block.group(1)), block.group(2))));
    }
  }

  /**
   * A block is a model, or members of one. One marked "fails" must show its failure on the page,
   * and one marked "uses" is code beside the README's model.
   */
  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("blocks")
  void eachBlockDoesWhatItsPageSays(String page, String mark, String block) {
    switch (mark) {
      case "fails" -> {
        Compiled compiled = compile(block).orFail();
        List<VerificationResult> failures =
            compiled.model().spec().properties().stream()
                .map(property -> compiled.check(property.name()))
                .filter(result -> !result.isAsDeclared())
                .toList();
        assertThat(failures).isNotEmpty();
        failures.forEach(
            failure ->
                assertThat(read(page))
                    .contains(Explanation.of(failure).lines().findFirst().orElseThrow()));
      }
      case "uses" -> {
        String model =
            BLOCK.matcher(read("README.md")).results().findFirst().orElseThrow().group(2);
        assertThat(
                Compiled.attempt(
                        model.replace("public class", "class"), "package gallery; " + block)
                    .errors())
            .isEmpty();
      }
      default -> assertAllAsDeclared(compile(block));
    }
  }

  @Test
  void theReadmeShowsTheGallerysModelAndItsVerdict() {
    UnaryOperator<String> tokens = source -> source.replaceAll("import .*|\\s", "");
    String shown = BLOCK.matcher(read("README.md")).results().findFirst().orElseThrow().group(2);
    assertThat(tokens.apply(shown))
        .isEqualTo(tokens.apply(read("examples/src/test/java/gallery/Election.java")));
    VerificationResult result =
        Compiled.examples().check(Compiled.examples().model("Election"), "someoneWins");
    assertThat(read("README.md"))
        .contains(Explanation.of(result).lines().findFirst().orElseThrow());
  }
}
