package dev.headcount.internal.plugin;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.Trees;

/** Refuses the annotations that the processor cannot see, once for each top-level class. */
final class LocalClasses implements TaskListener {
  private final JavacTask task;

  LocalClasses(JavacTask task) {
    this.task = task;
  }

  @Override
  public void finished(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.ANALYZE) {
      Trees trees = Trees.instance(task);
      Use.in(event, trees).stream()
          .filter(Use::isLocal)
          .findFirst()
          .ifPresent(
              use ->
                  use.refuse(
                      trees,
                      "[Headcount:Declaration] This @"
                          + use.annotation()
                          + " is in a local or anonymous class, which javac hides from Headcount,"
                          + " so it would never be checked. Make the class a top-level or a static"
                          + " nested one."));
    }
  }
}
