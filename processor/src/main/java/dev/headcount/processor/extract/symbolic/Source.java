package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Aggregate;
import dev.headcount.internal.relational.Update;
import java.util.List;

/**
 * Some of a collection's elements: one for each way to give the variables of some nested domains
 * their values so that a condition holds. No element of a set comes from two ways, or two sources.
 */
public record Source(List<Term> domains, Term condition, Value element) {
  public static Source of(Value element) {
    return new Source(List.of(), TRUE, element);
  }

  /** All members of a group. */
  public static Source of(Value.GroupRef group, String label) {
    Value.Member member = group.anyMember(label);
    return new Source(List.of(group.contains(member.process())), TRUE, member);
  }

  public Source where(Term test) {
    return new Source(domains, and(condition, test), element);
  }

  /** The same on new variables, so that it can be bound again. */
  public Source renamed() {
    if (domains.isEmpty()) {
      return this;
    }
    List<Term> variables = domains.stream().flatMap(domain -> domain.args().stream()).toList();
    Rewriter renaming =
        FirstOrder.substituting(
            variables,
            variables.stream().map(variable -> variable.fresh(variable.name())).toList());
    return new Source(
        domains.stream().map(renaming::apply).toList(),
        renaming.apply(condition),
        element.map(renaming::apply));
  }

  /** The elements that pass a test, each with a number. */
  public Aggregate.Case valued(Term number) {
    return new Aggregate.Case(new Update.Rows(domains, List.of()), condition, number);
  }

  public Term isInhabited() {
    return FirstOrder.exists(domains, condition);
  }
}
