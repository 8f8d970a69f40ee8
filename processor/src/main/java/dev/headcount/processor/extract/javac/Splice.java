package dev.headcount.processor.extract.javac;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.SourcePositions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes into a source's text what a processor such as Lombok has done to its tree. Each edit is as
 * small as it can be, and keeps the line numbers. {@link Counterparts} checks the result.
 */
final class Splice {
  private record Edit(int start, int end, String text) {}

  private final CompilationUnitTree unit;
  private final SourcePositions positions;
  private final List<Edit> edits = new ArrayList<>();

  private Splice(CompilationUnitTree unit, SourcePositions positions) {
    this.unit = unit;
    this.positions = positions;
  }

  /** A text whose parse is {@code written}, edited to say what {@code actual} does. */
  static String of(String text, Shape written, Shape actual, SourcePositions positions) {
    Splice splice = new Splice((CompilationUnitTree) written.present(), positions);
    splice.editInside(written, actual);
    StringBuilder result = new StringBuilder();
    int done = 0;
    splice.edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
    // The variables of "int a, b;" share their modifiers, and so the edits of those.
    for (Edit edit : splice.edits.stream().distinct().toList()) {
      if (done <= edit.start() && edit.start() <= edit.end()) {
        result
            .append(text, done, edit.start())
            .append(' ')
            .append(edit.text().replaceAll("\\R", " "))
            .append(' ')
            .append(text.substring(edit.start(), edit.end()).replaceAll("[^\r\n]", ""));
        done = edit.end();
      }
    }
    return result.append(text, done, text.length()).toString();
  }

  /** Tells whether edits inside a tree are enough; if they are not, it makes none. */
  private boolean editInside(Shape written, Shape actual) {
    if (written.saysTheSameAs(actual)) {
      return true;
    }
    int before = edits.size();
    boolean isEnough = written.linesUpWith(actual);
    for (int i = 0; isEnough && i < written.parts().size(); i++) {
      Shape part = written.parts().get(i);
      Shape wanted = actual.parts().get(i);
      isEnough = editInside(part, wanted) || replacePart(written.present(), part, wanted);
    }
    if (!isEnough) {
      edits.subList(before, edits.size()).clear();
    } else if (written.tree() instanceof ClassTree type) {
      editMembers(type, written.members(), actual.members());
    }
    return isEnough;
  }

  /** Replaces a part if it is one that means the same wherever it is printed. */
  private boolean replacePart(Tree parent, Shape written, Shape actual) {
    Tree old = written.tree();
    if (old instanceof BlockTree && actual.tree() instanceof BlockTree block) {
      replace(old, print(block));
    } else if (old != null && actual.tree() instanceof ModifiersTree modifiers) {
      String text =
          Stream.concat(modifiers.getAnnotations().stream(), modifiers.getFlags().stream())
              .map(Object::toString)
              .collect(joining(" "));
      edits.add(new Edit(start(parent), Math.max(start(parent), end(old)), text));
    } else if (old != null
        && parent instanceof VariableTree variable
        && variable.getType() == old) {
      replace(old, actual.tree() == null ? "var" : print(actual.present()));
    } else {
      return false;
    }
    return true;
  }

  private void editMembers(ClassTree owner, List<Shape> written, List<Shape> actual) {
    List<Shape> unmatched = new ArrayList<>(written);
    StringBuilder added = new StringBuilder();
    for (Shape member : actual) {
      Optional<Shape> match =
          unmatched.stream().filter(old -> isSameMember(old, member)).findFirst();
      if (match.isEmpty()) {
        added.append(printMember(member.present(), owner)).append(' ');
        continue;
      }
      Tree old = match.get().present();
      unmatched.removeIf(other -> other.tree() == old);
      if (!added.isEmpty()) {
        edits.add(new Edit(start(old), start(old), added.toString()));
        added.setLength(0);
      }
      if (!editInside(match.get(), member)) {
        replace(old, printMember(member.present(), owner));
      }
    }
    unmatched.forEach(removed -> replace(removed.present(), ""));
    if (!added.isEmpty()) {
      // The semicolon ends an enum's constants, and is harmless elsewhere.
      edits.add(new Edit(end(owner) - 1, end(owner) - 1, "; " + added));
    }
  }

  private static boolean isSameMember(Shape left, Shape right) {
    return left.label().equals(right.label()) && signature(left).equals(signature(right));
  }

  private static List<String> signature(Shape member) {
    return member.tree() instanceof MethodTree method
        ? method.getParameters().stream().map(each -> String.valueOf(each.getType())).toList()
        : List.of();
  }

  private static String printMember(Tree member, ClassTree owner) {
    return member instanceof VariableTree
        ? print(member) + ";"
        : print(member).replace("<init>(", owner.getSimpleName() + "(");
  }

  private static String print(Tree tree) {
    return tree.toString().replace("/*missing*/", "var");
  }

  private void replace(Tree old, String text) {
    edits.add(new Edit(start(old), end(old), text));
  }

  private int start(Tree tree) {
    return (int) positions.getStartPosition(unit, tree);
  }

  private int end(Tree tree) {
    return (int) positions.getEndPosition(unit, tree);
  }
}
