package dev.headcount.internal.plugin;

import com.google.auto.service.AutoService;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import java.util.List;
import javax.tools.JavaCompiler;

/** A plugin that javac starts by itself, from the processor path or else from the class path. */
@AutoService(Plugin.class)
public final class HeadcountPlugin implements Plugin {
  static final String NAME = "Headcount";

  /** The argument for a build whose models are checked elsewhere. */
  static final String ALLOW_UNPROCESSED = "allow-unprocessed";

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public boolean autoStart() {
    return true;
  }

  @Override
  public void init(JavacTask task, String... arguments) {
    refuseLocalClasses(task);
    if (!List.of(arguments).contains(ALLOW_UNPROCESSED)) {
      task.addTaskListener(new UnprocessedModels(task));
    }
  }

  /** For a caller that runs the processor itself, and loads no plugin. */
  public static void refuseLocalClasses(JavaCompiler.CompilationTask task) {
    JavacTask javac = (JavacTask) task;
    javac.addTaskListener(new LocalClasses(javac));
  }
}
