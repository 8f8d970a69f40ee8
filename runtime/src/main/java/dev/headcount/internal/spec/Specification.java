package dev.headcount.internal.spec;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A model in higher-order logic: arrays, parameters, ι, τ, Φ and counters.
 *
 * @param className the protocol's binary name
 * @param fields the shared variables and the parameters
 * @param start the initializers, as a transition whose rounds create the processes
 * @param breaches for each {@code assert}, the part of its transition that ends in its failure
 */
public record Specification(
    String className,
    String simpleName,
    List<Role> roles,
    List<Field> fields,
    Transition start,
    List<Condition> initials,
    List<Transition> transitions,
    List<Transition> breaches,
    List<Property> properties,
    List<Monitor> monitors,
    List<Definition> counters) {

  public Role role(String name) {
    return roles.stream().filter(role -> role.name().equals(name)).findFirst().orElseThrow();
  }

  /** Only the runs, with other transitions, and nothing to decide or to count. */
  public Specification running(List<Transition> steps) {
    return new Specification(
        className,
        simpleName,
        roles,
        fields,
        start,
        initials,
        steps,
        List.of(),
        List.of(),
        monitors,
        List.of());
  }

  /** All but those of liveness. */
  public List<Property> stateProperties() {
    return properties.stream().filter(property -> !property.isLiveness()).toList();
  }

  /** The property of that name. */
  public Property property(String name) {
    return ByName.property(simpleName, properties, name);
  }

  /** One transition for each method. The others of its name differ only in their actors' groups. */
  public List<Transition> methods() {
    return ByName.distinct(transitions, Transition::name);
  }

  /** The transitions and then the breaches, by one index. */
  public Transition move(int index) {
    return index < transitions.size()
        ? transitions.get(index)
        : breaches.get(index - transitions.size());
  }

  public List<Field> fields(Field.Kind kind) {
    return fields.stream().filter(field -> field.kind() == kind).toList();
  }

  public List<Term> sizes() {
    return roles.stream().map(Role::size).toList();
  }

  /** The variables that are not per process: sizes, parameters and shared variables. */
  public List<Term> scalars() {
    return Stream.concat(sizes().stream(), fields.stream().map(Field::variable)).toList();
  }

  public boolean hasIntArrays() {
    return roles.stream().anyMatch(role -> !role.fields(Field.Kind.INT_ARRAY).isEmpty());
  }

  /** Prints terms with the model's enum constants. */
  public Infix printer() {
    Map<Term, List<String>> constants = new HashMap<>();
    Stream.concat(fields.stream(), roles.stream().flatMap(role -> role.fields().stream()))
        .forEach(field -> constants.put(field.variable(), field.constants()));
    for (Transition transition : transitions) {
      transition
          .arguments()
          .forEach(argument -> constants.put(argument.value(), argument.constants()));
      transition
          .actors()
          .forEach(
              actor ->
                  role(actor.role())
                      .fields()
                      .forEach(
                          field ->
                              constants.put(
                                  requireNonNull(actor.before().get(field.variable())),
                                  field.constants())));
    }
    return new Infix(
        Term::name,
        term ->
            constants.getOrDefault(term.op() == Term.Op.FIELD ? term.field() : term, List.of()));
  }
}
