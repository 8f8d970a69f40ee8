package dev.headcount.processor.extract.javac;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Pairs each tree of a copy with the user's, and so checks that the copy says the same. javac's
 * printer, which spliced code goes through, does not promise that.
 */
final class Counterparts {
  private final Map<Tree, Tree> originals = new HashMap<>();
  private final Set<Tree> garbled = new HashSet<>();

  /**
   * Tells whether the declarations agree. A block that does not is only noted, since it matters
   * only if a model runs it.
   */
  boolean pair(Shape copied, Shape actual) {
    Shape copy = copied.like(actual);
    Shape original = actual.like(copied);
    if (copy.tree() == null || original.tree() == null) {
      return copy.tree() == original.tree();
    }
    originals.put(copy.present(), original.present());
    boolean agrees =
        copy.label().equals(original.label())
            && pairAll(copy.parts(), original.parts())
            && pairAll(copy.members(), original.members());
    if (!agrees && copy.tree() instanceof BlockTree block) {
      garbled.add(block);
      return true;
    }
    return agrees;
  }

  private boolean pairAll(List<Shape> copies, List<Shape> actual) {
    boolean agree = copies.size() == actual.size();
    for (int i = 0; agree && i < copies.size(); i++) {
      agree = pair(copies.get(i), actual.get(i));
    }
    return agree;
  }

  boolean isGarbled(Tree copy) {
    return garbled.contains(copy);
  }

  /** The user's tree. For one that javac made up, such as a {@code super()}, the one around it. */
  @Nullable TreePath original(@Nullable TreePath copy) {
    if (copy == null) {
      return null;
    }
    TreePath parent = original(copy.getParentPath());
    Tree tree = originals.get(copy.getLeaf());
    return tree == null ? parent : new TreePath(parent, tree);
  }
}
