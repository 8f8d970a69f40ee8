package dev.headcount.processor.extract.source;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * The source that may run, starting from some code, whether or not Headcount could read it. Virtual
 * calls go to the classes that are instantiated on the way (rapid type analysis), and a lambda
 * counts as run where it is written.
 */
public final class CallGraph {
  private final Program program;
  private final boolean entersInitializers;
  private final boolean entersLambdas;
  private final Set<Tree> withSwitchMap = new HashSet<>();
  private final Set<Tree> seen = new HashSet<>();
  private final Deque<TreePath> pending = new ArrayDeque<>();
  private final Set<TypeElement> initialized = new LinkedHashSet<>();
  private final Set<TypeElement> instantiated = new LinkedHashSet<>();
  private final Set<ExecutableElement> called = new LinkedHashSet<>();
  private final List<TreePath> expressions = new ArrayList<>();
  private boolean callsLibrary;

  private CallGraph(Program program, boolean entersInitializers, boolean entersLambdas) {
    this.entersLambdas = entersLambdas;
    this.program = program;
    this.entersInitializers = entersInitializers;
  }

  /** All that the JVM may run when it initializes some classes, and runs some members. */
  public static CallGraph ofAll(
      Program program, Collection<TypeElement> classes, Collection<ExecutableElement> members) {
    CallGraph graph = new CallGraph(program, true, true);
    classes.forEach(graph::initialize);
    members.forEach(graph::call);
    graph.close();
    return graph;
  }

  /** Whether a method of the source may run. */
  public boolean mayRun(ExecutableElement method) {
    return program.declaration(method).filter(code -> seen.contains(code.getLeaf())).isPresent();
  }

  /** The classes that may be initialized. */
  public Set<TypeElement> initialized() {
    return Collections.unmodifiableSet(initialized);
  }

  /**
   * The expressions in a part of this code and in what it calls, on any object that the whole
   * makes. The initialization of other classes is left out.
   */
  public List<TreePath> expressionsRunBy(List<TreePath> code, boolean withLambdas) {
    CallGraph part = new CallGraph(program, false, withLambdas);
    part.instantiated.addAll(instantiated);
    code.forEach(part::add);
    part.close();
    return part.expressions;
  }

  /** A class's static or instance blocks and fields, in order. */
  public static List<TreePath> initializers(Program program, TypeElement type, boolean isStatic) {
    return program.declaration(type).stream()
        .flatMap(
            path ->
                ((ClassTree) path.getLeaf())
                    .getMembers().stream().map(member -> Program.child(path, member)))
        .filter(
            member ->
                member.getLeaf() instanceof BlockTree block
                    ? block.isStatic() == isStatic
                    : member.getLeaf() instanceof VariableTree field
                        && field.getInitializer() != null
                        && program.trees.getElement(member) != null
                        && Program.isStatic(program.trees.getElement(member)) == isStatic)
        .toList();
  }

  private void add(TreePath code) {
    if (seen.add(code.getLeaf())) {
      pending.add(code);
    }
  }

  private void initialize(TypeElement type) {
    for (TypeElement ancestor : Program.supertypes(type)) {
      if (initialized.add(ancestor) && entersInitializers) {
        initializers(program, ancestor, true).forEach(this::add);
      }
    }
  }

  private void call(ExecutableElement callee) {
    TypeElement owner = Program.owner(callee);
    if (callee.getKind() == ElementKind.CONSTRUCTOR) {
      initialize(owner);
      instantiated.add(owner);
      initializers(program, owner, false).forEach(this::add);
    } else if (Program.isStatic(callee)) {
      initialize(owner);
    } else {
      called.add(callee);
    }
    program.declaration(callee).ifPresent(this::add);
    callsLibrary |=
        program.declaration(owner).isEmpty()
            && !Program.isNamed(owner, Enum.class)
            && !Program.isNamed(owner, Object.class)
            && !Program.isNamed(owner, Math.class);
  }

  private void close() {
    while (!pending.isEmpty()) {
      scan(pending.remove());
      if (pending.isEmpty()) {
        instantiated.forEach(this::dispatch);
      }
    }
  }

  /**
   * Adds the methods of a class that the calls so far may reach. A library may call all that it
   * declares.
   */
  private void dispatch(TypeElement type) {
    for (TypeElement ancestor :
        Stream.concat(
                Stream.of(program.elements.getTypeElement(Object.class.getName())),
                Program.supertypes(type).stream())
            .toList()) {
      boolean mayBeCalledBack = callsLibrary && program.declaration(ancestor).isEmpty();
      for (ExecutableElement method : ElementFilter.methodsIn(ancestor.getEnclosedElements())) {
        if (mayBeCalledBack || called.contains(method)) {
          program.declaration(program.dispatch.implementation(method, type)).ifPresent(this::add);
        }
      }
    }
  }

  private void scan(TreePath code) {
    if (code.getLeaf() instanceof ExpressionTree) {
      note(code);
    }
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        if (!entersLambdas
            && (tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree)) {
          return null;
        }
        if (tree instanceof ExpressionTree) {
          note(Program.child(getCurrentPath(), tree));
        }
        if (tree != null && enumSwitchedOn(Program.child(getCurrentPath(), tree)).isPresent()) {
          initializeSwitchMap(getCurrentPath());
        }
        return tree instanceof ClassTree || tree instanceof ModifiersTree
            ? null
            : super.scan(tree, null);
      }
    }.scan(code, null);
  }

  private Optional<TypeElement> enumSwitchedOn(TreePath path) {
    Tree selector =
        path.getLeaf() instanceof SwitchTree statement
            ? statement.getExpression()
            : path.getLeaf() instanceof SwitchExpressionTree expression
                ? expression.getExpression()
                : null;
    return selector != null
            && program.trees.getTypeMirror(Program.child(path, selector))
                instanceof DeclaredType type
            && type.asElement().getKind() == ElementKind.ENUM
        ? Optional.of((TypeElement) type.asElement())
        : Optional.empty();
  }

  /**
   * javac gives a top-level class one table for all its switches on enums, and making it
   * initializes them all.
   */
  private void initializeSwitchMap(TreePath inside) {
    TreePath top = inside;
    while (top.getParentPath().getParentPath() != null) {
      top = top.getParentPath();
    }
    if (withSwitchMap.add(top.getLeaf())) {
      new TreePathScanner<@Nullable Void, @Nullable Void>() {
        @Override
        public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
          if (tree != null) {
            enumSwitchedOn(Program.child(getCurrentPath(), tree))
                .ifPresent(CallGraph.this::initialize);
          }
          return super.scan(tree, null);
        }
      }.scan(top, null);
    }
  }

  private void note(TreePath expression) {
    expressions.add(expression);
    switch (expression.getLeaf().getKind()) {
      case IDENTIFIER, MEMBER_SELECT, MEMBER_REFERENCE, NEW_CLASS -> {
        Element element = program.trees.getElement(expression);
        if (element instanceof ExecutableElement callee) {
          call(callee);
        } else if (element instanceof VariableElement field
            && Program.isStatic(field)
            && field.getConstantValue() == null) {
          initialize(Program.owner(field));
        }
      }
      // Joining strings calls toString.
      case PLUS, PLUS_ASSIGNMENT ->
          callsLibrary |= program.trees.getTypeMirror(expression) instanceof DeclaredType;
      default -> {}
    }
  }
}
