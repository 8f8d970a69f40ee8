package dev.headcount.processor.extract;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Transition;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.construct.Semantics;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.TransitionBuilder;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * Reads each {@code @Transition} method, once for each way to take its processes from the groups.
 */
final class TransitionReader {
  final List<Transition> transitions = new ArrayList<>();
  final List<Transition> breaches = new ArrayList<>();
  boolean hasAssert;
  private final Interpreter in;
  private final Semantics semantics;
  private final Program program;
  private final State anyState;

  TransitionReader(Interpreter in, Semantics semantics, State anyState) {
    this.semantics = semantics;
    this.in = in;
    this.program = in.program;
    this.anyState = anyState;
  }

  void read(ExecutableElement method, String name) {
    read(method, name, new ArrayList<>());
  }

  /** Goes through the groups for the next parameter, given those of the earlier ones. */
  private void read(ExecutableElement method, String name, List<Optional<Value.GroupRef>> groups) {
    if (groups.size() == method.getParameters().size()) {
      transitions.add(transition(method, name, groups));
      return;
    }
    for (Optional<Value.GroupRef> group : groupsFor(typeOf(method, groups.size()))) {
      groups.add(group);
      read(method, name, groups);
      groups.remove(groups.size() - 1);
    }
  }

  /** The groups whose processes have a type, or the one option of none. */
  private List<Optional<Value.GroupRef>> groupsFor(TypeMirror type) {
    Optional<TypeElement> named = Program.classOf(type);
    List<Optional<Value.GroupRef>> fitting =
        in.groups().stream()
            .filter(
                group ->
                    group.process().isPresent()
                        && named.isPresent()
                        && program.isSubclass(group.process().get(), named.get()))
            .map(Optional::of)
            .toList();
    return fitting.isEmpty() ? List.of(Optional.empty()) : fitting;
  }

  /** A parameter's type, with the protocol's type arguments put in. */
  private TypeMirror typeOf(ExecutableElement method, int parameter) {
    return ((ExecutableType)
            program.types.asMemberOf((DeclaredType) in.protocol.type().asType(), method))
        .getParameterTypes()
        .get(parameter);
  }

  private Transition transition(
      ExecutableElement method, String name, List<Optional<Value.GroupRef>> groups) {
    List<String> erasedTypes =
        method.getParameters().stream().map(parameter -> typeName(parameter.asType())).toList();
    TransitionBuilder transition = new TransitionBuilder(name, program.site(method), erasedTypes);
    State end =
        in.run(
            transition,
            Context.Mode.TRANSITION,
            anyState,
            () -> {
              List<Value> arguments = new ArrayList<>();
              for (Optional<Value.GroupRef> group : groups) {
                int index = arguments.size();
                arguments.add(
                    group.isPresent()
                        ? actor(method, index, group.get())
                        : plainArgument(method, index));
              }
              semantics.call(method, arguments);
            });
    Map<Term, Term> updates = valuesOf(end, in.protocol, in.declared);
    updates.entrySet().removeIf(update -> update.getKey() == update.getValue());
    breaches.addAll(transition.breaches());
    hasAssert |= transition.hasAssert();
    return transition.finish(actor -> valuesOf(end, actor, actor.group().fields()), updates);
  }

  private Map<Term, Term> valuesOf(State state, Value object, Map<VariableElement, Field> fields) {
    Map<Term, Term> values = new LinkedHashMap<>();
    fields.forEach(
        (element, field) ->
            values.put(
                field.variable(), in.termOr(state.field(object, element), field.variable())));
    return values;
  }

  private String typeName(TypeMirror parameter) {
    return Program.classOf(program.types.erasure(parameter))
        .map(program::binaryName)
        .orElse(parameter.toString());
  }

  private Value actor(ExecutableElement method, int index, Value.GroupRef group) {
    String name = Program.name(method.getParameters().get(index));
    Map<Term, Term> before = new LinkedHashMap<>();
    group
        .fields()
        .values()
        .forEach(
            field ->
                before.put(field.variable(), field.variable().fresh(name + "." + field.name())));
    Value.ActorRef actor =
        in.transition().addActor(name, typeName(typeOf(method, index)), group, before);
    group
        .fields()
        .forEach(
            (element, field) ->
                in.store(
                    actor,
                    element,
                    Value.of(element.asType(), requireNonNull(before.get(field.variable())))));
    return actor;
  }

  private Value plainArgument(ExecutableElement method, int index) {
    VariableElement parameter = method.getParameters().get(index);
    TypeMirror type = typeOf(method, index);
    List<String> constants = FieldDeclarations.constantsOf(type);
    if ((type.getKind() == TypeKind.BOOLEAN || !constants.isEmpty())
        && parameter.asType().getKind() != TypeKind.TYPEVAR) {
      Term variable = FieldDeclarations.variableOf(type, Program.name(parameter));
      in.transition()
          .addArgument(
              new Argument(Program.name(parameter), Choice.NO_ACTOR, "", variable, constants));
      return Value.of(type, variable);
    }
    if (in.errors.isEmpty()
        || in.groups().stream().allMatch(group -> group.process().isPresent())) {
      TreePath declaration = program.declaration(method).orElseThrow();
      boolean lacksGroup =
          Program.classOf(type)
              .filter(found -> found.getAnnotation(dev.headcount.Process.class) != null)
              .isPresent();
      in.errors.add(
          Program.child(
              declaration, ((MethodTree) declaration.getLeaf()).getParameters().get(index)),
          lacksGroup ? Tag.GROUP : Tag.DECLARATION,
          lacksGroup
              ? "This protocol has no group of " + type + ". Declare one with Group.of."
              : "A transition's parameter is an enum, a boolean or a process. For an int, call"
                  + " chooseInt in the body.");
    }
    return in.refused();
  }
}
