package dev.headcount.processor.extract.javac;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names in a source, from its syntax alone: any of them may be a class's. */
final class Mentions extends TreeScanner<@Nullable Void, @Nullable Void> {
  /** A name, and what may be its package. */
  record Qualified(String qualifier, String name) {
    @Override
    public String toString() {
      return qualifier.isEmpty() ? name : qualifier + "." + name;
    }
  }

  /** Simple names that no import by name and no member class accounts for. */
  final Set<String> free = new LinkedHashSet<>();

  final Set<Qualified> qualified = new LinkedHashSet<>();

  /** What is imported with a star. */
  final Set<String> onDemand = new LinkedHashSet<>(List.of("java.lang"));

  /** Every name that may be a field's or a method's. */
  final Set<String> members = new HashSet<>();

  /**
   * To look up a class that such a name hides would pull its source into the build, even if the
   * build excludes it.
   */
  private final List<String> hiding = new ArrayList<>();

  Mentions(CompilationUnitTree unit) {
    scan(unit.getImports(), null);
    scan(unit.getTypeDecls(), null);
  }

  @Override
  public @Nullable Void visitImport(ImportTree tree, @Nullable Void unused) {
    if (tree.getQualifiedIdentifier() instanceof MemberSelectTree name) {
      if (name.getIdentifier().contentEquals("*")) {
        onDemand.add(name.getExpression().toString());
      } else if (!tree.isStatic()) {
        hiding.add(name.getIdentifier().toString());
      }
    }
    return super.visitImport(tree, null);
  }

  @Override
  public @Nullable Void visitClass(ClassTree tree, @Nullable Void unused) {
    scan(tree.getModifiers(), null);
    scan(tree.getTypeParameters(), null);
    scan(tree.getExtendsClause(), null);
    scan(tree.getImplementsClause(), null);
    scan(tree.getPermitsClause(), null);
    int outside = hiding.size();
    for (Tree member : tree.getMembers()) {
      if (member instanceof ClassTree nested) {
        hiding.add(nested.getSimpleName().toString());
      }
    }
    scan(tree.getMembers(), null);
    hiding.subList(outside, hiding.size()).clear();
    return null;
  }

  @Override
  public @Nullable Void visitMethod(MethodTree tree, @Nullable Void unused) {
    members.add(tree.getName().toString());
    return super.visitMethod(tree, null);
  }

  @Override
  public @Nullable Void visitIdentifier(IdentifierTree tree, @Nullable Void unused) {
    String name = tree.getName().toString();
    members.add(name);
    if (!hiding.contains(name)) {
      free.add(name);
    }
    return null;
  }

  @Override
  public @Nullable Void visitMemberSelect(MemberSelectTree tree, @Nullable Void unused) {
    String name = tree.getIdentifier().toString();
    members.add(name);
    if (isName(tree.getExpression())) {
      qualified.add(new Qualified(tree.getExpression().toString(), name));
    }
    return super.visitMemberSelect(tree, null);
  }

  @Override
  public @Nullable Void visitMemberReference(MemberReferenceTree tree, @Nullable Void unused) {
    members.add(tree.getName().toString());
    return super.visitMemberReference(tree, null);
  }

  private static boolean isName(Tree tree) {
    return tree instanceof IdentifierTree
        || (tree instanceof MemberSelectTree select && isName(select.getExpression()));
  }
}
