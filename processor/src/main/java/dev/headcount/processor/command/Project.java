package dev.headcount.processor.command;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What to compile.
 *
 * @param roots the files that hold the models
 * @param neighbours files that are compiled only if those lead to them
 */
record Project(
    List<SourceFile> roots, List<SourceFile> neighbours, List<Path> classPath, Charset encoding) {
  /** All of some files, with no library. */
  static Project of(List<Path> files, Charset encoding) {
    return new Project(
        files.stream().map(file -> SourceFile.read(file, encoding)).toList(),
        List.of(),
        List.of(),
        encoding);
  }

  /**
   * Refuses to go on if the files that were needed may not give the code that the project's build
   * does.
   */
  void refuseDoubtful(Set<Path> used) {
    Map<String, Path> sources = new HashMap<>();
    for (SourceFile file : Stream.concat(roots.stream(), neighbours.stream()).toList()) {
      if (file.outline().usesLombok() && used.contains(file.path())) {
        throw new BadInput(
            file.path()
                + " uses Lombok, which changes code, and which the command line does not run; check"
                + " the models that need it with Maven or Gradle, and pick the others with"
                + " --model");
      }
      for (String name : file.outline().classes()) {
        String qualified = file.outline().qualified(name);
        Path first = sources.putIfAbsent(qualified, file.path());
        if (first != null
            && !first.equals(file.path())
            && (used.contains(first) || used.contains(file.path()))) {
          throw new BadInput(
              qualified
                  + " is declared in both "
                  + first
                  + " and "
                  + file.path()
                  + "; name folders that hold only one of them");
        }
      }
    }
  }
}
