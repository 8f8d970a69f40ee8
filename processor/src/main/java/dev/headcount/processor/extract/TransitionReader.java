package dev.headcount.processor.extract;

import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.construct.Semantics;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.TransitionBuilder;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  final List<Action> breaches = new ArrayList<>();
  final List<Clause> causes = new ArrayList<>();
  final Set<String> dependOnOrder = new LinkedHashSet<>();
  boolean hasAssert;
  private final Interpreter in;
  private final Semantics semantics;
  private final Program program;

  TransitionReader(Interpreter in, Semantics semantics) {
    this.semantics = semantics;
    this.in = in;
    this.program = in.program;
  }

  List<Action> read(ExecutableElement method, String name, State anyState) {
    return read(
        method,
        types -> new TransitionBuilder(name, program.site(method), types),
        Context.Mode.TRANSITION,
        anyState,
        end -> {});
  }

  /**
   * The starts that go on from the initializers with a {@code void} {@code @Initial}.
   *
   * @param check told of the state at the end of each
   */
  List<Action> readSetUp(
      ExecutableElement method, TransitionBuilder initializers, State made, Consumer<State> check) {
    return read(method, initializers::continued, Context.Mode.SET_UP, made, check);
  }

  private List<Action> read(
      ExecutableElement method,
      Function<List<String>, TransitionBuilder> builder,
      Context.Mode mode,
      State from,
      Consumer<State> check) {
    List<List<Optional<Value.GroupRef>>> ways = List.of(List.of());
    for (int i = 0; i < method.getParameters().size(); i++) {
      List<Optional<Value.GroupRef>> options = groupsFor(typeOf(method, i));
      ways =
          ways.stream()
              .flatMap(
                  way ->
                      options.stream()
                          .map(group -> Stream.concat(way.stream(), Stream.of(group)).toList()))
              .toList();
      Limit.CASES.check(ways.size());
    }
    List<String> erasedTypes =
        method.getParameters().stream().map(parameter -> typeName(parameter.asType())).toList();
    return ways.stream()
        .map(groups -> action(method, groups, builder.apply(erasedTypes), mode, from, check))
        .toList();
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

  private Action action(
      ExecutableElement method,
      List<Optional<Value.GroupRef>> groups,
      TransitionBuilder transition,
      Context.Mode mode,
      State from,
      Consumer<State> check) {
    State end =
        in.run(
            transition,
            mode,
            from,
            () ->
                semantics.call(
                    method,
                    IntStream.range(0, groups.size())
                        .mapToObj(
                            i ->
                                groups
                                    .get(i)
                                    .map(group -> actor(method, i, group))
                                    .orElseGet(() -> plainArgument(method, i)))
                        .toList()));
    check.accept(end);
    List<Update> updates = new ArrayList<>();
    in.run(
        transition,
        mode,
        end,
        () -> updates.addAll(in.heap.updates(end, mode == Context.Mode.TRANSITION)));
    breaches.addAll(transition.breaches());
    causes.addAll(transition.causes());
    hasAssert |= transition.hasAssert();
    Action action = transition.finish(updates);
    if (transition.dependsOnOrder()) {
      dependOnOrder.add(action.name());
    }
    return action;
  }

  private String typeName(TypeMirror parameter) {
    return Program.classOf(program.types.erasure(parameter))
        .map(program::binaryName)
        .orElse(parameter.toString());
  }

  private Value actor(ExecutableElement method, int index, Value.GroupRef group) {
    String name = Program.name(method.getParameters().get(index));
    Value.Member actor = group.anyMember(name);
    in.transition()
        .addParameter(
            new Action.Parameter(
                name,
                in.layouts.reference(Program.classOf(typeOf(method, index)).orElseThrow(), false),
                actor.process(),
                group.name()));
    return actor;
  }

  private Value plainArgument(ExecutableElement method, int index) {
    VariableElement parameter = method.getParameters().get(index);
    TypeMirror type = typeOf(method, index);
    boolean isPlain =
        List.of(TypeKind.BOOLEAN, TypeKind.INT, TypeKind.LONG).contains(type.getKind())
            || Program.enumOf(type)
                .filter(found -> !Program.constants(found).isEmpty())
                .isPresent();
    if (isPlain && parameter.asType().getKind() != TypeKind.TYPEVAR) {
      Type layout = in.layouts.ofValue(type, Layouts.Place.of(parameter));
      List<Term> variable = layout.variables(Program.name(parameter));
      in.transition()
          .addParameter(new Action.Parameter(Program.name(parameter), layout, variable.get(0), ""));
      return in.leaves.decode(layout, variable);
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
              : "A transition's parameter is an enum, a boolean, an int, a long or a process. Pick"
                  + " a message or another value with chooseFrom in the body.");
    }
    return in.refused();
  }
}
