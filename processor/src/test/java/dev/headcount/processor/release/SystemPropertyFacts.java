package dev.headcount.processor.release;

import dev.headcount.check.Checker;
import dev.headcount.check.CounterSystem;
import dev.headcount.check.Result;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** What the system properties do to a {@link Checker}. */
final class SystemPropertyFacts {
  private SystemPropertyFacts() {}

  static List<String> observe(Path models) throws IOException, ReflectiveOperationException {
    CounterSystem system =
        Compiled.ofFiles(List.of(models.resolve("Endless.java")))
            .system("frozen.EndlessCounterSystem");
    Path reports = Compiled.freshFolder();
    Result result =
        checker(system, Map.of("headcount.timeout", "0.3", "headcount.reports", reports.toString()))
            .check("small");
    // The upper bound leaves room for a busy machine, and is still far from the default of 60 s.
    boolean isLimited =
        result.duration().compareTo(Duration.ofMillis(250)) > 0
            && result.duration().compareTo(Duration.ofSeconds(30)) < 0;
    return List.of(
        "headcount.timeout "
            + (isLimited ? "limits" : "does not limit")
            + " a check, in seconds, which is then "
            + result.verdict(),
        "headcount.reports "
            + (Folders.names(reports).isEmpty() ? "does not name" : "names")
            + " the folder of the reports");
  }

  private static Checker checker(CounterSystem system, Map<String, String> settings) {
    Properties before = (Properties) System.getProperties().clone();
    settings.forEach(System::setProperty);
    try {
      return Checker.of(system);
    } finally {
      System.setProperties(before);
    }
  }
}
