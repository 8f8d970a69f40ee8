package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command line among the other files of a real project. */
class ProjectTest {
  private static final String LIBRARY_USER =
      "package app; import org.absent.Log; class Service { Log log; }";

  private record Ended(int status, String printed) {}

  @TempDir Path project;
  @TempDir Path reports;

  private Path write(String name, byte[] content) throws IOException {
    Files.createDirectories(project.resolve(name).getParent());
    return Files.write(project.resolve(name), content);
  }

  private Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(UTF_8));
  }

  private static String model(String name, String members) {
    return "package app; " + Compiled.IMPORTS + Snippets.model(members).replace("Sample", name);
  }

  /** A model that is violated after as many steps as an expression says. */
  private static String countingTo(String expression) {
    return model(
        "Sample",
        "@Transition void add() { total++; } @Safety boolean safe() { return total < "
            + expression
            + "; }");
  }

  private Ended run(String command, String... options) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    Stream<String> start =
        switch (command) {
          case "check" -> Stream.of(command, "--reports", reports.toString(), project.toString());
          case "export" -> Stream.of(command, "--output", reports.toString(), project.toString());
          default -> Stream.of(command, project.toString());
        };
    return new Ended(
        Main.run(out, out, Stream.concat(start, Stream.of(options)).toArray(String[]::new)),
        printed.toString());
  }

  private static void assertEnds(Ended ended, int status, String pattern) {
    assertThat(ended.printed).containsMatch(pattern);
    assertThat(ended.status).isEqualTo(status);
  }

  @Test
  void onlyTheModelsAndWhatTheyUseAreCompiled() throws IOException {
    Path model =
        write(
            "src/test/java/app/Sample.java",
            countingTo("Bounds.most() + base.Size.LARGE.ordinal()"));
    List<Path> used =
        List.of(
            model,
            write(
                "elsewhere/Various.java",
                "package app; /* class Bounds { */ class Bounds { static int most() { return 2; }"
                    + " }"),
            write(
                "target/generated-sources/base/Size.java",
                "package base; public enum Size { SMALL, LARGE }"));
    Path built = Compiled.ofFiles(used).orFail().folder();
    for (String name : List.of("app/SampleCounterSystem.java", "app/SampleSafetyTest.java")) {
      write("target/generated-test-sources/" + name, Files.readString(built.resolve(name)));
    }
    write("src/main/java/module-info.java", "module app { requires org.absent; }");
    write("src/main/java/app/Service.java", LIBRARY_USER);
    write(
        "src/main/java/app/Wire.java",
        "package app; import org.absent.Protocol; @Protocol class Wire { char c = '\"'; String s ="
            + " \"dev.headcount.*\"; }");
    write(
        "src/test/java/app/OwnTest.java",
        "package app; import dev.headcount.check.Checker; class OwnTest { @org.absent.Test void"
            + " runs() {} }");
    write("src/test/resources/Template.java", new byte[] {'{', -1, '"'});
    assertEnds(run("check"), 1, "^VIOLATED  Sample.safe(?s).* after 3 steps");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLinkToAFolderAboveIsNoObstacle() throws IOException {
    Files.createSymbolicLink(
        write("src/Sample.java", model("Sample", "")).resolveSibling("up"), project);
    assertEnds(run("export"), 0, "clauses.smt2");
  }

  @Test
  void aLibraryComesFromTheClassPathAndASourceGoesBeforeIt() throws IOException {
    Path sources = Compiled.freshFolder();
    Path library =
        Compiled.ofFiles(
                List.of(
                    Compiled.write(
                        sources.resolve("Size.java"),
                        "package lib; public enum Size { SMALL, LARGE }"),
                    Compiled.write(
                        sources.resolve("Bounds.java"),
                        "package app; class Bounds { static final int MOST = 7; }")))
            .orFail()
            .folder();
    write("Sample.java", countingTo("Bounds.MOST + lib.Size.LARGE.ordinal()"));
    Files.setLastModifiedTime(
        write("Bounds.java", "package app; class Bounds { static final int MOST = 1; }"),
        FileTime.fromMillis(0));
    assertEnds(run("check"), 2, "give the libraries that they need with --class-path");
    assertEnds(
        run("check", "--class-path", "absent" + File.pathSeparator + library), 1, "after 2 steps");

    java.util.spi.ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(
            System.out,
            System.err,
            "cf",
            project.resolve("lib.jar").toString(),
            "-C",
            library.toString(),
            ".");
    assertEnds(run("check", "-cp", project + File.separator + "*"), 1, "after 2 steps");
  }

  @Test
  void aClassWithTwoSourcesIsRefusedOnlyIfItIsNeeded() throws IOException {
    for (String module : List.of("a", "b")) {
      write(
          module + "/Bounds.java",
          "package app; class Bounds { static final int MOST = '" + module + "'; }");
    }
    write("a/Sample.java", countingTo("1"));
    assertEnds(run("export"), 0, "clauses.smt2");
    write("a/Sample.java", countingTo("Bounds.MOST"));
    assertEnds(
        run("export"), 2, "app.Bounds is declared in both .*a.Bounds.java and .*b.Bounds.java");
  }

  @Test
  void codeThatLombokWouldChangeIsRefusedOnlyIfItIsNeeded() throws IOException {
    write(
        "Size.java",
        "package app; interface Sized { default int getMost() { return 1; } } @lombok.Getter enum"
            + " Size implements Sized { ONE; final int most = 2; }");
    write("Sample.java", countingTo("1"));
    assertEnds(run("export"), 0, "clauses.smt2");
    write("Sample.java", countingTo("Size.ONE.getMost()"));
    assertEnds(
        run("export", "-cp", System.getProperty("java.class.path")), 2, "Size.java uses Lombok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @Protocol class Other {}                                          | cannot find symbol
          /* import dev.headcount.*; /** Doc. */ @Protocol class Other {}   | cannot find symbol
          class Other { @dev.headcount.Safety boolean p() { return true; }} | No model has this method
          class Other { { @dev.headcount.Protocol class Local {} } }        | in a local or anonymous class
          @dev.\\u0068eadcount.\\u0050rotocol class Other {}                | has no step to take
          """)
  void nothingThatMayBeAModelIsPassedOver(String other, String error) throws IOException {
    write("Sample.java", model("Sample", ""));
    write("Other.java", other);
    assertEnds(run("export"), 2, error);
  }

  @Test
  void filtersPickModelsAndProperties() throws IOException {
    write(
        "Base.java",
        model(
            "Base",
            "@Safety boolean yes() { return t >= 0; } @Safety boolean no() { return t > 0; }"));
    write("Derived.java", "package app; @dev.headcount.Protocol class Derived extends Base {}");
    assertEnds(
        run("check", "--property", "yes"),
        0,
        "^HOLDS +Base.yes.*\\RHOLDS +Derived.yes.*\\R+2 as declared, 0 not");
    assertEnds(run("export", "--property", "Derived.no"), 0, "^.*app.Derived.no.clauses.smt2\\R$");
    assertEnds(
        run("export", "--property", "yes,maybe"),
        2,
        "--property maybe: .* there are Base.yes, Base.no, Derived.yes");

    assertEnds(
        run("explore", "--property", "Base.yes", "--processes", "0"),
        0,
        "states\\RBase: no run at these sizes for yes\\R$");

    write("Broken.java", model("Broken", "not Java"));
    assertEnds(
        run("check", "--model", "app.Derived", "--property", "yes"),
        0,
        "^HOLDS +Derived.yes.*\\R+1 as declared, 0 not");
    assertEnds(
        run("export", "--model", "Base,other.Derived"), 2, "--model other.Derived: no model");
    assertEnds(run("export", "--model", "ase"), 2, "there are Base, Broken, Derived");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkTellsTheEncoding(String charset) throws IOException {
    write(
        "Sample.java",
        ("\uFEFF" + countingTo("Bounds.GRÖSSE")).replace("\n", "\r\n").getBytes(charset));
    write(
        "Bounds.java",
        "\uFEFFpackage app; class Bounds { static final int GRÖSSE = 2; }".getBytes(charset));
    assertEnds(run("check", "--encoding", "ISO-8859-1"), 1, "after 2 steps \\(Sample.java:11\\)");
  }

  @Test
  void digitsDoNotFollowTheLocale() throws IOException {
    write("Sample.java", countingTo("2; } @Safety boolean natural() { return total >= 0"));
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("ar-EG-u-nu-arab"));
    StringBuilder all = new StringBuilder();
    try {
      all.append(run("check").printed);
    } finally {
      Locale.setDefault(before);
    }
    try (Stream<Path> files = Files.walk(reports)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(Files.readString(file));
      }
    }
    assertThat(all.toString()).contains("1 as declared, 1 not as declared, 0 unknown");
    assertThat(all.toString()).doesNotContainMatch("\\p{InArabic}");
  }
}
