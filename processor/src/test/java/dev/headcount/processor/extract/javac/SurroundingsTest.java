package dev.headcount.processor.extract.javac;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.Protocol;
import dev.headcount.check.Checker;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The code around a model is left as it is, and names in the model mean what they do to javac. */
class SurroundingsTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "record Range(int low, int high) { Range { if (low > high) throw new Error(); } }",
        "record Row(@Deprecated int... cells) { Row { cells = cells.clone(); } }",
        "static void print(java.util.List<?> xs) { xs.forEach(x -> System.out.println(x)); }",
        "static int peek() { var o = new Object() { int x = 1; }; return o.x; }",
        "static Object local() { record P(int x) { P { x++; } } enum E { A } return new P(1); }",
        "static final class Holder { Comparable<String> c = new Comparable<>() {"
            + " public int compareTo(String s) { return 0; } }; }"
      })
  void validJavaThatNoModelCallsCompiles(String member) {
    Compiled compiled = Compiled.of(Snippets.model(member));
    assertThat(compiled.diagnostics()).isEmpty();
    assertThat(compiled.check("safe").status()).isEqualTo(VerificationResult.Status.HOLDS);
  }

  /** Class files, from pairs of a file's name and its text. */
  private static Path library(String... files) {
    Path root = Compiled.freshFolder();
    List<Path> sources =
        IntStream.range(0, files.length / 2)
            .mapToObj(i -> Builds.file(root, files[2 * i], files[2 * i + 1]))
            .toList();
    return Compiled.ofFiles(sources).orFail().folder();
  }

  private static Compiled against(Path library, String source) {
    return Compiled.ofFiles(
        Builds.sample(source), "-classpath", library + File.pathSeparator + CLASS_PATH);
  }

  /** A model that is violated after as many steps as an expression says. */
  private static String countingTo(String expression) {
    return Snippets.model(
        "@Transition void add() { total++; } @Safety boolean safe() { return total < "
            + expression
            + "; }");
  }

  private static void assertCountsTo(Compiled compiled, int bound) {
    assertThat(compiled.orFail().model().spec().property("safe").formula().toString())
        .isEqualTo(
            Compiled.of(countingTo(String.valueOf(bound)))
                .model()
                .spec()
                .property("safe")
                .formula()
                .toString());
  }

  @Test
  void constantsAndEnumsComeFromClassFilesHoweverTheyAreNamed() {
    Path library =
        library(
            "Near.java", "class Near { static final int A = 1; }",
            "a/Star.java", "package a; public class Star extends b.Parent {}",
            "a/Near.java", "package a; public class Near { public static final int A = 1000; }",
            "b/Parent.java",
                "package b; public class Parent { public interface In { int B = 2; } }",
            "b/Fixed.java", "package b; public interface Fixed { int C = 4; }",
            "c/Far.java", "package c; public interface Far { int D = 8; }",
            "c/Color.java", "package c; public enum Color { RED, GREEN, BLUE }");
    assertCountsTo(
        against(
            library,
            "import a.*; import static b.Fixed.*; import c.Color; "
                + countingTo("Near.A + Star.In.B + C + c.Far.D + Color.BLUE.ordinal()")),
        17);
  }

  @Test
  void aClassOfTheOwnPackageHidesOneOfTheJdk() {
    Path library = library("Integer.java", "class Integer { static final int SIZE = 3; }");
    assertCountsTo(against(library, countingTo("Integer.SIZE")), 3);
  }

  @Test
  void aClassThatTheReleaseLacksHidesNothing() {
    Path library =
        library("a/SequencedSet.java", "package a; public interface SequencedSet { int N = 3; }");
    assertCountsTo(
        Compiled.ofFiles(
            Builds.sample("import a.*; import java.util.*; " + countingTo("SequencedSet.N")),
            "--release",
            "17",
            "-classpath",
            library + File.pathSeparator + CLASS_PATH),
        3);
  }

  @Test
  void aCallIntoClassFilesHasNoSourceThoughItsTypesAreNeverNamed() {
    Path library =
        library(
            "a/Entry.java",
                "package a; public class Entry { public static b.Mid<b.End> mid() { return null; }"
                    + " }",
            "b/Mid.java", "package b; public interface Mid<T> { T end(); }",
            "b/End.java", "package b; public class End { public int size() { return 1; } }");
    List<String> errors = against(library, countingTo("a.Entry.mid().end().size()")).errors();
    assertThat(errors).hasSize(1);
    assertThat(errors.get(0)).contains("[Headcount:NoSource] The source of Entry.mid ");
  }

  @Test
  void theSourcePathGivesWhatIsNamedAndNothingElse() {
    Path root = Compiled.freshFolder();
    Builds.file(root, "Helper.java", "class Helper { static int most() { return Deep.most(); } }");
    Builds.file(root, "Deep.java", "class Deep { static int most() { return 5; } }");
    Builds.file(root, "Excluded.java", "not Java");
    Builds.file(root, "Node.java", "not Java, and hidden by the model's own Node");
    assertCountsTo(
        Compiled.ofFiles(
            Builds.sample(countingTo("Helper.most()")), "-sourcepath", root.toString()),
        5);
  }

  @SupportedAnnotationTypes("*")
  private static final class Generator extends AbstractProcessor {
    private boolean isDone;

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      if (!isDone) {
        isDone = true;
        try (Writer writer = processingEnv.getFiler().createSourceFile("Late").openWriter()) {
          writer.write("class Late { static int most() { return 6; } }");
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return false;
    }
  }

  @Test
  void aModelWaitsForAClassThatIsGenerated() {
    assertCountsTo(
        Builds.with(
            ours -> List.of(ours, new Generator()), Builds.sample(countingTo("Late.most()"))),
        6);
  }

  /** A jar of the classes beside one, which is an automatic module. */
  private static Path jarOf(Class<?> type, Path jar) throws URISyntaxException, IOException {
    Path classes = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    if (Files.isRegularFile(classes)) {
      return Files.copy(classes, jar);
    }
    int status =
        java.util.spi.ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), ".");
    assertThat(status).isEqualTo(0);
    return jar;
  }

  /** As Maven compiles tests: into the main module, with Headcount on either path. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNamedModuleSeesItsOwnClassesAndThoseThatItRequires(boolean isHeadcountAModule)
      throws Exception {
    Path root = Compiled.freshFolder();
    Path required =
        library(
            "module-info.java", "module lib { exports lib; }",
            "lib/Lib.java", "package lib; public enum Lib { A, B, C }");
    Path main =
        Compiled.ofFiles(
                List.of(
                    Builds.file(root, "main/module-info.java", "module app { requires lib; }"),
                    Builds.file(
                        root, "main/app/Own.java", "package app; interface Own { int N = 5; }")),
                "--module-path",
                required.toString())
            .orFail()
            .folder();
    Path model =
        Builds.file(
            root,
            "test/app/Sample.java",
            "package app; " + Compiled.IMPORTS + countingTo("Own.N + lib.Lib.C.ordinal()"));
    List<Path> modules =
        isHeadcountAModule
            ? List.of(
                main,
                required,
                jarOf(Protocol.class, root.resolve("dev.headcount.jar")),
                jarOf(Checker.class, root.resolve("dev.headcount.runtime.jar")))
            : List.of(main, required);
    assertCountsTo(
        Compiled.ofFiles(
            List.of(model),
            "--module-path",
            modules.stream().map(Path::toString).collect(joining(File.pathSeparator)),
            "--patch-module",
            "app=" + root.resolve("test"),
            "--add-modules",
            isHeadcountAModule ? "dev.headcount,dev.headcount.runtime" : "lib",
            "--add-reads",
            isHeadcountAModule ? "app=dev.headcount,dev.headcount.runtime" : "app=ALL-UNNAMED",
            "-classpath",
            isHeadcountAModule ? root.resolve("none").toString() : CLASS_PATH),
        7);
  }

  @Test
  void modulesThatAreBuiltTogetherSeeWhatAnEarlierBuildLeft() {
    Path root = Compiled.freshFolder();
    List<Path> earlier =
        List.of(
            Builds.file(root, "lib/module-info.java", "module lib { exports lib; }"),
            Builds.file(root, "lib/lib/Lib.java", "package lib; public enum Lib { A, B, C }"),
            Builds.file(root, "app/module-info.java", "module app { requires lib; }"),
            Builds.file(root, "app/app/Own.java", "package app; interface Own { int N = 5; }"));
    Path model =
        Builds.file(
            root,
            "app/app/Sample.java",
            "package app; " + Compiled.IMPORTS + countingTo("Own.N + lib.Lib.C.ordinal()"));
    String[] options = {
      "-d",
      Compiled.freshFolder().toString(),
      "--module-source-path",
      root.toString(),
      "--add-reads",
      "app=ALL-UNNAMED",
      "-classpath",
      CLASS_PATH
    };
    Compiled.ofFiles(earlier, options).orFail();
    assertCountsTo(Compiled.ofFiles(List.of(model), options), 7);
  }
}
