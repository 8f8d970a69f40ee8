package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A value for each enum and boolean field of a role that matters.
 *
 * @param counter the variable for the number of processes in this state
 */
public record LocalState(String role, Map<Term, Term> fields, Term counter) {
  /** The state with its counter, which is named as in {@code #Node{value=ZERO}}. */
  public static LocalState of(Role role, List<Role> roles, Map<Term, Term> fields) {
    boolean ambiguous =
        roles.stream().filter(other -> other.process().equals(role.process())).count() > 1;
    String values =
        role.fields(Field.Kind.ENUM_ARRAY).stream()
            .map(
                field ->
                    field.name()
                        + "="
                        + field.show(requireNonNull(fields.get(field.variable())).value()))
            .collect(joining(", ", "{", "}"));
    return new LocalState(
        role.name(),
        fields,
        Term.natural("#" + (ambiguous ? role.name() : role.process()) + values));
  }

  public String label() {
    return counter.name().substring(1);
  }

  /**
   * That the fields are those of one of some states. It is a decision diagram, and so far smaller
   * than the list.
   */
  public static Term oneOf(List<LocalState> states, List<Field> fields) {
    if (fields.isEmpty()) {
      return bool(!states.isEmpty());
    }
    Term field = fields.get(0).variable();
    Map<Term, List<Term>> valuesByRest = new LinkedHashMap<>();
    states.stream()
        .collect(
            groupingBy(
                state -> requireNonNull(state.fields().get(field)).value(), TreeMap::new, toList()))
        .forEach(
            (value, alike) ->
                valuesByRest
                    .computeIfAbsent(
                        oneOf(alike, fields.subList(1, fields.size())), key -> new ArrayList<>())
                    .add(field.is(value)));
    return or(
        valuesByRest.entrySet().stream()
            .map(option -> and(or(option.getValue()), option.getKey()))
            .toList());
  }
}
