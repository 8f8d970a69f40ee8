package dev.headcount.processor.release;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Not a test: records the Headcount on the class path, for {@code scripts/record-release}. */
final class Recorder {
  private Recorder() {}

  public static void main(String[] arguments) throws Exception {
    try {
      System.out.println("Recorded " + write(Release.ALL, version()).folder().toAbsolutePath());
    } catch (FileAlreadyExistsException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  static String version() {
    return Invocation.of("--version").out().strip().replaceFirst("^Headcount ", "");
  }

  /** Inputs that were put into the release's folder are used, and else those of the latest one. */
  static Release write(Path releases, String version) throws Exception {
    Release release = new Release(releases.resolve(version));
    for (Subject subject : Subject.values()) {
      if (Files.exists(release.file(subject))) {
        throw new FileAlreadyExistsException(
            release.folder().toString(),
            null,
            "this release has a record, which is never overwritten");
      }
    }
    Path inputs = release.inputs();
    if (!Files.exists(inputs)) {
      List<Release> earlier =
          Release.in(releases).stream().filter(other -> !other.equals(release)).toList();
      inputs = earlier.get(earlier.size() - 1).inputs();
    }
    // Nothing is written before all is observed, so that a failure leaves no half of a record.
    List<List<String>> facts = new ArrayList<>();
    for (Subject subject : Subject.values()) {
      if (!subject.isObservable()) {
        throw new IllegalStateException(subject + " can only be recorded on Linux");
      }
      facts.add(subject.facts(inputs));
    }
    if (!inputs.equals(release.inputs())) {
      copy(inputs, release.inputs());
    }
    for (Subject subject : Subject.values()) {
      Files.write(release.file(subject), facts.get(subject.ordinal()));
    }
    return release;
  }

  private static void copy(Path from, Path to) throws IOException {
    for (String name : Folders.names(from)) {
      Files.createDirectories(to.resolve(name).getParent());
      Files.copy(from.resolve(name), to.resolve(name));
    }
  }
}
