package dev.headcount.internal.system;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import java.util.List;
import java.util.Map;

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
}
