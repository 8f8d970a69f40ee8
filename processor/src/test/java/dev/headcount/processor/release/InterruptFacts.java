package dev.headcount.processor.release;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.cli.Main;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The exit code after Ctrl-C, which only a JVM of its own can show. */
final class InterruptFacts {
  private InterruptFacts() {}

  static List<String> observe(Path models) throws IOException, InterruptedException {
    String endless = models.resolve("Endless.java").toString();
    // None of these ends before the signal: replay waits for a run that nobody writes.
    return List.of(
        interrupt("check", "--reports", Compiled.freshFolder().toString(), endless),
        interrupt("explore", "--max-states", "2000000000", endless),
        interrupt("replay", "/dev/stdin", endless));
  }

  private static String interrupt(String... arguments) throws IOException, InterruptedException {
    // A build that was started in the background hands down SIGINT as ignored.
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "--default-signal=INT",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + Compiled.freshFolder().toAbsolutePath(),
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName()));
    command.addAll(List.of(arguments));
    Process child =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      return arguments[0]
          + (child.waitFor(1, TimeUnit.MINUTES) ? " exits with " + child.exitValue() : " goes on")
          + " after Ctrl-C";
    } finally {
      child.destroyForcibly();
    }
  }

  /** The command line, which sends itself Ctrl-C once the command has begun. */
  static final class Child {
    public static void main(String[] arguments) throws IOException, InterruptedException {
      new Thread(() -> Main.main(arguments)).start();
      while (Thread.getAllStackTraces().values().stream()
          .flatMap(Arrays::stream)
          .noneMatch(
              frame ->
                  frame.getClassName().startsWith(Main.class.getPackageName())
                      && frame.getMethodName().equals("call"))) {
        Thread.sleep(10);
      }
      new ProcessBuilder("sh", "-c", "kill -INT " + ProcessHandle.current().pid())
          .start()
          .waitFor();
    }
  }
}
