package dev.headcount.internal.relational;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Site;
import java.util.List;

/**
 * An annotated field.
 *
 * @param name unique among the fields of its process class, or of the protocol
 * @param functions for a value or an array, one for each leaf. For a set, its relation. For a map,
 *     the relation of its keys and then one for each leaf of a value, blank where there is no key.
 */
public record Location(
    String name, Kind kind, Site site, Type type, List<StateFunction> functions) {
  /** Whose it is. */
  public enum Kind {
    LOCAL,
    SHARED,
    PARAMETER
  }

  public boolean isCollection() {
    return type instanceof Type.SetOf || type instanceof Type.MapOf;
  }

  /** The variable of a parameter, or of any other shared field with one leaf. */
  public Term variable() {
    return functions.get(0).symbol();
  }

  /** The type of a set's elements, or of a map's keys. */
  public Type keyType() {
    return type instanceof Type.MapOf map ? map.key() : ((Type.SetOf) type).element();
  }

  /** Whether it is a set or a map with numbers in its keys, which cannot all be listed. */
  public boolean isTable() {
    return isCollection() && !functions.get(0).hasFiniteDomain();
  }
}
