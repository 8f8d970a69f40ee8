package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.relational.Type;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.library.Invocation;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** {@code new}, and the constructors and initializers that it runs. */
final class Constructors {
  private final Interpreter in;
  private final Semantics semantics;

  Constructors(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  /**
   * A {@code new}: of a record, of a collection, or of a process, which only a group's factory may
   * make, once and on every path.
   */
  Value create(
      ExecutableElement constructor,
      boolean isAnonymous,
      Supplier<List<Value>> arguments,
      TreePath call) {
    TypeElement type = Program.owner(constructor);
    if (semantics.library.knows(constructor)) {
      return semantics.library.call(new Invocation(constructor, null, arguments.get(), call));
    }
    semantics.calls.requireSource(constructor);
    if (type.getKind() == ElementKind.RECORD) {
      return createRecord(constructor, arguments.get(), call);
    }
    Value.Member process = in.context().self();
    if (in.context().mode() != Context.Mode.PROCESS_INITIALIZER
        || process == null
        || !in.context().queries().isEmpty()
        || process.group().process().isPresent()
        || isAnonymous
        || in.live().condition() != TRUE) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "new makes a record, or a process in a group's factory, as in Group.of(Node::new). Make"
              + " this class a record, or keep its state in annotated fields.");
    }
    process
        .group()
        .setProcess(
            type,
            new FieldDeclarations(in.program, in.errors, in.layouts)
                .ofProcess(type, process.group().self));
    construct(process, constructor, arguments.get(), call);
    return process;
  }

  private Value createRecord(ExecutableElement constructor, List<Value> arguments, TreePath call) {
    Value.Draft draft = new Value.Draft(Program.owner(constructor));
    semantics.calls.direct(constructor, draft, arguments, call);
    List<Value> components =
        Program.components(draft.type).stream()
            .map(component -> in.heap.read(draft, component))
            .toList();
    if (components.stream()
        .flatMap(Value::alternatives)
        .anyMatch(
            part ->
                part instanceof Value.Held
                    || part instanceof Value.View
                    || part instanceof Value.Items
                    || part instanceof Value.Draft)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A record holds values only, and no set, map or array. Use a set of records with one"
              + " entry each.");
    }
    return components.contains(Value.Absent.REFUSED)
        ? in.refused()
        : new Value.RecordValue(draft.type, components);
  }

  /**
   * A compact or implicit constructor ends by storing its parameters. Any other has stored every
   * component.
   */
  void assignComponents(Value.Draft draft, TreePath constructor) {
    List<VariableElement> components = Program.components(draft.type);
    for (int i = 0; i < components.size(); i++) {
      if (in.heap.read(draft, components.get(i)) == Value.Absent.UNSET) {
        Element parameter =
            in.program.element(
                Program.child(
                    constructor, ((MethodTree) constructor.getLeaf()).getParameters().get(i)));
        in.heap.write(draft, components.get(i), requireNonNull(in.live().locals().get(parameter)));
      }
    }
  }

  /** Runs a constructor on an object whose fields have their default values. */
  void construct(
      Value object, ExecutableElement constructor, List<Value> arguments, TreePath call) {
    for (VariableElement field : FieldDeclarations.instanceFields(Program.owner(constructor))) {
      TypeMirror type = field.asType();
      boolean mayBeNull =
          in.heap
              .locationOf(object, field)
              .filter(
                  location ->
                      location.type() instanceof Type.Reference
                          || (location.type() instanceof Type.Union
                              && Program.enumOf(type).isEmpty()))
              .isPresent();
      boolean hasDefault =
          field.getConstantValue() == null && (type.getKind().isPrimitive() || mayBeNull);
      in.heap.write(
          object, field, hasDefault ? ArrayExpressions.defaultOf(type) : Value.Absent.UNSET);
    }
    semantics.calls.direct(constructor, object, arguments, call);
  }

  /** {@code this(...)}, or {@code super(...)} and then the initializers of the class. */
  Value chain(ExecutableElement constructor, List<Value> arguments, TreePath call) {
    TypeElement next = Program.owner(constructor);
    TypeElement current = in.frame().owner();
    Value self = requireNonNull(in.frame().self());
    if (!Program.isNamed(next, Object.class)
        && !Program.isNamed(next, Enum.class)
        && !Program.isNamed(next, Record.class)) {
      // A superclass without source has its error already, on the class.
      if (in.program.declaration(next).isPresent()) {
        semantics.calls.direct(constructor, self, arguments, call);
      }
    }
    if (!next.equals(current)) {
      TreePath type = in.program.declaration(current).orElseThrow();
      in.enter(
          current,
          call,
          in.frame(),
          Map.of(),
          () -> {
            ((ClassTree) type.getLeaf())
                .getMembers()
                .forEach(member -> initialize(self, Program.child(type, member)));
            return Value.Absent.VOID;
          });
    }
    return Value.Absent.VOID;
  }

  private void initialize(Value self, TreePath member) {
    if (member.getLeaf() instanceof BlockTree block && !block.isStatic()) {
      in.program.checkAndFindAssert(member);
      semantics.statements.body(member, false);
    } else if (member.getLeaf() instanceof VariableTree tree
        && tree.getInitializer() != null
        && in.program.element(member) instanceof VariableElement field
        && !Program.isStatic(field)) {
      in.program.checkAndFindAssert(member);
      // A field of a type that is not modelled is an error where it is declared, if it is state,
      // and else where it is read.
      boolean isInlined = field.getConstantValue() != null && !FieldDeclarations.isAnnotated(field);
      Value value =
          in.errors.hasOn(tree)
              ? in.refused()
              : isInlined
                  ? Value.Absent.INLINED
                  : semantics.expressions.evaluate(member, tree.getInitializer());
      in.attempt(
          Program.child(member, tree.getInitializer()),
          () -> {
            semantics.fields.write(
                self, field, semantics.casts.convert(value, field.asType(), member), member);
            return value;
          });
    }
  }
}
