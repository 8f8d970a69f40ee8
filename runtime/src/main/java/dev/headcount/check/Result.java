package dev.headcount.check;

import dev.headcount.internal.replay.Loop;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.verify.VerificationResult;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The outcome of checking one property. */
public final class Result {
  private final VerificationResult result;
  private final String message;

  Result(VerificationResult result, String message) {
    this.result = result;
    this.message = message;
  }

  /** The property's name. */
  public String property() {
    return result.property().name();
  }

  /** What is known of it. */
  public Verdict verdict() {
    return Verdict.valueOf(result.status().name());
  }

  /**
   * Whether the verdict is {@code VIOLATED} if {@code violates} lists the property, and {@code
   * HOLDS} if not.
   */
  public boolean isAsDeclared() {
    return result.isAsDeclared();
  }

  /**
   * The verdict in words, with the run or the cause. Only its beginning is stable across releases.
   */
  public String message() {
    return message;
  }

  /** How long the check took. */
  public Duration duration() {
    return result.duration();
  }

  /** The processes of all groups in the replayed run, if there is one. */
  public OptionalInt processes() {
    return result.run().stream().mapToInt(Run::processes).findFirst();
  }

  /** The steps of the replayed run, if there is one. Those of a loop count once. */
  public OptionalInt steps() {
    return result.run().stream().mapToInt(Run::steps).findFirst();
  }

  /**
   * For a violated {@code @Liveness}, how many of the run's last steps repeat for ever; 0 if the
   * run stops.
   */
  public OptionalInt loop() {
    return result.replay().flatMap(Replay::loop).stream().mapToInt(Loop::steps).findFirst();
  }

  boolean hasAdvice() {
    return result.hasAdvice();
  }

  /** A failure whose top frame is the property's line, so that an IDE opens it. */
  AssertionError toError() {
    AssertionError error = new AssertionError(message);
    error.setStackTrace(
        Stream.concat(Stream.of(Explanation.frame(result)), Arrays.stream(error.getStackTrace()))
            .toArray(StackTraceElement[]::new));
    return error;
  }

  @Override
  public String toString() {
    return message;
  }
}
