package dev.headcount.processor.extract.javac;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A processor that changes trees, before Headcount and after it. */
class LombokTest {
  enum Order {
    LOMBOK_FIRST,
    LOMBOK_LAST;

    Compiled compile(List<Path> files) {
      return Builds.with(
          ours -> this == LOMBOK_FIRST ? List.of(lombok(), ours) : List.of(ours, lombok()),
          files,
          "-encoding",
          "UTF-8");
    }

    Compiled compile(String source) {
      return compile(Builds.sample(source));
    }

    /**
     * Lombok gets to {@code val} late. If it comes last, javac warns of files in the last round.
     */
    void assertQuiet(Compiled compiled) {
      assertThat(
              compiled.diagnostics().stream()
                  .map(message -> message.getCode())
                  .filter(code -> this == LOMBOK_FIRST || !code.endsWith("file.create.last.round"))
                  .toList())
          .isEmpty();
    }
  }

  /** It is safe only as long as the getter is missing. */
  private static final String OVERRIDING =
      """
      abstract class Base { int getTotal() { return 0; } }
      @Protocol class Sample extends Base {
        @lombok.Getter @Shared int total;
        @Transition void add() { total++; }
        @Safety boolean safe() { return getTotal() < 2; }
      }
      """;

  private static Processor lombok() {
    try {
      return Class.forName("lombok.launch.AnnotationProcessorHider$AnnotationProcessor")
          .asSubclass(Processor.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Lombok's processor is missing", e);
    }
  }

  @Test
  void anOverrideAddedBeforeIsRead() {
    Compiled compiled = Order.LOMBOK_FIRST.compile(OVERRIDING).orFail();
    assertThat(Explanation.of(compiled.check("safe")))
        .containsMatch("^Sample.safe is violated.* after 2 steps \\(Sample.java:5\\)");
  }

  @Test
  void anOverrideAddedAfterFailsTheBuild() {
    List<String> errors = Order.LOMBOK_LAST.compile(OVERRIDING).errors();
    assertThat(errors).hasSize(1);
    assertThat(errors.get(0))
        .containsMatch(
            "Sample.java:2: error: .Headcount:Compiler.*changed what Sample does.*List that"
                + " processor before headcount-processor");
  }

  @Test
  void anOverrideAddedAfterInAnotherFileFailsTheBuild() {
    Path root = Compiled.freshFolder();
    Compiled compiled =
        Order.LOMBOK_LAST.compile(
            List.of(
                Builds.file(
                    root,
                    "Size.java",
                    """
                    interface Sized { default int getMost() { return 0; } }
                    @lombok.Getter enum Size implements Sized { ONE; final int most = 1; }
                    """),
                Builds.sample(
                        Snippets.model(
                            "@Safety boolean safe() { return Size.ONE.getMost() == 0; }"))
                    .get(0)));
    assertThat(compiled.errors().toString()).contains("changed what Sample does");
  }

  @Test
  void aChangeAfterThatWouldBeRefusedFailsTheBuild() {
    Compiled compiled =
        Order.LOMBOK_LAST.compile(
            Snippets.model("@Transition void work(@lombok.NonNull Node p) { p.ready = true; }"));
    assertThat(compiled.errors().toString()).contains("changed what Sample does");
  }

  @ParameterizedTest
  @EnumSource
  void generatedMembersAndValWorkInCodeThatRuns(Order order) {
    Compiled compiled =
        order
            .compile(
                """
                @Protocol class Sample {
                  @lombok.Getter @lombok.RequiredArgsConstructor
                  enum Size { SMALL(1), LARGE(3); private final int step; }
                  @lombok.Getter @lombok.Setter @Shared int total, spare;
                  @Transition void add(Size size) {
                    lombok.val next = getTotal() + size.getStep();
                    var same = next;
                    setTotal(same);
                  }
                  @Safety boolean safe() { return total != 7; }
                }
                """)
            .orFail();
    order.assertQuiet(compiled);
    assertThat(Explanation.of(compiled.check("safe")))
        .containsMatch("^Sample.safe is violated.* after 3 steps \\(Sample.java:10\\)");
  }

  @ParameterizedTest
  @EnumSource
  void valAloneWorksInCodeThatRuns(Order order) {
    Compiled compiled =
        order
            .compile(
                Snippets.model(
                    """
                    @Transition void add() { lombok.val next = total + 2; total = next; }
                    @Safety boolean safe() { return total != 4; }\
                    """))
            .orFail();
    order.assertQuiet(compiled);
    assertThat(compiled.check("safe").run().orElseThrow().steps()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void anErrorInAChangedMethodKeepsItsPlace(Order order) {
    String source =
        Snippets.model(
            """
            @Transition void square() {
              lombok.val old = total; total = old * old;
            }\
            """);
    Compiled compiled = order.compile(source);
    assertThat(compiled.errors()).hasSize(1);
    assertThat(compiled.errors().get(0)).contains("Sample.java:12: error: [Headcount:NonLinear]");
    assertThat(compiled.diagnostics().get(0).getColumnNumber()).isEqualTo(39);
  }

  @ParameterizedTest
  @EnumSource
  void changesThatNoModelRunsAreHarmless(Order order) {
    Compiled compiled =
        order
            .compile(
                """
                import lombok.*; import lombok.experimental.*; import java.util.*;
                import lombok.experimental.Delegate; import lombok.experimental.SuperBuilder;
                @ToString @lombok.extern.java.Log @Protocol class Sample {
                  @Getter @Shared int total;
                  @Transition void add() { total++; }
                  @Safety boolean safe() { return total >= 0; }

                  @Data @AllArgsConstructor @FieldNameConstants(asEnum = true)
                  static class Bean { int a, b; String[] names; double weight; long id; }
                  @Value @With @Builder(toBuilder = true)
                  static class Fixed<T> { int a, b; @Singular List<T> items; @Builder.Default int c = -1; }
                  @SuperBuilder static class Parent { char letter; }
                  @Builder @lombok.extern.java.Log record Pair(@NonNull String left, int... right) {}
                  @ToString @lombok.extern.java.Log enum Bare { A, B { } }
                  @UtilityClass class Tools { int one() { return 1; } }
                  static class Lazy {
                    @Getter(lazy = true) private final int big = "big".length();
                    @Delegate final Runnable task = () -> {};
                  }
                  @SneakyThrows @Synchronized static int unused(@NonNull List<String> names) {
                    @Cleanup var reader = new java.io.StringReader("");
                    val copy = new ArrayList<>(names);
                    for (val name : copy) { reader.skip(- -name.length()); }
                    return switch (copy.size()) { case 0 -> 1; default -> { yield 2; } };
                  }
                }
                """)
            .orFail();
    assertThat(compiled.check("safe").status()).isEqualTo(VerificationResult.Status.HOLDS);
  }

  /** javac prints {@code - -total} as {@code --total}. */
  @Test
  void aChangedBodyThatCannotBeCopiedFailsTheBuild() {
    Compiled compiled =
        Order.LOMBOK_FIRST.compile(
            Snippets.model(
                "@lombok.SneakyThrows @Transition void keep() { total = - -total + 1; }"));
    assertThat(compiled.models()).isEmpty();
    assertThat(compiled.errors().toString()).containsMatch("Headcount:Compiler.*cannot follow");
  }

  @Test
  void theGalleryIsTheSameWhenReadAgain() throws IOException {
    Path root = Compiled.freshFolder();
    List<Path> files = new ArrayList<>();
    try (Stream<Path> gallery = Files.list(Compiled.EXAMPLES.resolve("gallery"))) {
      for (Path file : gallery.sorted().toList()) {
        String text =
            Files.readString(file) + " @lombok.ToString class Extra" + files.size() + " {}";
        files.add(Builds.file(root, file.getFileName().toString(), text));
      }
    }
    assertThat(Order.LOMBOK_LAST.compile(files).orFail().models()).isNotEmpty();
  }
}
