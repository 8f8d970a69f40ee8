package dev.headcount.processor.command;

import static java.util.stream.Collectors.groupingBy;

import dev.headcount.internal.relational.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/** Gives javac a project's files, with the neighbours as its source path, wherever they lie. */
final class ProjectInput extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private final Project project;
  private final Map<String, List<SourceFile>> neighbours;
  private final Set<Path> used = new HashSet<>();

  ProjectInput(StandardJavaFileManager disk, Project project) throws IOException {
    super(disk);
    this.project = project;
    this.neighbours =
        project.neighbours().stream().collect(groupingBy(file -> file.outline().packageName()));
    // With no source path, javac would look for sources on the class path.
    disk.setLocation(StandardLocation.SOURCE_PATH, List.of());
  }

  List<JavaFileObject> roots() {
    return project.roots().stream().<JavaFileObject>map(file -> new Input(file, "")).toList();
  }

  /** The files that javac has read. */
  Set<Path> used() {
    return used;
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (location != StandardLocation.SOURCE_PATH) {
      return super.list(location, packageName, kinds, recurse);
    }
    List<JavaFileObject> files = new ArrayList<>();
    for (SourceFile file : neighbours.getOrDefault(packageName, List.of())) {
      file.outline()
          .classes()
          .forEach(name -> files.add(new Input(file, file.outline().qualified(name))));
    }
    return files;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof Input ours ? ours.className : super.inferBinaryName(location, file);
  }

  /** javac would start the plugins that it finds on the class path. */
  @Override
  public ClassLoader getClassLoader(Location location) {
    return ClassLoader.getPlatformClassLoader();
  }

  private final class Input extends ForwardingJavaFileObject<JavaFileObject> {
    private final SourceFile file;
    private final String className;

    Input(SourceFile file, String className) {
      super(fileManager.getJavaFileObjects(file.path()).iterator().next());
      this.file = file;
      this.className = className;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) throws IOException {
      used.add(file.path());
      String text = file.ownText();
      return text != null ? text : super.getCharContent(ignoreEncodingErrors);
    }
  }
}
