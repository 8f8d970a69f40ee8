package dev.headcount.internal.plugin;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.Trees;
import dev.headcount.Protocol;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Refuses each model whose counter system was not generated in this compilation. One that an
 * earlier build left proves nothing about the source as it is now. The processor may be in another
 * class loader, so all is learnt from javac's events.
 */
final class UnprocessedModels implements TaskListener {
  private final JavacTask task;
  private final Set<String> generated = new HashSet<>();
  private final List<Use> unprocessed = new ArrayList<>();

  /** What javac parses between a round and its next entering is what that round generated. */
  private boolean isAfterRound;

  UnprocessedModels(JavacTask task) {
    this.task = task;
  }

  @Override
  public void started(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.ENTER) {
      isAfterRound = false;
    } else if (event.getKind() == TaskEvent.Kind.GENERATE) {
      // javac gets here only if it has no other error, and has not yet written the model's class.
      unprocessed.forEach(this::refuse);
      unprocessed.clear();
    }
  }

  @Override
  public void finished(TaskEvent event) {
    switch (event.getKind()) {
      case ANNOTATION_PROCESSING_ROUND -> isAfterRound = true;
      case PARSE -> {
        if (isAfterRound) {
          noteGenerated(event.getCompilationUnit());
        }
      }
      case ANALYZE ->
          Use.in(event, Trees.instance(task)).stream()
              .filter(use -> use.annotation().equals(Protocol.class.getSimpleName()))
              .filter(use -> !generated.contains(counterSystemOf(use)))
              .forEach(unprocessed::add);
      default -> {}
    }
  }

  private void noteGenerated(CompilationUnitTree unit) {
    for (Tree declaration : unit.getTypeDecls()) {
      if (declaration instanceof ClassTree type) {
        generated.add(qualified(unit, type.getSimpleName()));
      }
    }
  }

  private static String counterSystemOf(Use model) {
    return qualified(
        model.path().getCompilationUnit(),
        model.classes().stream()
            .map(ClassTree::getSimpleName)
            .collect(joining("_", "", "CounterSystem")));
  }

  private static String qualified(CompilationUnitTree unit, CharSequence name) {
    return (unit.getPackageName() == null ? "" : unit.getPackageName() + ".") + name;
  }

  private void refuse(Use model) {
    model.refuse(
        Trees.instance(task),
        "[Headcount:Compiler] Headcount's processor generated nothing for this model, so no test"
            + " would check it. Put dev.headcount:headcount-processor on the processor path:"
            + " annotationProcessorPaths in Maven, testAnnotationProcessor in Gradle. From JDK 23"
            + " on, a plain dependency is not enough. If the model is checked elsewhere, give javac"
            + " \"-Xplugin:"
            + HeadcountPlugin.NAME
            + " "
            + HeadcountPlugin.ALLOW_UNPROCESSED
            + "\".");
  }
}
