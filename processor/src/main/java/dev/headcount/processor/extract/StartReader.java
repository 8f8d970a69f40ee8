package dev.headcount.processor.extract;

import com.sun.source.util.TreePath;
import dev.headcount.Process;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Transition;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.construct.Semantics;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.GuardAndChoices;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.TransitionBuilder;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;

/**
 * Reads the initializers of the protocol and of each group's processes. It finds the groups, the
 * constants, and the first states.
 */
final class StartReader {
  private final Interpreter in;
  private final Semantics semantics;
  private final TypeElement type;
  final List<Role> roles = new ArrayList<>();

  /** The heap in any reachable state: a variable for each shared field, and the constants. */
  State anyState = State.EMPTY;

  StartReader(Interpreter in, Semantics semantics) {
    this.semantics = semantics;
    this.in = in;
    this.type = in.protocol.type();
  }

  Transition read() {

    ExecutableElement constructor =
        ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
            .filter(candidate -> candidate.getParameters().isEmpty())
            .findFirst()
            .orElse(null);
    if (constructor == null) {
      in.errors.add(
          type,
          Tag.DECLARATION,
          "A protocol needs a constructor without parameters. Turn the parameters into @Parameter"
              + " fields.");
      throw new Refusal.Abandoned();
    }
    TransitionBuilder transition = new TransitionBuilder("start", in.program.site(type), List.of());
    State constructed =
        in.run(
            transition,
            Context.Mode.PROTOCOL_INITIALIZER,
            State.EMPTY,
            () -> semantics.construct(constructor));
    Map<Term, Term> shared = new LinkedHashMap<>();
    Map<Value.GroupRef, VariableElement> holders = new HashMap<>();
    for (VariableElement element : FieldDeclarations.instanceFields(type)) {
      Field field = in.declared.get(element);
      Value value =
          field == null
              ? constant(constructed, in.protocol, element, Set.of())
              : Value.of(element.asType(), field.variable());
      anyState = anyState.withField(in.protocol, element, value);
      if (field != null && field.kind() == Field.Kind.SHARED) {
        shared.put(field.variable(), initialValue(constructed, in.protocol, element, field));
      }
      if (value instanceof Value.GroupRef group) {
        holders.putIfAbsent(group, element);
      }
    }

    for (Value.GroupRef group : in.groups()) {
      VariableElement holder = holders.get(group);
      if (holder == null) {
        in.errors.add(
            group.creation, Tag.GROUP, "A group must be kept in a final field of the protocol.");
      } else {
        create(group, holder, constructed);
      }
    }
    return transition.finish(actor -> Map.of(), shared);
  }

  private void create(Value.GroupRef group, VariableElement holder, State constructed) {
    boolean isHidden = roles.stream().anyMatch(role -> role.name().equals(Program.name(holder)));
    group.setName(
        isHidden
            ? in.program.binaryName(Program.owner(holder)) + "." + holder
            : Program.name(holder));
    Value.Bound process = new Value.Bound(group, 0);
    GuardAndChoices guarded = new GuardAndChoices();
    State made =
        in.transition()
            .into(
                guarded,
                () ->
                    in.apart(
                        Context.of(Context.Mode.PROCESS_INITIALIZER).asProcess(process),
                        constructed,
                        () -> in.attempt(group.creation, () -> runFactory(process))));
    TypeElement processClass = group.process().orElse(null);
    if (processClass == null) {
      return;
    }
    if (processClass.getAnnotation(Process.class) == null) {
      in.errors.add(
          processClass,
          Tag.DECLARATION,
          processClass.getSimpleName() + " is the class of a group. Annotate it with @Process.");
    }
    if (in.groups().stream()
        .takeWhile(other -> other != group)
        .anyMatch(other -> other.process().equals(group.process()))) {
      in.errors.add(
          holder,
          Tag.GROUP,
          processClass.getSimpleName()
              + " has a group already, and a process parameter could not tell the two apart. Give"
              + " this group a @Process subclass of its own.");
    }
    Set<Term> parameters =
        new HashSet<>(
            in.declared.values().stream()
                .filter(field -> field.kind() == Field.Kind.PARAMETER)
                .map(Field::variable)
                .toList());
    Map<Term, Term> values = new LinkedHashMap<>();
    for (VariableElement element : FieldDeclarations.instanceFields(processClass)) {
      Field field = group.fields().get(element);
      if (field != null) {
        values.put(field.variable(), initialValue(made, process, element, field));
      } else {
        group.addConstant(element, constant(made, process, element, parameters));
      }
    }
    in.transition().addRound(group.name(), guarded, values);
    roles.add(
        new Role(
            group.name(),
            group.size(),
            in.program.site(holder),
            Program.name(processClass),
            List.copyOf(group.fields().values())));
  }

  private Value runFactory(Value.Bound process) {
    Value made = semantics.apply(process.group().factory, List.of(), process.group().creation);
    if (!made.equals(process)) {
      throw made == Value.Absent.REFUSED
          ? Refusal.followUp()
          : new Refusal(Tag.GROUP, "The factory must return a new process, as Node::new does.");
    }
    return made;
  }

  private Term initialValue(State state, Value object, VariableElement element, Field field) {
    Value value = state.field(object, element);
    if (value.mayBeUnset()) {
      in.errors.add(
          element,
          Tag.NULL,
          element
              + " may be left null. Give it a first value, such as "
              + String.join("", field.constants().stream().limit(1).toList())
              + ", or choose(...).");
    }
    return in.termOr(value, field.variable().constant(0));
  }

  /**
   * The value of a field without an annotation, which must be the same in every run with the same
   * parameters.
   */
  private Value constant(State state, Value object, VariableElement element, Set<Term> frozen) {
    Optional<TreePath> declaration = in.program.declaration(element);
    if (declaration.isEmpty() || in.errors.hasOn(declaration.get().getLeaf())) {
      return in.refused();
    }
    Value value = state.field(object, element);
    if (value.isFixed(frozen) && !(value instanceof Value.Either)) {
      return value;
    }
    in.errors.add(
        element,
        Tag.UNANNOTATED_FIELD,
        element
            + " is not the same in every run, so it is state, and state needs an annotation. Mark"
            + " it "
            + (object == in.protocol ? "@Shared." : "@EnumArray or @IntArray."));
    return in.refused();
  }
}
