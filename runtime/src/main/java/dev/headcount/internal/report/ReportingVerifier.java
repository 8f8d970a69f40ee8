package dev.headcount.internal.report;

import dev.headcount.internal.invariants.Invariants;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Cores;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.internal.verify.Verifier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks a model's properties and files the evidence. The public API and the command line are both
 * thin layers on this. Safe for many threads.
 */
public final class ReportingVerifier {
  public static final Duration DEFAULT_LIMIT = Duration.ofSeconds(60);
  public static final Path DEFAULT_FOLDER = Path.of("target", "headcount");
  private static final Duration LONGEST_FOR_WARNINGS = Duration.ofSeconds(2);

  private static final Duration LONGEST_FOR_PREMISES = Duration.ofSeconds(10);

  private final CompiledModel model;
  private final Supplier<Verifier> verifiers;
  private final boolean usesKept;
  private final ReportFolder folder;
  private final Invariants invariants;
  private final Consumer<String> log;
  private @Nullable HtmlReport report;

  /** The first check does the work that the others share, so they wait for it. */
  private final Lock first = new ReentrantLock(true);

  private volatile boolean hasChecked;
  private volatile Verifier verifier;
  private volatile boolean isUnwritable;

  /**
   * One that keeps its files under a root folder, tells the log of progress and trouble, and
   * searches anew.
   */
  public ReportingVerifier(
      CompiledModel model,
      ClassLoader loader,
      Portfolio portfolio,
      Path root,
      Consumer<String> log) {
    this(model, loader, portfolio, root, log, false);
  }

  /** The same, which may first try the proofs and runs that earlier checks left there. */
  public ReportingVerifier(
      CompiledModel model,
      ClassLoader loader,
      Portfolio portfolio,
      Path root,
      Consumer<String> log,
      boolean usesKept) {
    Bytecode code = Bytecode.of(model.relational(), loader);
    this.usesKept = usesKept;
    this.model = model;
    this.log = log;
    this.invariants = new Invariants(model, loader);
    this.verifiers = () -> new Verifier(model, code, portfolio);
    this.verifier = verifiers.get();
    this.folder = new ReportFolder(root, model.spec());
  }

  /** A time limit, if the number is a positive one. */
  public static Optional<Duration> timeLimit(double seconds) {
    return seconds > 0 ? Optional.of(Duration.ofNanos((long) (seconds * 1e9))) : Optional.empty();
  }

  /** Decides a property. The limit runs from when the check has its {@link Cores}. */
  public VerificationResult check(Property property, Duration limit) {
    awaitFirst();
    try {
      if (!hasChecked) {
        // One that is stopped has given up on the invariants for all that follow.
        VerificationResult result = check(property, limit, () -> verifier = verifiers.get());
        hasChecked = true;
        return result;
      }
    } finally {
      first.unlock();
    }
    return check(property, limit, () -> {});
  }

  private void awaitFirst() {
    try {
      first.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The check was interrupted", e);
    }
  }

  private VerificationResult check(Property property, Duration limit, Runnable again) {
    Path earlier = usesKept ? folder.of(property.name()) : null;
    String title = "Headcount: " + model.spec().simpleName() + "." + property.name();
    VerificationResult result =
        Cores.SHARED.run(
            limit,
            budget ->
                verifier.check(
                    property,
                    earlier,
                    limit,
                    budget,
                    stage -> log.accept(title + " after " + stage)),
            guests -> guests.status() != VerificationResult.Status.UNKNOWN,
            again);
    file(result, limit);
    return result;
  }

  private synchronized void file(VerificationResult result, Duration limit) {
    try {
      folder.save(result);
      for (Map.Entry<String, String> kept : verifier.filesToKeep(result, limit).entrySet()) {
        ReportFolder.write(folder.file(result.property().name(), kept.getKey()), kept.getValue());
      }
      if (report == null) {
        report = new HtmlReport(model, invariants, folder);
      }
      report.add(result);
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

  /** Takes the sample that the cross-examination and the warnings will need. */
  public void sample() {
    verifier.sample(LONGEST_FOR_WARNINGS);
  }

  /**
   * In javac's form: the transitions that are proved never to be taken, and the premises never to
   * be met.
   */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Transition dead : verifier.deadTransitions(LONGEST_FOR_WARNINGS)) {
      warnings.add(
          dead.site()
              + ": warning: [Headcount:DeadTransition] "
              + Verifier.neverTaken(model.spec(), dead));
    }
    verifier
        .idleConclusions(LONGEST_FOR_PREMISES)
        .forEach(
            (property, future) ->
                warnings.add(
                    future.site()
                        + ": warning: [Headcount:Vacuous] "
                        + model.spec().simpleName()
                        + "."
                        + property.name()
                        + " holds only because its premise is never met: it would hold even if what"
                        + " it promises here were false. Check the premise, or add a @Reachable for"
                        + " it."));
    return warnings;
  }
}
