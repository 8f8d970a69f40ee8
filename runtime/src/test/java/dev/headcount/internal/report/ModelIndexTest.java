package dev.headcount.internal.report;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.verify.VerificationResult.Status;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelIndexTest {
  @TempDir Path root;

  private static void report(Path root, String model, Status status) throws IOException {
    Summary summary =
        new Summary(
            model,
            List.of(
                new Summary.Entry("safe", status, status == Status.HOLDS),
                new Summary.Entry("größe", null, false)));
    ReportFolder.write(
        root.resolve(ReportFolder.safeName(model)).resolve(Page.FILE),
        Page.of(model, summary.mark()));
    ModelIndex.update(root);
  }

  private String index() throws IOException {
    return Files.readString(root.resolve(Page.FILE));
  }

  @Test
  void eachModelStandsAsItWasLastChecked() throws IOException {
    report(root, "a.First", Status.HOLDS);
    report(root, "a.<Second$>", Status.VIOLATED);
    assertThat(index())
        .containsMatch(
            "2 models, 4 properties: 1 as declared, .*1 not as declared.*, 2 not"
                + " checked.*href=\"a.-3c-Second%24-3e-/index.html\">a.&lt;Second\\$&gt;<.*VIOLATED.*größe.*a.First");

    report(root, "a.<Second$>", Status.HOLDS);
    assertThat(index()).contains("2 models, 4 properties: 2 as declared, 2 not checked");

    Files.delete(root.resolve("a.First/index.html"));
    ModelIndex.update(root);
    assertThat(index()).doesNotContain("a.First");
  }

  @Test
  void otherFilesAreLeftAlone() throws IOException {
    ReportFolder.write(root.resolve("site/index.html"), "<html>");
    ReportFolder.write(root.resolve("Damaged/index.html"), Page.of("", "model-1 Damaged safe:%"));
    ReportFolder.write(root.resolve("Newer/index.html"), Page.of("", "model-2 Newer"));
    report(root, "Lock", Status.HOLDS);
    assertThat(index()).contains("1 model,");

    Files.writeString(root.resolve(Page.FILE), "the user's own");
    report(root, "Lock", Status.HOLDS);
    assertThat(index()).isEqualTo("the user's own");
  }

  /** Classes of different loaders share no lock, just as processes do not. */
  @Test
  void writersThatShareNoLockLoseNoModel() throws Exception {
    URL[] classes = {
      ModelIndex.class.getProtectionDomain().getCodeSource().getLocation(),
      ModelIndexTest.class.getProtectionDomain().getCodeSource().getLocation()
    };
    int writers = 4;
    ExecutorService threads = Executors.newFixedThreadPool(writers);
    List<URLClassLoader> loaders =
        Stream.generate(() -> new URLClassLoader(classes, ClassLoader.getPlatformClassLoader()))
            .limit(writers)
            .toList();
    try {
      for (int round = 1; round <= 20; round++) {
        List<Callable<Object>> writes = new ArrayList<>();
        for (URLClassLoader loader : loaders) {
          Method write =
              loader.loadClass(Writer.class.getName()).getMethod("write", Path.class, String.class);
          String model = "Model" + round + "." + writes.size();
          writes.add(() -> write.invoke(null, root, model));
        }
        for (Future<Object> write : threads.invokeAll(writes)) {
          write.get();
        }
        assertThat(index()).contains("<p>" + round * writers + " models,");
      }
    } finally {
      threads.shutdownNow();
      for (URLClassLoader loader : loaders) {
        loader.close();
      }
    }
  }

  /** What each loader runs. */
  public static final class Writer {
    private Writer() {}

    public static void write(Path root, String model) throws IOException {
      report(root, model, Status.HOLDS);
    }
  }
}
