package dev.headcount.processor.extract.javac;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.PrimitiveTypeTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeParameterTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * What a tree says at one moment, in a form that can be compared between compilers. Trees change in
 * place, and their printed form depends on how far javac has got with them.
 *
 * @param tree null for an optional part that is left out
 * @param parts the children, but for the members of a class
 */
record Shape(@Nullable Tree tree, String label, List<Shape> parts, List<Shape> members) {
  private static final Shape ABSENT = new Shape(null, "", List.of(), List.of());

  static Shape of(@Nullable Tree tree, Set<Tree> omitted) {
    if (tree == null) {
      return ABSENT;
    }
    List<Tree> declared = new ArrayList<>();
    if (tree instanceof ClassTree type) {
      declared.addAll(type.getMembers());
      declared.sort(Comparator.comparing(member -> !isListedFirst(member, type)));
    }
    Set<Tree> apart = Set.copyOf(declared);
    List<Shape> parts = new ArrayList<>();
    tree.accept(
        new TreeScanner<@Nullable Void, @Nullable Void>() {
          @Override
          public @Nullable Void scan(@Nullable Tree child, @Nullable Void unused) {
            if (child == null || !apart.contains(child)) {
              parts.add(of(tree instanceof AnnotationTree ? withoutValue(child) : child, omitted));
            }
            return null;
          }
        },
        null);
    List<Shape> members = new ArrayList<>();
    for (Tree member : declared) {
      if (!omitted.contains(member)) {
        members.add(of(member, omitted));
      }
    }
    return new Shape(tree, tree.getKind().name() + ' ' + detail(tree), parts, members);
  }

  /** An enum's constant or a record's component: no other member can be written before it. */
  private static boolean isListedFirst(Tree member, ClassTree owner) {
    return member instanceof VariableTree field
        && switch (owner.getKind()) {
          case RECORD -> !field.getModifiers().getFlags().contains(Modifier.STATIC);
          case ENUM ->
              field.getInitializer() instanceof NewClassTree creation
                  && creation.getIdentifier() instanceof IdentifierTree name
                  && name.getName().equals(owner.getSimpleName());
          default -> false;
        };
  }

  /** javac turns {@code @A(x)} into {@code @A(value = x)}. */
  private static @Nullable Tree withoutValue(@Nullable Tree argument) {
    return argument instanceof AssignmentTree pair
            && pair.getVariable() instanceof IdentifierTree name
            && name.getName().contentEquals("value")
        ? pair.getExpression()
        : argument;
  }

  /** What a tree holds besides its kind and its children. */
  private static @Nullable Object detail(Tree tree) {
    return switch (tree.getKind()) {
      case IDENTIFIER -> ((IdentifierTree) tree).getName();
      case MEMBER_SELECT -> ((MemberSelectTree) tree).getIdentifier();
      case MEMBER_REFERENCE -> ((MemberReferenceTree) tree).getName();
      case VARIABLE -> ((VariableTree) tree).getName();
      case METHOD -> ((MethodTree) tree).getName();
      case TYPE_PARAMETER -> ((TypeParameterTree) tree).getName();
      case PRIMITIVE_TYPE -> ((PrimitiveTypeTree) tree).getPrimitiveTypeKind();
      case MODIFIERS -> ((ModifiersTree) tree).getFlags();
      case BLOCK -> ((BlockTree) tree).isStatic();
      case LABELED_STATEMENT -> ((LabeledStatementTree) tree).getLabel();
      case BREAK -> ((BreakTree) tree).getLabel();
      case CONTINUE -> ((ContinueTree) tree).getLabel();
      default ->
          tree instanceof ClassTree type
              ? type.getSimpleName()
              : tree instanceof LiteralTree literal ? literal.getValue() : null;
    };
  }

  Tree present() {
    return requireNonNull(tree);
  }

  /** Without the parentheses that the other lacks, which printing adds to a generated tree. */
  Shape like(Shape other) {
    return tree instanceof ParenthesizedTree && !(other.tree instanceof ParenthesizedTree)
        ? parts.get(0).like(other)
        : this;
  }

  /** Whether the two differ only inside their parts, or in their members. */
  boolean linesUpWith(Shape other) {
    return label.equals(other.label) && parts.size() == other.parts.size();
  }

  boolean saysTheSameAs(Shape other) {
    Shape left = like(other);
    Shape right = other.like(this);
    return left.label.equals(right.label)
        && sayTheSame(left.parts, right.parts)
        && sayTheSame(left.members, right.members);
  }

  private static boolean sayTheSame(List<Shape> left, List<Shape> right) {
    boolean same = left.size() == right.size();
    for (int i = 0; same && i < left.size(); i++) {
      same = left.get(i).saysTheSameAs(right.get(i));
    }
    return same;
  }
}
