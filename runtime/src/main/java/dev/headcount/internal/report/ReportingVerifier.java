package dev.headcount.internal.report;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.internal.verify.Verifier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks a model's properties and files the evidence. The public API and the command line are both
 * thin layers on this. Safe for many threads.
 */
public final class ReportingVerifier {
  public static final Duration DEFAULT_LIMIT = Duration.ofSeconds(60);
  public static final Path DEFAULT_FOLDER = Path.of("target", "headcount");
  private static final Duration LONGEST_FOR_WARNINGS = Duration.ofSeconds(2);

  private final CompiledModel model;
  private final Verifier verifier;
  private final ReportFolder folder;
  private final Consumer<String> log;
  private @Nullable HtmlReport report;
  private volatile boolean isUnwritable;

  /**
   * An inspection that keeps its files under a root folder, and tells the log of progress and
   * trouble.
   */
  public ReportingVerifier(
      CompiledModel model,
      ClassLoader loader,
      Portfolio portfolio,
      Path root,
      Consumer<String> log) {
    this.model = model;
    this.log = log;
    this.verifier = new Verifier(model, Bytecode.of(model.relational(), loader), portfolio);
    this.folder = new ReportFolder(root, model.spec());
  }

  /** A time limit, if the number is a positive one. */
  public static Optional<Duration> timeLimit(double seconds) {
    return seconds > 0 ? Optional.of(Duration.ofNanos((long) (seconds * 1e9))) : Optional.empty();
  }

  public VerificationResult check(Property property, Duration limit) {
    VerificationResult result =
        verifier.check(
            property,
            limit,
            stage ->
                log.accept(
                    "Headcount: "
                        + model.spec().simpleName()
                        + "."
                        + property.name()
                        + " after "
                        + stage));

    file(result);
    return result;
  }

  private synchronized void file(VerificationResult result) {
    try {
      folder.save(result);
      if (report == null) {
        report = new HtmlReport(model);
      }
      report.add(result);
      ReportFolder.write(folder.index(), report.page());
    } catch (IOException e) {
      if (!isUnwritable) {
        log.accept(
            "Headcount cannot write "
                + folder.index().getParent()
                + " ("
                + e
                + "), so the verdicts stand but nothing is saved: name a writable folder with"
                + " -Dheadcount.reports=DIR or --reports DIR.");
      }
      isUnwritable = true;
    }
  }

  /** The verdict in words, with where its files are. */
  public String explain(VerificationResult result) {
    String replayed =
        result.run().isEmpty()
            ? Explanation.comparison(result) + "\n"
            : "Replayed on your Java code. "
                + (isUnwritable
                    ? ""
                    : "Saved run: " + folder.savedRun(result.property().name()) + "\n");
    return (Explanation.of(result)
            + "\n\n"
            + (replayed + (isUnwritable ? "" : "Report: " + folder.index())).strip())
        .strip();
  }

  /** The transitions that a short search proves never to be taken, in javac's form. */
  public List<String> warnings() {
    return verifier.deadTransitions(LONGEST_FOR_WARNINGS).stream()
        .map(
            dead ->
                dead.site()
                    + ": warning: [Headcount:DeadTransition] "
                    + Verifier.neverTaken(model.spec(), dead))
        .toList();
  }
}
