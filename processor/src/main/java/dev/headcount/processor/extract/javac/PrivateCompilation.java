package dev.headcount.processor.extract.javac;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/**
 * A second javac, on a copy of what some models need. Its trees may be attributed at will. Its
 * errors are dropped: the user's javac reports those that are real.
 */
public final class PrivateCompilation implements AutoCloseable {
  /** A file of the user's, with a text of its own. */
  private static final class Copy extends ForwardingJavaFileObject<JavaFileObject> {
    private String text;

    Copy(JavaFileObject original) throws IOException {
      super(original);
      this.text = original.getCharContent(true).toString();
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }
  }

  /** An added class is printed with its mandated constructor, which a second pass takes out. */
  private static final int PASSES = 2;

  private final JavaCompiler javac = requireNonNull(ToolProvider.getSystemJavaCompiler());
  private final Counterparts counterparts = new Counterparts();
  private final UserCompilation user;
  private final Snapshot snapshot;
  private final ClassFiles files;
  private final JavacTask task;
  private final boolean isSpliced;
  private final boolean isFaithful;

  public PrivateCompilation(UserCompilation user, Collection<TypeElement> models)
      throws IOException {
    Dependencies dependencies = new Dependencies(user, models);
    this.user = user;
    this.snapshot = new Snapshot(user, dependencies);
    this.files =
        new ClassFiles(javac.getStandardFileManager(dropped -> {}, null, null), user, dependencies);
    List<Copy> copies = new ArrayList<>();
    for (CompilationUnitTree unit : dependencies.sources) {
      copies.add(new Copy(unit.getSourceFile()));
    }
    JavacTask latest = newTask(copies);
    List<Shape> parsed = parse(latest);
    int passes = 0;
    while (passes < PASSES && splice(copies, parsed, Trees.instance(latest).getSourcePositions())) {
      passes++;
      latest = newTask(copies);
      parsed = parse(latest);
    }
    this.task = latest;
    this.isSpliced = passes > 0;
    this.isFaithful = pair(parsed);
  }

  private JavacTask newTask(List<Copy> copies) {
    String level = String.valueOf(user.environment.getSourceVersion().ordinal());
    List<String> options = new ArrayList<>(List.of("-proc:none", "-Xlint:none", "-source", level));
    // Reading the JDK's other modules takes a good part of a small model's time.
    if (user.elements.getAllModuleElements().stream()
            .allMatch(
                module ->
                    module.isUnnamed() || module.getQualifiedName().contentEquals("java.base"))
        && user.environment.getSourceVersion().compareTo(SourceVersion.RELEASE_8) > 0) {
      options.addAll(List.of("--limit-modules", "java.base"));
    }
    if (user.environment.isPreviewEnabled()) {
      options.add("--enable-preview");
    }
    return (JavacTask)
        javac.getTask(Writer.nullWriter(), files, dropped -> {}, options, null, copies);
  }

  private static List<Shape> parse(JavacTask task) throws IOException {
    List<Shape> units = new ArrayList<>();
    task.parse().forEach(unit -> units.add(Shape.of(unit, Set.of())));
    return units;
  }

  /** Brings the copies up to the user's trees, and tells whether any was behind. */
  private boolean splice(List<Copy> copies, List<Shape> written, SourcePositions positions) {
    boolean any = false;
    for (int i = 0; i < copies.size(); i++) {
      Shape actual = snapshot.units.get(i);
      if (!written.get(i).saysTheSameAs(actual)) {
        copies.get(i).text = Splice.of(copies.get(i).text, written.get(i), actual, positions);
        any = true;
      }
    }
    return any;
  }

  private boolean pair(List<Shape> parsed) {
    boolean all = true;
    for (int i = 0; i < parsed.size(); i++) {
      all &= counterparts.pair(parsed.get(i), snapshot.units.get(i));
    }
    return all;
  }

  public JavacTask task() {
    return task;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Whether another processor had changed the user's trees. */
  public boolean isSpliced() {
    return isSpliced;
  }

  /** A class of the user's as it is here, unless the copy could not be made to say the same. */
  public Optional<TypeElement> copyOf(TypeElement type) {
    Tree wanted = user.declaration(type).orElseThrow().getLeaf();
    return Optional.of(type.getQualifiedName().toString())
        .filter(name -> isFaithful)
        .map(task.getElements()::getTypeElement)
        .filter(
            copy -> {
              // Two modules may each have a class of this name.
              TreePath path = Trees.instance(task).getPath(copy);
              return path != null && original(path).getLeaf() == wanted;
            });
  }

  /** Whether this is a block that does not say what the user's does. */
  public boolean isGarbled(Tree tree) {
    return counterparts.isGarbled(tree);
  }

  /** The user's tree for one here, or the nearest around it. */
  public TreePath original(TreePath path) {
    return requireNonNull(counterparts.original(path));
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
