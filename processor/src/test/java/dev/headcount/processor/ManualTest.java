package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.diagram.RunPicture;
import dev.headcount.internal.diagram.StateColours;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.statechart.Statecharts;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.diagnostic.Tag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The code in the manual is compiled, and does what the manual says. */
class ManualTest {
  /**
   * A block of Java, a diff or text, after an optional comment such as {@code <!-- refused -->}.
   */
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:<!-- ([\\w /]+) -->\n+)?```(java|diff|text)\n(.*?)```");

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
            .filter(block -> block.group(2).equals("java"))
            .map(block -> block.group(3))
            .toList();
    assertThat(blocks).hasSize(2);
    assertThat(compile(blocks.get(0)).diagnostics().toString()).contains(tag.label());
    assertThat(compile(blocks.get(1)).diagnostics()).isEmpty();
  }

  static Stream<String> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../docs"))) {
      return Stream.concat(
          Stream.of("README.md"),
          files
              .map(file -> "docs/" + file.getFileName())
              .filter(page -> page.endsWith(".md") && !page.endsWith("errors.md"))
              .sorted())
          .toList()
          .stream();
    }
  }

  /**
   * Follows a page as its reader does. A Java block is a model, or members of one, that is as
   * declared, unless it has a mark:
   *
   * <ul>
   *   <li>"fails" and "draft" start a model that the page goes on to change, by diffs and by blocks
   *       marked "adds", until it is as declared or as its last output shows. One that "fails" has
   *       its failure on the page.
   *   <li>"from" names the examples that it quotes, and "uses" is code beside the gallery's
   *       election.
   * </ul>
   *
   * <p>Text after such a model or a quotation is what Headcount prints for it.
   */
  @ParameterizedTest
  @MethodSource("pages")
  void eachBlockDoesWhatItsPageSays(String page) {
    String draft = "";
    String draftWithOutput = "";
    boolean quotesExamples = false;
    for (MatchResult block : BLOCK.matcher(read(page)).results().toList()) {
      List<String> mark =
          List.of(Objects.requireNonNullElse(block.group(1), block.group(2)).split(" ", -1));
      String code = block.group(3);
      switch (mark.get(0)) {
        case "java" -> assertAllAsDeclared(compile(code));
        case "draft" -> draft = code;
        case "fails" -> {
          draft = code;
          assertFailuresAreShown(compile(code).orFail(), read(page));
        }
        case "adds" -> draft = draft.substring(0, draft.lastIndexOf('}')) + "\n" + code + "}\n";
        case "diff" -> {
          assertThat(draft).contains(side(code, '+'));
          draft = draft.replace(side(code, '+'), side(code, '-'));
        }
        case "from" -> {
          quotesExamples = true;
          assertQuotes(code, mark.subList(1, mark.size()));
        }
        case "uses" ->
            assertThat(
                    Compiled.attempt(
                            example("gallery/Election").replace("public class", "class"),
                            "package gallery; " + code)
                        .errors())
                .isEmpty();
        case "text" -> {
          if (quotesExamples) {
            ShownOutput.ofExamples(code).verify();
          } else if (!draft.isEmpty()) {
            ShownOutput.of(compile(draft).orFail(), code).verify();
            draftWithOutput = draft;
          }
        }
        default -> throw new AssertionError(page + " has the unknown mark " + mark);
      }
    }
    if (!draft.equals(draftWithOutput)) {
      assertAllAsDeclared(compile(draft));
    }
  }

  /** A diff's lines, but those with one of the signs. */
  private static String side(String diff, char without) {
    return diff.lines()
        .filter(line -> line.charAt(0) != without)
        .map(line -> line.substring(1) + "\n")
        .collect(joining());
  }

  private static String example(String name) {
    return read("examples/src/test/java/" + name + ".java");
  }

  private static void assertQuotes(String code, List<String> examples) {
    UnaryOperator<String> tokens = source -> source.replaceAll("//.*|\\s", "");
    String sources = examples.stream().map(ManualTest::example).map(tokens).collect(joining());
    for (String member : code.split("\n\n", -1)) {
      assertThat(sources).contains(tokens.apply(member));
    }
  }

  private static void assertFailuresAreShown(Compiled compiled, String page) {
    List<VerificationResult> failures =
        compiled.model().spec().properties().stream()
            .map(property -> compiled.check(property.name()))
            .filter(result -> !result.isAsDeclared())
            .toList();
    assertThat(failures).isNotEmpty();
    failures.forEach(
        failure ->
            assertThat(page).contains(Explanation.of(failure).lines().findFirst().orElseThrow()));
  }

  /** {@code -Dgolden=update} draws it anew. */
  @Test
  void theReadmesPictureIsWhatAReportDraws() throws IOException {
    Replay replay =
        ShownOutput.savedRun(Compiled.examples(), "RaftTermsStaleVote", "oneLeaderPerTerm");
    String picture =
        new RunPicture(
                replay,
                new StateColours(new Statecharts(replay.spec())),
                RunExplanation.of(replay).lines().findFirst().orElseThrow(),
                List.of())
            .draw()
            .orElseThrow()
            .file();
    if ("update".equals(System.getProperty("golden"))) {
      Files.writeString(Path.of("../docs/stale-vote.svg"), picture);
    }
    assertThat(read("docs/stale-vote.svg")).isEqualTo(picture);
  }
}
