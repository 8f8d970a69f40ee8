package dev.headcount.check;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.verify.VerificationResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Checks the properties of one model. They share what is proved, so use one checker for all. It is
 * safe for many threads.
 *
 * <p>The system properties {@code headcount.timeout} (seconds for each property, default 60) and
 * {@code headcount.reports} (default {@code target/headcount}) give the defaults. What an earlier
 * check left in that folder is checked again and spares the search, unless {@code headcount.fresh}
 * is {@code true}.
 */
public final class Checker {
  private final CounterSystem system;
  private final Duration timeout;
  private final Path reports;
  private final ReportingVerifier verifier;

  private Checker(CounterSystem system, Duration timeout, Path reports) {
    this.system = system;
    this.timeout = timeout;
    this.reports = reports;
    this.verifier =
        DeepStack.call(
            () ->
                new ReportingVerifier(
                    system.model(),
                    system.loader(),
                    Portfolio.standard(),
                    reports,
                    line -> System.err.println(line),
                    !Boolean.getBoolean("headcount.fresh")));
  }

  /** A checker with the default time limit and report folder. */
  public static Checker of(CounterSystem system) {
    String seconds = System.getProperty("headcount.timeout");
    Optional<Duration> timeout =
        seconds == null
            ? Optional.of(ReportingVerifier.DEFAULT_LIMIT)
            : seconds.matches("\\d+(\\.\\d+)?")
                ? ReportingVerifier.timeLimit(Double.parseDouble(seconds))
                : Optional.empty();
    return new Checker(
        system,
        timeout.orElseThrow(
            () ->
                new IllegalArgumentException(
                    "headcount.timeout takes a positive number of seconds, not \""
                        + seconds
                        + "\"")),
        Path.of(
            System.getProperty("headcount.reports", ReportingVerifier.DEFAULT_FOLDER.toString())));
  }

  /** A checker with another time limit for each property. */
  public Checker withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("The time limit must be positive, not " + limit);
    }
    return new Checker(system, limit, reports);
  }

  /** A checker that keeps reports, certificates and runs under another folder. */
  public Checker withReports(Path folder) {
    return new Checker(system, timeout, folder);
  }

  /** The names of the model's properties. */
  public List<String> properties() {
    return system.model().spec().properties().stream().map(Property::name).toList();
  }

  /**
   * Decides a property, and saves its evidence and the report.
   *
   * @throws IllegalArgumentException if the model has no such property
   */
  public Result check(String property) {
    return DeepStack.call(
        () -> {
          VerificationResult result =
              verifier.check(system.model().spec().property(property), timeout);
          return new Result(result, forConsole(verifier.explain(result)));
        });
  }

  /**
   * Checks a property, and throws an {@link AssertionError} unless its verdict is the declared one.
   */
  public void assertAsDeclared(String property) {
    Result result = check(property);
    if (!result.isAsDeclared()) {
      throw result.toError();
    }
    if (result.hasAdvice()) {
      System.err.println(result.message());
    }
  }

  /**
   * Checks every property and prints the warnings. It throws the first failure, with the others
   * suppressed in it.
   */
  public void assertAllAsDeclared() {
    List<AssertionError> failures = new ArrayList<>();
    for (String property : properties()) {
      try {
        assertAsDeclared(property);
      } catch (AssertionError failure) {
        failures.add(failure);
      }
    }
    warnings().forEach(System.err::println);
    if (!failures.isEmpty()) {
      failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
      throw failures.get(0);
    }
  }

  /** A line for each transition that a short search proves never to be taken. */
  public List<String> warnings() {
    return verifier.warnings();
  }

  /**
   * Plays a saved {@code run.json} through the model's code on this thread, so that a breakpoint in
   * a transition is hit, and what the model prints is shown.
   *
   * @return the run in words; its first line says whether the property is still violated
   * @throws IllegalArgumentException if the file is no saved run, or no longer fits the model; the
   *     message says at which step
   */
  public String replay(Path savedRun) {
    Bytecode code = Bytecode.printing(system.model().relational(), system.loader());
    try {
      Replay replay = Replay.play(code, SavedRuns.read(savedRun));
      return DeepStack.call(() -> forConsole(RunExplanation.of(replay)));
    } catch (ReplayMismatch e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** A console that cannot show an arrow would print a question mark for it. */
  private static String forConsole(String text) {
    boolean showsArrows = System.getProperty("native.encoding", "").equalsIgnoreCase("UTF-8");
    return showsArrows ? text : text.replace("→", "->").replace("×", "x");
  }
}
