package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Site;
import java.util.List;

/**
 * A group and its process class.
 *
 * @param name the group's name, unique in the model
 * @param size the variable for the number of members
 * @param site the group's field
 * @param process the simple name of the process class
 * @param supertypes the binary names of that class and of all its supertypes
 */
public record Sort(
    String name,
    Term size,
    Site site,
    String process,
    List<String> supertypes,
    List<Location> fields) {
  public Term contains(Term process) {
    return FirstOrder.member(name, process);
  }
}
