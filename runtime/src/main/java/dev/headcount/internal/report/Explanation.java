package dev.headcount.internal.report;

import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.util.Locale;

/** A verdict in words. */
public final class Explanation {
  private Explanation() {}

  /** The verdict, with the run or the cause if there is one. */
  public static String of(VerificationResult result) {
    Property property = result.property();
    String surprise =
        property.expectedToFail() && result.status() == VerificationResult.Status.HOLDS
            ? "\n\nBut @Protocol(violates = ...) expects it to fail. Remove it from that list."
            : "";
    if (result.outcome() instanceof Outcome.Unknown unknown) {
      return result.title() + " is unknown: " + unknown.cause();
    }
    if (result.outcome() instanceof Outcome.Reached reached) {
      return RunExplanation.of(reached.replay())
          + (reached.isSmallest()
              ? ""
              : "\n\nThis is the smallest run that was found; there may be a smaller one.")
          + (reached.engine().equals(Outcome.Reached.CROSS_EXAMINATION)
              ? "\n\n"
                  + "This run refutes a proof, so Headcount misread the model. If a clean build"
                  + " gives this message again, please report it with the model."
              : "")
          + surprise;
    }
    return result.title()
        + (property.kind() == Property.Kind.REACHABLE
            ? " is violated: no run reaches it, with any number of processes ("
                + property.site()
                + "). Look for an assume or an @Initial that is too strict."
            : " holds for every number of processes.")
        + (result.hasAdvice() ? "\n\n" + ((Outcome.Unreachable) result.outcome()).advice() : "")
        + surprise;
  }

  /** How much of a proof was held against the bytecode, or nothing if there is no proof. */
  static String comparison(VerificationResult result) {
    if (!(result.outcome() instanceof Outcome.Unreachable proof)) {
      return "";
    }
    Examination.Agreed agreed = proof.examination();
    if (result.property().isLiveness()) {
      return String.format(
          Locale.ROOT,
          "Cross-examined on your Java code, with up to %,d processes: %,d states searched for a"
              + " fair lasso, the property on %,d lassos, and %,d different steps.",
          agreed.mostProcesses(),
          agreed.invariantStates(),
          agreed.lassos(),
          agreed.steps());
    }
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
  public static StackTraceElement frame(VerificationResult result) {
    Site site = result.property().site();
    return result
        .replay()
        .flatMap(RunExplanation::failingLine)
        .orElse(new StackTraceElement(site.owner(), site.member(), site.file(), site.line()));
  }
}
