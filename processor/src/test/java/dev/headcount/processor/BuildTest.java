package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** javac as a build runs it, which finds the processors and the plugin by itself. */
class BuildTest {
  private static final String PROCESSORS =
      HeadcountProcessor.class.getName() + "," + GeneratedTestsProcessor.class.getName();
  private static final String UNPROCESSED =
      "error: [Headcount:Compiler] Headcount's processor generated nothing for this model";

  @TempDir Path folder;

  private String file(String name, String source) {
    return Compiled.write(folder.resolve(name), Compiled.IMPORTS + source).toString();
  }

  /** What javac prints, which must be something if it fails. */
  private String javac(String... arguments) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    int status =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                out,
                out,
                Stream.concat(
                        Stream.of(
                            "-d",
                            folder.toString(),
                            "-cp",
                            folder + File.pathSeparator + System.getProperty("java.class.path")),
                        Stream.of(arguments))
                    .toArray(String[]::new));
    assertThat(status).isEqualTo(printed.toString().contains("error") ? 1 : 0);
    return printed.toString();
  }

  @Test
  void aModelThatNoProcessorSawFailsWithTheCureAndLeavesNoClass() {
    String printed = javac("-proc:none", file("Sample.java", Snippets.model("")));
    assertThat(printed).contains("Sample.java:1: " + UNPROCESSED);
    assertThat(printed).contains("annotationProcessorPaths");
    assertThat(Files.exists(folder.resolve("Sample.class"))).isFalse();
  }

  @Test
  void whatAnEarlierBuildGeneratedDoesNotCount() {
    String model = file("Sample.java", Snippets.model(""));
    assertThat(javac("-processor", PROCESSORS, model)).isEmpty();
    assertThat(javac("-proc:none", model, folder.resolve("SampleCounterSystem.java").toString()))
        .contains(UNPROCESSED);
  }

  @Test
  void aModelThatJavacCompilesUnaskedIsNotProcessedEither() {
    file("Sample.java", Snippets.model(""));
    String other =
        file(
            "Other.java",
            Snippets.model("").replace("Sample", "Other")
                + "class User { Object model = new Sample(); }");
    assertThat(javac("-processor", PROCESSORS, other)).contains("Sample.java:1: " + UNPROCESSED);
  }

  @Test
  void aBuildMaySayThatItsModelsAreCheckedElsewhere() {
    assertThat(
            javac(
                "-proc:none",
                "-Xplugin:Headcount allow-unprocessed",
                file("Sample.java", Snippets.model(""))))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "void run() { @Protocol class Inner {} }",
        "Runnable run = () -> { class Inner { @Protocol static class Deep {} } };",
        "Object any = new Object() { @Safety boolean safe() { return false; } };"
      })
  void anAnnotationInALocalClassIsRefused(String member) {
    assertThat(
            javac("-processor", PROCESSORS, file("Outer.java", "class Outer { " + member + " }")))
        .containsMatch(
            "(?s)error: .Headcount:Declaration. This @\\w+ is in a local or anonymous class.*\n"
                + "1 error");
  }

  @Test
  void lintHasNothingToSay() {
    String model =
        Snippets.model(
            "@Shared Phase phase = Phase.IDLE; @Transition void go() { phase = Phase.BUSY; }");
    assertThat(javac("-Xlint:all", "-Werror", "-processor", PROCESSORS, file("Sample.java", model)))
        .isEmpty();
  }

  @Test
  void theAnnotationsOfTheUsersOwnTestsAreLeftToOtherProcessors() {
    assertThat(
            javac(
                "-Xlint:processing",
                "-processor",
                PROCESSORS,
                file(
                    "OwnTest.java",
                    "class OwnTest { @org.junit.jupiter.api.Test void runs() {} }")))
        .containsMatch("No processor claimed.*org.junit.jupiter.api.Test");
  }

  @Test
  void aGeneratedTestIsTaggedAndHasANameThatSurefireRuns() throws ClassNotFoundException {
    Compiled compiled =
        Compiled.of(
            "class Outer { "
                + Snippets.model("").replace("class Sample", "static class In$ner")
                + " }");
    assertThat(
            compiled.loader().loadClass("Outer_In_nerSafetyTest").getAnnotation(Tag.class).value())
        .isEqualTo("headcount");
  }
}
