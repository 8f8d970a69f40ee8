package dev.headcount.internal.report;

import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.verify.Outcome;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** A property with its outcome. This is the one place where evidence becomes a verdict. */
public record Checked(Specification spec, Property property, Outcome outcome, Duration duration) {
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

  /** How much of a proof was held against the bytecode, or nothing if there is no proof. */
  public String comparison() {
    if (!(outcome instanceof Outcome.Unreachable proof)) {
      return "";
    }
    Examination.Agreed agreed = proof.examination();
    return agreed.states() == 0
        ? "Not cross-examined: no first state is small enough to run."
        : String.format(
            Locale.ROOT,
            "Cross-examined on your Java code, with up to %,d processes: the property in %,d"
                + " visited states, the proof in %,d different states, and %,d different steps.",
            agreed.mostProcesses(),
            agreed.states(),
            agreed.invariantStates(),
            agreed.steps());
  }

  /** The line that an IDE should open: the failing {@code assert}, or the property's. */
  public StackTraceElement frame() {
    Site site = property.site();
    return replay()
        .flatMap(Narrative::failingLine)
        .orElse(new StackTraceElement(site.owner(), site.member(), site.file(), site.line()));
  }

  /** The verdict in words, with the run if there is one. */
  public String explanation() {
    String surprise =
        property.expectedToFail() && status() == Status.HOLDS
            ? "\n\nBut @Protocol(violates = ...) expects it to fail. Remove it from that list."
            : "";
    if (outcome instanceof Outcome.Unknown unknown) {
      return title() + " is unknown: " + unknown.cause();
    }
    if (outcome instanceof Outcome.Reached reached) {
      return Narrative.of(spec, reached.replay())
          + (reached.isSmallest()
              ? ""
              : "\n\n" + "This is the smallest run that was found; there may be a smaller one.")
          + (reached.engine().equals(Outcome.Reached.CROSS_EXAMINATION)
              ? "\n\n"
                  + "This run refutes a proof, so Headcount misread the model. If a clean build"
                  + " gives this message again, please report it with the model."
              : "")
          + surprise;
    }
    String advice = hasAdvice() ? "\n\n" + ((Outcome.Unreachable) outcome).advice() : "";
    return title()
        + (property.kind() == Property.Kind.REACHABLE
            ? " is violated: no run reaches it, with any number of processes ("
                + property.site()
                + "). Look for an assume or an @Initial that is too strict."
            : " holds for every number of processes.")
        + advice
        + surprise;
  }
}
