package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.check.Checker;
import dev.headcount.check.CounterSystem;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.replay.TextFiles;
import dev.headcount.internal.report.ReportFolder;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** However a JVM ends, it does not crash, claims nothing, and leaves nothing behind. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "needs env --default-signal")
@Timeout(value = 3, unit = MINUTES)
class ExitTest {
  private static final int INTERRUPTED = 130;
  private static final String READY = "ready\n";

  /** The second property is false, but its shortest run is too long to find. */
  private static final String MODEL =
      Snippets.model(
          """
          @Transition void count(Node p) { total++; }
          @Safety boolean easy() { return total >= 0; }
          @Safety boolean endless() { return total < 2_000_000_000; }
          """);

  @TempDir Path folder;
  private Path temporary;
  private Path certificate;
  private final List<ProcessHandle> started = new ArrayList<>();

  @BeforeEach
  void writeTheModelAndAnOldCertificate() throws IOException {
    temporary = Files.createDirectory(folder.resolve("tmp"));
    Files.writeString(folder.resolve("Sample.java"), Compiled.IMPORTS + MODEL);
    certificate = folder.resolve("target/headcount/Sample/endless/certificate.smt2");
    ReportFolder.write(certificate, "old");
  }

  @AfterEach
  void endWhatAFailureLeftRunning() {
    started.forEach(ProcessHandle::destroyForcibly);
  }

  @Test
  void ctrlCWhileZ3IsUnpackedAndJavacRuns() throws Exception {
    Process child = start(Main.class, "check", "Sample.java");
    await(child, () -> !filesIn(temporary).isEmpty());
    interrupt(child);
    assertThat(output()).doesNotContain("UNKNOWN");
  }

  @Test
  void ctrlCWhileZ3Solves() throws Exception {
    Process child = start(Command.class, "check", "--timeout", "600", "Sample.java");
    await(child, () -> output().contains(READY));
    interrupt(child);
    assertThat(output()).containsMatch("HOLDS +Sample.easy");
    assertThat(output()).doesNotContain("UNKNOWN");
  }

  @Test
  void ctrlCInAUsersProgram() throws Exception {
    Process child = start(Program.class, "wait");
    await(child, () -> output().contains(READY));
    interrupt(child);
    assertThat(output()).isEqualTo(READY);
  }

  @Test
  void aNormalExitWhileZ3Solves() throws Exception {
    assertEndsCleanly(start(Program.class, "return"), 0);
    assertThat(output()).isEqualTo(READY);
  }

  @Test
  void ctrlCWhileAFileIsWritten() throws Exception {
    Process child = start(Drafts.class);
    await(child, () -> !filesIn(folder.resolve("drafts")).isEmpty());
    interrupt(child);
    assertThat(filesIn(folder.resolve("drafts"))).containsExactly("file");
  }

  @Test
  void ctrlCEndsTheBenchmarksChild() throws Exception {
    Files.writeString(
        folder.resolve("expected.tsv"),
        "model\tproperty\tverdict\tprocesses\tsteps\nSample\tendless\t?\t\t\n");
    Process child = start(Main.class, "bench", "--timeout", "600", ".");
    await(child, () -> !filesIn(temporary).isEmpty());
    List<ProcessHandle> measuring = child.children().toList();
    started.addAll(measuring);
    assertThat(measuring).hasSize(1);
    signal(child);
    measuring.get(0).onExit().get();
    assertEndsCleanly(child, INTERRUPTED);
    assertThat(output().lines().toList()).hasSize(1);
  }

  @Test
  void anInterruptedThreadGetsNoVerdict() {
    Compiled compiled = Compiled.of(MODEL);
    ReportingVerifier verifier =
        new ReportingVerifier(
            compiled.model(),
            compiled.loader(),
            Portfolio.standard(),
            folder.resolve("target/headcount"),
            line -> {});
    Thread.currentThread().interrupt();
    try {
      assertThrows(
          IllegalStateException.class,
          () -> verifier.check(compiled.model().spec().property("endless"), Duration.ofMinutes(1)));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(Files.exists(certificate)).isTrue();
  }

  /** The command line, which tells when Z3 is at work on the second property. */
  static final class Command {
    public static void main(String[] arguments) {
      DeepStack.thread("observer", () -> announceZ3After("Sample.easy")).start();
      Main.main(arguments);
    }
  }

  /** A program that checks in the background, and waits for that or not. */
  static final class Program {
    public static void main(String[] arguments) throws Exception {
      Checker checker =
          Checker.of(
                  (CounterSystem)
                      Class.forName("SampleCounterSystem").getMethod("system").invoke(null))
              .withTimeout(Duration.ofMinutes(10));
      Thread check =
          DeepStack.thread("user", () -> System.out.println(checker.check("endless").verdict()));
      check.start();
      announceZ3After("");
      if (arguments[0].equals("wait")) {
        check.join();
      }
    }
  }

  /** A program that nearly always has a draft file. */
  static final class Drafts {
    public static void main(String[] arguments) throws IOException {
      String text = "x".repeat(1 << 20);
      for (int i = 0; i < 100_000; i++) {
        ReportFolder.write(Path.of("drafts", "file"), text);
      }
    }
  }

  private static void announceZ3After(String printed) {
    try {
      while (!TextFiles.read(Path.of("output")).contains(printed)
          || Thread.getAllStackTraces().values().stream()
              .flatMap(Arrays::stream)
              .noneMatch(frame -> frame.getMethodName().startsWith("INTERNALsolverCheck"))) {
        LockSupport.parkNanos(10_000_000);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    System.out.print(READY);
    System.out.flush();
  }

  private Process start(Class<?> main, String... arguments) throws IOException {
    String classPath = System.getProperty("java.class.path");
    if (main == Program.class) {
      classPath += File.pathSeparator + Compiled.of(MODEL).folder().toAbsolutePath();
    }
    // A build that was started in the background hands down SIGINT as ignored.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.addAll(ChildJvm.command(temporary, classPath, main, arguments));
    Process child =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output").toFile())
            .start();
    started.add(child.toHandle());
    return child;
  }

  private void await(Process child, Callable<Boolean> stage) throws Exception {
    while (!stage.call()) {
      assertWithMessage("alive, after printing: %s", output()).that(child.isAlive()).isTrue();
      Thread.sleep(5);
    }
  }

  private static void signal(Process child) throws Exception {
    assertThat(new ProcessBuilder("sh", "-c", "kill -INT " + child.pid()).start().waitFor())
        .isEqualTo(0);
  }

  private void interrupt(Process child) throws Exception {
    signal(child);
    assertEndsCleanly(child, INTERRUPTED);
  }

  private void assertEndsCleanly(Process child, int status) throws Exception {
    int actual = child.waitFor();
    assertWithMessage("exit code, after printing: %s", output()).that(actual).isEqualTo(status);
    assertThat(output()).doesNotContain("Exception");
    assertThat(filesIn(temporary)).isEmpty();
    assertThat(Files.readString(certificate)).isEqualTo("old");
  }

  private String output() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("output")), UTF_8);
  }

  private static List<String> filesIn(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }
}
