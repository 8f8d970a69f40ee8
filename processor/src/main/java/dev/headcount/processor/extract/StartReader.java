package dev.headcount.processor.extract;

import static java.util.stream.Collectors.toSet;

import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.Process;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.construct.Semantics;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.TransitionBuilder;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.HashMap;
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
  final List<Sort> sorts = new ArrayList<>();

  /** The heap in any reachable state: its functions for each annotated field, and the constants. */
  State anyState = State.EMPTY;

  StartReader(Interpreter in, Semantics semantics) {
    this.semantics = semantics;
    this.in = in;
    this.type = in.protocol.type();
  }

  /**
   * The ways to start: the initializers, and then the {@code void} {@code @Initial}, if there is
   * one.
   */
  List<Action> read(Optional<ExecutableElement> setUp) {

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
    Map<Value.GroupRef, VariableElement> holders = new HashMap<>();
    for (VariableElement element : FieldDeclarations.instanceFields(type)) {
      if (constructed.field(in.protocol, element) instanceof Value.GroupRef group) {
        holders.putIfAbsent(group, element);
      }
    }
    State made =
        in.run(
            transition,
            Context.Mode.PROTOCOL_INITIALIZER,
            constructed,
            () -> {
              for (Value.GroupRef group : in.groups()) {
                VariableElement holder = holders.get(group);
                if (holder == null) {
                  in.errors.add(
                      group.creation,
                      Tag.GROUP,
                      "A group must be kept in a final field of the protocol.");
                } else {
                  create(group, holder);
                }
              }
              settle(in.protocol, type, in.declared, Set.of());
              Set<Term> parameters =
                  in.declared.values().stream()
                      .filter(field -> field.kind() == Location.Kind.PARAMETER)
                      .map(Location::variable)
                      .collect(toSet());
              in.groups()
                  .forEach(
                      group ->
                          group
                              .process()
                              .ifPresent(
                                  process -> settle(group, process, group.fields(), parameters)));
            });
    if (setUp.isEmpty()) {
      requireValues(made);
      List<Update> updates = new ArrayList<>();
      in.run(
          transition,
          Context.Mode.SET_UP,
          made,
          () -> updates.addAll(in.heap.updates(made, false)));
      return List.of(transition.finish(updates));
    }
    int errorsBefore = in.errors.count();
    return new TransitionReader(in, semantics)
        .readSetUp(
            setUp.get(),
            transition,
            made,
            end -> {
              // A refused statement may be the one that gives a field its value.
              if (in.errors.count() == errorsBefore) {
                requireValues(end);
              }
            });
  }

  /** Checks that each annotated field has its value before the first step. */
  private void requireValues(State first) {
    Map<Value, Map<VariableElement, Location>> owners =
        new LinkedHashMap<>(Map.of(in.protocol, in.declared));
    in.groups().forEach(group -> owners.put(group, group.fields()));
    owners.forEach(
        (owner, fields) ->
            fields.forEach(
                (element, field) -> {
                  if (field.kind() != Location.Kind.PARAMETER
                      && first.field(owner, element).mayBeUnset()
                      && !hasRefusedInitializer(element)) {
                    in.errors.add(
                        element,
                        Tag.NULL,
                        element
                            + " may be left null. Give it a first value, such as "
                            + firstValue(field.type())
                            + ".");
                  }
                }));
  }

  /** Notes what each field of an object is in any state. */
  private void settle(
      Value object, TypeElement owner, Map<VariableElement, Location> fields, Set<Term> frozen) {
    for (VariableElement element : FieldDeclarations.instanceFields(owner)) {
      Location field = fields.get(element);
      Value value = in.live().field(object, element);

      anyState =
          anyState.withField(
              object,
              element,
              field == null ? constant(value, object, element, frozen) : in.heap.anyValue(field));
    }
  }

  private boolean hasRefusedInitializer(VariableElement field) {
    return in.program
        .declaration(field)
        .map(path -> ((VariableTree) path.getLeaf()).getInitializer())
        .filter(in.errors::hasOn)
        .isPresent();
  }

  private static String firstValue(Type type) {
    return type instanceof Type.Enumeration enumeration
        ? enumeration.constants().get(0) + ", or choose(...)"
        : type instanceof Type.SetOf
            ? "new HashSet<>()"
            : type instanceof Type.MapOf ? "new HashMap<>()" : "{0, 0}";
  }

  private void create(Value.GroupRef group, VariableElement holder) {
    boolean isHidden = sorts.stream().anyMatch(sort -> sort.name().equals(Program.name(holder)));
    group.setName(
        isHidden
            ? in.program.binaryName(Program.owner(holder)) + "." + holder
            : Program.name(holder));
    in.heap.takeRound(
        group,
        Context.of(Context.Mode.PROCESS_INITIALIZER),
        process -> in.attempt(group.creation, () -> runFactory(process)));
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
    sorts.add(
        new Sort(
            group.name(),
            group.size(),
            in.program.site(holder),
            Program.name(processClass),
            Program.supertypes(processClass).stream().map(in.program::binaryName).toList(),
            List.copyOf(group.fields().values())));
  }

  private Value runFactory(Value.Member process) {
    Value made = semantics.apply(process.group().factory, List.of(), process.group().creation);
    if (!made.equals(process)) {
      throw made == Value.Absent.REFUSED
          ? Refusal.followUp()
          : new Refusal(Tag.GROUP, "The factory must return a new process, as Node::new does.");
    }
    return made;
  }

  /**
   * The value of a field without an annotation, which must be the same in every run with the same
   * parameters.
   */
  private Value constant(Value value, Value object, VariableElement element, Set<Term> frozen) {
    Optional<TreePath> declaration = in.program.declaration(element);
    if (declaration.isEmpty() || in.errors.hasOn(declaration.get().getLeaf())) {
      return in.refused();
    }
    if (value instanceof Value.Held
        || (value instanceof Value.Elements elements
            && elements.sources().isEmpty()
            && !elements.type().isInterface())) {
      in.errors.add(
          element,
          value instanceof Value.Held ? Tag.UNSUPPORTED_TYPE : Tag.UNANNOTATED_FIELD,
          value instanceof Value.Held
              ? "A set, a map or an array belongs to its one field. Remove "
                  + element
                  + ", and use that field."
              : element
                  + " can change, so it is state, and state needs an annotation. Mark it "
                  + (object == in.protocol ? "@Shared." : "@Local."));
      return in.refused();
    }
    if (value.isFixed(frozen) && !(value instanceof Value.Either)) {
      return value;
    }
    in.errors.add(
        element,
        Tag.UNANNOTATED_FIELD,
        element
            + " is not the same in every run, so it is state, and state needs an annotation. Mark"
            + " it "
            + (object == in.protocol ? "@Shared." : "@Local."));
    return in.refused();
  }
}
