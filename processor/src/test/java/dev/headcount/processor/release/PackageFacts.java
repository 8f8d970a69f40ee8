package dev.headcount.processor.release;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The classes of the public packages. */
final class PackageFacts {
  private PackageFacts() {}

  static List<String> observe() throws IOException, ClassNotFoundException {
    Set<String> names = new TreeSet<>();
    // The file manager lists a package whether it is in a folder or in a jar.
    try (StandardJavaFileManager files =
        ToolProvider.getSystemJavaCompiler().getStandardFileManager(null, null, null)) {
      for (String name : List.of("dev.headcount", "dev.headcount.check")) {
        files
            .list(StandardLocation.CLASS_PATH, name, Set.of(JavaFileObject.Kind.CLASS), false)
            .forEach(file -> names.add(files.inferBinaryName(StandardLocation.CLASS_PATH, file)));
      }
    }
    List<String> facts = new ArrayList<>();
    for (String name : names) {
      Class<?> type = Class.forName(name);
      if (type.getEnclosingClass() == null) {
        facts.addAll(ClassFacts.of(type));
      }
    }
    return facts;
  }
}
