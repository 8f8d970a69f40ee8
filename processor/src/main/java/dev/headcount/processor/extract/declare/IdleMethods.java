package dev.headcount.processor.extract.declare;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import dev.headcount.Model;
import dev.headcount.processor.extract.source.CallGraph;
import dev.headcount.processor.extract.source.Program;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds the methods that look like transitions, but that nothing runs. */
public final class IdleMethods {
  private static final Set<String> MUTATORS =
      Set.of(
          "add",
          "addAll",
          "remove",
          "removeAll",
          "retainAll",
          "removeIf",
          "clear",
          "put",
          "putIfAbsent",
          "merge");

  private final Program program;

  private IdleMethods(Program program) {
    this.program = program;
  }

  /**
   * Those of a protocol's own class and of the classes in it that assume or write, and that none of
   * its annotated methods can call.
   */
  public static List<ExecutableElement> of(
      Program program, TypeElement protocol, Collection<ExecutableElement> annotated) {
    IdleMethods search = new IdleMethods(program);
    List<ExecutableElement> suspects =
        Stream.concat(
                Stream.of(protocol),
                ElementFilter.typesIn(protocol.getEnclosedElements()).stream()
                    .filter(type -> type.getAnnotation(dev.headcount.Process.class) != null))
            .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
            .filter(
                method ->
                    !annotated.contains(method)
                        && program.declaration(method).filter(search::acts).isPresent())
            .toList();
    if (suspects.isEmpty()) {
      return suspects;
    }
    List<ExecutableElement> roots = new ArrayList<>(annotated);
    roots.addAll(ElementFilter.constructorsIn(protocol.getEnclosedElements()));
    CallGraph calls = CallGraph.ofAll(program, List.of(), roots);
    return suspects.stream().filter(method -> !calls.mayRun(method)).toList();
  }

  private boolean acts(TreePath method) {
    AtomicBoolean found = new AtomicBoolean();
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        found.compareAndSet(false, tree != null && isAction(Program.child(getCurrentPath(), tree)));
        return super.scan(tree, null);
      }
    }.scan(method, null);
    return found.get();
  }

  private boolean isAction(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof MethodInvocationTree call
        && program.trees.getElement(path) instanceof ExecutableElement callee) {
      return Program.isNamed(Program.owner(callee), Model.class)
          ? Program.name(callee).equals("assume")
          : MUTATORS.contains(Program.name(callee))
              && call.getMethodSelect() instanceof MemberSelectTree select
              && isState(path, select.getExpression());
    }
    return (tree instanceof AssignmentTree assignment && isState(path, assignment.getVariable()))
        || (tree instanceof CompoundAssignmentTree compound
            && isState(path, compound.getVariable()))
        || (tree instanceof UnaryTree unary
            && tree.getKind().name().endsWith("CREMENT")
            && isState(path, unary.getExpression()));
  }

  private boolean isState(TreePath parent, Tree variable) {
    return variable instanceof ArrayAccessTree item
        ? isState(parent, item.getExpression())
        : program.trees.getElement(Program.child(parent, variable)) instanceof VariableElement field
            && FieldDeclarations.isAnnotated(field);
  }
}
