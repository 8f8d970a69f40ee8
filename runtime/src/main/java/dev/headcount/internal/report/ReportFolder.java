package dev.headcount.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.LocalStateClosure;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.solver.Shutdown;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The folder of one model: {@code index.html}, and a folder for each property with its certificate
 * or its run.
 */
public final class ReportFolder {
  static final String CERTIFICATE = "certificate.smt2";
  static final String CLOSURE = "local-states.smt2";
  static final String RUN = SavedRuns.FILE;
  static final String TRACE = "run.itf.json";

  /** What Windows takes for a device, whatever follows a dot. */
  private static final Pattern DEVICE =
      Pattern.compile("(?i)^(con|prn|aux|nul|com\\d|lpt\\d|conin\\$|conout\\$)(?=\\.|$)");

  private final Path folder;
  private final List<String> properties;

  public ReportFolder(Path root, Specification spec) {
    this.folder = root.resolve(safeName(spec.className()));
    this.properties = spec.properties().stream().map(Property::name).toList();
  }

  /** A name that every file system and locale can hold. */
  static String safeName(String name) {
    String ascii =
        Pattern.compile("[^A-Za-z0-9_.$]")
            .matcher(name)
            .replaceAll(match -> "-" + Integer.toHexString(match.group().codePointAt(0)) + "-");
    return DEVICE.matcher(ascii).replaceFirst("$0-");
  }

  /** The folder of all models. */
  Path root() {
    return requireNonNull(folder.toAbsolutePath().getParent());
  }

  public Path index() {
    return folder.resolve("index.html");
  }

  /**
   * Windows and macOS do not tell names apart that differ only in case, so the later ones get a
   * number.
   */
  Path of(String property) {
    long alike =
        properties.stream()
            .takeWhile(name -> !name.equals(property))
            .filter(property::equalsIgnoreCase)
            .count();
    return folder.resolve(safeName(property) + (alike == 0 ? "" : "-" + (alike + 1)));
  }

  public Path file(String property, String name) {
    return of(property).resolve(name);
  }

  public Path savedRun(String property) {
    return file(property, RUN);
  }

  /**
   * Saves a property's evidence. An old certificate would now be a false claim, so it goes; an old
   * run stays, to be replayed on the mended model.
   */
  public void save(VerificationResult result) throws IOException {
    String property = result.property().name();
    if (result.property().isLiveness()) {
      deleteLemmas(of(property));
    }
    if (result.outcome() instanceof Outcome.Unreachable proof) {
      write(file(property, CERTIFICATE), proof.certificate().text());
      for (Map.Entry<String, String> lemma : proof.certificate().lemmaTexts().entrySet()) {
        write(file(property, lemma.getKey()), lemma.getValue());
      }
      LocalStateClosure closure = proof.closure();
      if (closure != null) {
        write(folder.resolve(CLOSURE), closure.text());
      }
    } else if (Files.exists(file(property, CERTIFICATE))) {
      Files.deleteIfExists(file(property, CERTIFICATE));
    }
    if (result.outcome() instanceof Outcome.Reached reached) {
      write(savedRun(property), SavedRuns.write(reached.replay().run()));
      write(file(property, TRACE), ItfTrace.of(reached.replay()));
    }
  }

  private static void deleteLemmas(Path folder) throws IOException {
    for (int lemma = 0;
        Files.deleteIfExists(folder.resolve(LivenessCertificate.fileOf(lemma)));
        lemma++) {
      // They are numbered without a gap.
    }
  }

  /** Replaces a file at once, so that a reader never sees half of it. */
  public static void write(Path file, String text) throws IOException {
    Path draft =
        file.resolveSibling(
            file.getFileName()
                + "."
                + ProcessHandle.current().pid()
                + "-"
                + Thread.currentThread().getId()
                + ".tmp");
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Shutdown.Delay exit = Shutdown.delay();
    try (exit) {
      try {
        Files.write(draft, text.getBytes(UTF_8));
        Files.move(
            draft, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    }
  }
}
