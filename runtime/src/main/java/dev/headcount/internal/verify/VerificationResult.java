package dev.headcount.internal.verify;

import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.time.Duration;
import java.util.Optional;

/** A property with its outcome. This is the one place where evidence becomes a verdict. */
public record VerificationResult(
    Specification spec, Property property, Outcome outcome, Duration duration) {
  /** The verdicts of the language. */
  public enum Status {
    HOLDS,
    VIOLATED,
    UNKNOWN
  }

  public Status status() {
    if (outcome instanceof Outcome.Unknown) {
      return Status.UNKNOWN;
    }
    return (outcome instanceof Outcome.Reached) == (property.kind() == Property.Kind.REACHABLE)
        ? Status.HOLDS
        : Status.VIOLATED;
  }

  public boolean isAsDeclared() {
    return status() == (property.expectedToFail() ? Status.VIOLATED : Status.HOLDS);
  }

  public String title() {
    return spec.simpleName() + "." + property.name();
  }

  public double seconds() {
    return duration.toNanos() / 1e9;
  }

  public Optional<Replay> replay() {
    return outcome instanceof Outcome.Reached reached
        ? Optional.of(reached.replay())
        : Optional.empty();
  }

  public Optional<Run> run() {
    return replay().map(Replay::run);
  }

  public boolean hasAdvice() {
    return outcome instanceof Outcome.Unreachable proof && !proof.advice().isEmpty();
  }

  /** The engine that found the evidence, or nothing. */
  public String engine() {
    return outcome instanceof Outcome.Reached reached
        ? reached.engine()
        : outcome instanceof Outcome.Unreachable proof ? proof.engine() : "";
  }
}
