package dev.headcount.internal.plugin;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.headcount.Protocol;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** A place where one of the language's annotations stands. */
record Use(String annotation, TreePath path) {
  /** Those in the top-level class that javac has just analysed. */
  static List<Use> in(TaskEvent analysis, Trees trees) {
    List<Use> uses = new ArrayList<>();
    TreePathScanner<@Nullable Void, @Nullable Void> scanner =
        new TreePathScanner<>() {
          @Override
          public @Nullable Void visitAnnotation(AnnotationTree tree, @Nullable Void unused) {
            if (trees.getElement(new TreePath(getCurrentPath(), tree.getAnnotationType()))
                    instanceof TypeElement type
                && type.getEnclosingElement() instanceof PackageElement home
                && home.getQualifiedName().contentEquals(Protocol.class.getPackageName())) {
              uses.add(new Use(type.getSimpleName().toString(), getCurrentPath()));
            }
            return null;
          }
        };
    TreePath unit = new TreePath(analysis.getCompilationUnit());
    // The file's other classes may be unattributed, or lowered already.
    for (Tree declaration : analysis.getCompilationUnit().getTypeDecls()) {
      if (declaration instanceof ClassTree type
          && analysis.getTypeElement() != null
          && type.getSimpleName().contentEquals(analysis.getTypeElement().getSimpleName())) {
        scanner.scan(new TreePath(unit, type), null);
      }
    }
    return uses;
  }

  /** The classes around it, from the outermost in. */
  List<ClassTree> classes() {
    List<ClassTree> classes = new ArrayList<>();
    for (Tree tree : path) {
      if (tree instanceof ClassTree type) {
        classes.add(0, type);
      }
    }
    return classes;
  }

  /** Whether it is in a local or anonymous class, which javac shows to no processor. */
  boolean isLocal() {
    for (TreePath at = path; at.getParentPath() != null; at = at.getParentPath()) {
      Tree parent = at.getParentPath().getLeaf();
      if (at.getLeaf() instanceof ClassTree
          && !(parent instanceof ClassTree)
          && parent != path.getCompilationUnit()) {
        return true;
      }
    }
    return false;
  }

  void refuse(Trees trees, String message) {
    trees.printMessage(Diagnostic.Kind.ERROR, message, path.getLeaf(), path.getCompilationUnit());
  }
}
