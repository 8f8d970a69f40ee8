package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.VariableElement;

/**
 * The fields of all objects. A field of a group's members is one value, given on the group's {@code
 * self}: to read it is to put a process in, and to write it is to join by {@code self == p}.
 *
 * <p>A round gives each field with one leaf a new version, which holds on every path. So that the
 * paths agree on which version they read, the heap has a placeholder for "the latest".
 */
public final class Heap {
  private final Interpreter in;
  private final Map<Term, Term> placeholders = new HashMap<>();
  private final Map<List<Term>, Rewriter> substitutions = new HashMap<>();

  Heap(Interpreter in) {
    this.in = in;
  }

  /** The field's description, if it is annotated. */
  public Optional<Location> locationOf(Value object, VariableElement field) {
    return Optional.ofNullable(
        object instanceof Value.Member member
            ? member.group().fields().get(field)
            : object instanceof Value.Protocol ? in.declared.get(field) : null);
  }

  public List<Location> locations() {
    return Stream.concat(
            in.declared.values().stream(),
            in.groups().stream().flatMap(group -> group.fields().values().stream()))
        .toList();
  }

  /** A field as it is in any state. */
  public Value anyValue(Location location) {
    if (location.isCollection()) {
      return new Value.Table(location.functions().stream().map(Update::none).toList());
    }
    return hasVersions(location)
        ? in.leaves.decode(
            location.type(),
            List.of(
                FirstOrder.apply(
                    placeholders.computeIfAbsent(
                        location.variable(), field -> field.fresh(field.name())),
                    location.functions().get(0).parameters())))
        : in.leaves.decode(
            location.type(),
            location.functions().stream().map(StateFunction::atParameters).toList());
  }

  private static boolean hasVersions(Location location) {
    return location.kind() == Location.Kind.LOCAL
        && (location.type() instanceof Type.Bool
            || location.type() instanceof Type.Int
            || location.type() instanceof Type.Enumeration);
  }

  public Value read(Value object, VariableElement field) {
    return read(in.live(), object, field);
  }

  public Value read(State state, Value object, VariableElement field) {
    if (!(object instanceof Value.Member member)) {
      return state.field(object, field);
    }
    Rewriter at = replacing(member.group().self, member.process());
    return ofAll(state, member.group(), field)
        .map(term -> in.transition().simplify(at.apply(term)));
  }

  /** A field of a group's members, on its {@code self}. */
  public Value ofAll(State state, Value.GroupRef group, VariableElement field) {
    Location location = group.fields().get(field);
    Term placeholder =
        location == null || !hasVersions(location) ? null : placeholders.get(location.variable());
    Value value = state.field(group, field);
    return location == null || placeholder == null
        ? value
        : value.map(
            replacing(
                    FirstOrder.apply(placeholder, List.of(group.self)),
                    FirstOrder.apply(
                        in.transition().latestVersion(location.variable()), List.of(group.self)))
                ::apply);
  }

  private Rewriter replacing(Term old, Term by) {
    return substitutions.computeIfAbsent(
        List.of(old, by),
        key ->
            old.isVariable()
                ? FirstOrder.substituting(Map.of(old, by))
                : Rewriter.of(Map.of(old, by)));
  }

  public void write(Value object, VariableElement field, Value value) {
    if (!(object instanceof Value.Member member)) {
      in.store(object, field, value);
      return;
    }
    Value.GroupRef group = member.group();
    Value old = in.live().field(group, field);
    Term isOwner = equal(group.self, member.process());
    // While the members are made, the one being made stands for all.
    in.store(
        group,
        field,
        in.context().mode() == Context.Mode.PROCESS_INITIALIZER
            ? value.map(replacing(member.process(), group.self)::apply)
            : Value.join(isOwner, value, old));
  }

  /** Refuses a write that the running code may not make. */
  public void checkWrite(Value object, VariableElement field) {
    if (locationOf(object, field)
        .filter(location -> location.kind() == Location.Kind.PARAMETER)
        .isPresent()) {
      throw new Refusal(
          Tag.PARAMETER_WRITE,
          "The @Parameter "
              + field.getSimpleName()
              + " takes every value and keeps it for a run, so it cannot be assigned. Restrict it"
              + " in an @Initial, or make it @Shared.");
    }
    in.context().requireEffects("A write to " + field.getSimpleName());
    if (in.context().self() == null) {
      return;
    }
    if (object.equals(in.context().self())) {
      in.noteWritten(field);
      return;
    }
    if (in.context().isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A process's initializer may write only its own fields. Let "
              + field.getSimpleName()
              + " choose its value, and restrict it in an @Initial.");
    }
    throw new Refusal(
        Tag.STEP_WRITE,
        "All members take this step at once, so it may write only its own process, not "
            + (object instanceof Value.Protocol
                ? "the shared " + field.getSimpleName()
                : "another one")
            + ". Write it before or after the forEach; to add up, use count; to send for each"
            + " member, write network.addAll(nodes.stream().map(n -> new"
            + " Message(n)).collect(Collectors.toSet())).");
  }

  /** Lets every member of a group take a step at once, in a context, and makes that a round. */
  public void takeRound(Value.GroupRef group, Context context, Consumer<Value.Member> step) {
    State before = in.live();
    Value.Member member = group.anyMember("p");
    GuardAndChoices own = new GuardAndChoices();
    State after =
        in.transition()
            .into(
                own, () -> in.apart(context.asProcess(member), before, () -> step.accept(member)));
    Rewriter forAll = replacing(member.process(), group.self);
    List<Stage.Version> versions = new ArrayList<>();
    for (VariableElement field :
        group.process().map(FieldDeclarations::instanceFields).orElse(List.of())) {
      if (after.field(group, field).equals(before.field(group, field))) {
        continue;
      }
      Value result = read(after, member, field);
      Location location = group.fields().get(field);
      if (location != null
          && hasVersions(location)
          && (result instanceof Value.Scalar || result instanceof Value.EnumValue)) {
        Term previous = in.transition().latestVersion(location.variable());
        // Before the start there is no state, so a field that has had no value has any.
        Term latest =
            previous == location.variable() && before.field(group, field).mayBeUnset()
                ? Type.blank(previous)
                : FirstOrder.apply(previous, List.of(group.self));
        StateFunction version =
            new StateFunction(
                location.variable().fresh(location.name() + "'"), List.of(group.self));
        versions.add(
            new Stage.Version(
                location.variable(),
                new Update(
                    version,
                    ite(before.condition(), forAll.apply(result.term()), latest),
                    List.of())));
        in.store(group, field, anyValue(location));
      } else {
        in.store(
            group,
            field,
            result instanceof Value.Table table
                ? ofAllMembers(table, before.field(group, field), member)
                : result.map(forAll::apply));
      }
    }
    in.transition().addRound(member, own, versions);
  }

  /** The rows that one member added become those of every member. */
  private Value ofAllMembers(Value.Table own, Value before, Value.Member member) {
    Rewriter forAll = replacing(member.process(), member.group().self);
    List<Update> updates = new ArrayList<>();
    for (int i = 0; i < own.updates().size(); i++) {
      Update update = own.updates().get(i);
      List<Update.Rows> added =
          new ArrayList<>(
              before instanceof Value.Table table ? table.updates().get(i).added() : List.of());
      update.added().stream()
          .filter(rows -> Subterms.variables(rows.row()).contains(member.process()))
          .forEach(
              rows ->
                  added.add(
                      new Update.Rows(
                              Stream.concat(
                                      Stream.of(member.group().contains(member.process())),
                                      rows.domains().stream())
                                  .toList(),
                              rows.when(),
                              rows.row())
                          .renamed()));
      // A relation with numbers has no rows for what is not a member.
      Term isMember =
          update.function().hasFiniteDomain() || i > 0
              ? TRUE
              : member.group().contains(member.group().self);
      updates.add(
          new Update(
              update.function(),
              i > 0 ? forAll.apply(update.value()) : and(isMember, forAll.apply(update.value())),
              added));
    }
    return new Value.Table(updates);
  }

  /** What a state has made of the annotated fields: all of them, or those that changed. */
  public List<Update> updates(State state, boolean onlyChanges) {
    List<Update> updates = new ArrayList<>();
    in.declared.forEach(
        (field, location) -> {
          if (location.kind() == Location.Kind.SHARED) {
            updates.addAll(updates(field, location, state.field(in.protocol, field)));
          }
        });
    in.groups()
        .forEach(
            group ->
                group
                    .fields()
                    .forEach(
                        (field, location) ->
                            updates.addAll(updates(field, location, ofAll(state, group, field)))));
    updates.removeIf(update -> onlyChanges && update.value() == update.function().atParameters());
    return updates;
  }

  private List<Update> updates(VariableElement field, Location location, Value value) {
    if (value instanceof Value.Table table) {
      return table.updates();
    }
    if (value.alternatives().anyMatch(Value.Absent.class::isInstance)) {
      return in.errors.standIn(List.of());
    }
    // Encoding would make blank what is blank already, and so hide that nothing changed.
    if (!hasVersions(location) && value.equals(anyValue(location))) {
      return location.functions().stream().map(Update::none).toList();
    }
    List<Update> updates = new ArrayList<>();
    in.attempt(
        in.program.declaration(field).orElseThrow(),
        () -> {
          List<Term> leaves =
              in.leaves.store(location.type(), value, Layouts.Place.of(field), TRUE);
          IntStream.range(0, location.functions().size())
              .forEach(
                  i ->
                      updates.add(
                          new Update(location.functions().get(i), leaves.get(i), List.of())));
          return value;
        });
    return updates;
  }
}
