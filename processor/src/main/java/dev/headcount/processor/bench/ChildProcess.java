package dev.headcount.processor.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.solver.Shutdown;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * A process that ran to its end: its exit code, what it printed on either stream, its time, and its
 * peak resident memory where the system tells it.
 */
record ChildProcess(int status, List<String> lines, double seconds, long megabytes) {
  private static final long POLL_MILLIS = 20;

  /** Runs a command. If this JVM exits first, the command is asked to end, so it can clean up. */
  static ChildProcess run(List<String> command) throws IOException, InterruptedException {
    Process child;
    FutureTask<byte[]> output;
    long megabytes = 0;
    long start = System.nanoTime();
    Shutdown.Delay exit = Shutdown.delay();
    try (exit) {
      child = new ProcessBuilder(command).redirectErrorStream(true).start();
      output = new FutureTask<>(child.getInputStream()::readAllBytes);
      try {
        DeepStack.thread("child-output", output).start();
        while (child.isAlive() && !Shutdown.hasBegun()) {
          megabytes = Math.max(megabytes, peakMegabytes(child));
          child.waitFor(POLL_MILLIS, MILLISECONDS);
        }
      } finally {
        // Process.destroy would also close the stream, which may not be read to its end yet.
        child.toHandle().destroy();
      }
      child.waitFor();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    Shutdown.giveWay();
    try {
      return new ChildProcess(
          child.exitValue(), new String(output.get(), UTF_8).lines().toList(), seconds, megabytes);
    } catch (ExecutionException e) {
      throw new IOException("The output of " + command.get(0) + " could not be read", e);
    }
  }

  private static long peakMegabytes(Process child) {
    try {
      for (String line :
          Files.readAllLines(Path.of("/proc", String.valueOf(child.pid()), "status"))) {
        if (line.startsWith("VmHWM:")) {
          return Long.parseLong(line.replaceAll("\\D", "")) / 1024;
        }
      }
      return 0;
    } catch (IOException e) {
      // The child has just ended, or this is not Linux.
      return 0;
    }
  }
}
