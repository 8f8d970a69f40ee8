package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * An annotated field.
 *
 * @param variable stands for the field, with its sort and range; an enum is its ordinal. Its name
 *     is unique among its neighbours.
 * @param enumType how generated code names the enum, or empty if it is no enum or cannot be named
 * @param constants the enum's constants, or none
 */
public record Field(Term variable, Kind kind, Site site, String enumType, List<String> constants) {
  /** The annotation on the field. */
  public enum Kind {
    ENUM_ARRAY,
    INT_ARRAY,
    SHARED,
    PARAMETER
  }

  public String name() {
    return variable.name();
  }

  /** Whether this is an enum or a boolean. */
  public boolean isFinite() {
    return variable.isBoolean() || !constants.isEmpty();
  }

  /** A value as the user writes it. */
  public String show(long value) {
    return constants.isEmpty() ? variable.constant(value).toString() : constants.get((int) value);
  }
}
