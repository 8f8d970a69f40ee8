package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * A group and its process class.
 *
 * @param name the group's name, unique in the model
 * @param size the variable for the number of members
 * @param site the group's field
 * @param process the simple name of the process class
 */
public record Role(String name, Term size, Site site, String process, List<Field> fields) {

  public List<Field> fields(Field.Kind kind) {
    return fields.stream().filter(field -> field.kind() == kind).toList();
  }
}
