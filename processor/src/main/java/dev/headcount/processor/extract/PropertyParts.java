package dev.headcount.processor.extract;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import dev.headcount.internal.spec.Definition;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that a property's method combines, and the numbers that they compare, so that a
 * failure can show the value of each.
 */
final class PropertyParts {
  private final Program program;
  private final Map<TreePath, String> indents = new LinkedHashMap<>();
  private @Nullable TreePath firstReturn;

  PropertyParts(Program program, TreePath method) {
    this.program = program;
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void visitReturn(ReturnTree exit, @Nullable Void unused) {
        firstReturn = firstReturn == null ? getCurrentPath() : firstReturn;
        if (exit.getExpression() != null) {
          split(getCurrentPath(), exit.getExpression());
        }
        return null;
      }

      @Override
      public @Nullable Void visitIf(IfTree choice, @Nullable Void unused) {
        split(getCurrentPath(), choice.getCondition());
        return super.visitIf(choice, null);
      }

      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        // What is evaluated many times has no one value.
        return tree instanceof LambdaExpressionTree
                || (tree != null && tree.getKind().name().endsWith("_LOOP"))
            ? null
            : super.scan(tree, null);
      }
    }.scan(method, null);
  }

  private void split(TreePath parent, Tree tree) {
    TreePath path = Program.child(parent, tree);
    if (tree instanceof ParenthesizedTree inner) {
      split(path, inner.getExpression());
    } else if (tree instanceof UnaryTree negation
        && tree.getKind() == Tree.Kind.LOGICAL_COMPLEMENT) {
      split(path, negation.getExpression());
    } else if (tree instanceof BinaryTree both && tree.getKind().name().startsWith("CONDITIONAL")) {
      split(path, both.getLeftOperand());
      split(path, both.getRightOperand());
    } else if (!(tree instanceof LiteralTree)) {
      indents.put(path, "");
      if (tree instanceof BinaryTree comparison) {
        Stream.of(comparison.getLeftOperand(), comparison.getRightOperand())
            .forEach(operand -> indents.put(Program.child(path, operand), "  "));
      }
    }
  }

  Optional<TreePath> firstReturn() {
    return Optional.ofNullable(firstReturn);
  }

  List<Tree> trees() {
    return indents.keySet().stream().map(TreePath::getLeaf).toList();
  }

  /** The parts, given the value that each tree had when the method was read. */
  List<Definition> collect(Map<Tree, Value> values) {
    Set<Definition> parts = new LinkedHashSet<>();
    indents.forEach(
        (path, indent) -> {
          if (values.get(path.getLeaf()) instanceof Value.Scalar value
              && (indent.isEmpty() || !value.term().isLiteral())) {
            parts.add(new Definition(indent + program.text(path), value.term()));
          }
        });

    return List.copyOf(parts);
  }
}
