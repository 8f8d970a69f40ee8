package dev.headcount.internal.spec;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A conjunct of an {@code @Initial} or {@code @Invariant} that reads an {@code @IntArray}: no
 * member of the role passes the test of this count.
 */
public record ArrayFact(Term conjunct, Term count) {
  /** The conjuncts of a formula that have this form. */
  public static List<ArrayFact> in(Term formula, List<Role> roles) {
    List<ArrayFact> facts = new ArrayList<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      Term atom = not(conjunct);
      if (atom.op() == Op.AT_LEAST && atom.value() == 1 && readsIntArray(atom.arg(0), roles)) {
        facts.add(new ArrayFact(conjunct, atom.arg(0)));
      }
    }
    return facts;
  }

  /** The formula without those conjuncts. */
  public static Term without(Term formula, List<Role> roles) {
    List<Term> rest = new ArrayList<>(Logic.conjuncts(formula));
    in(formula, roles).forEach(fact -> rest.remove(fact.conjunct()));
    return and(rest);
  }

  /** Whether the term is a count whose test reads an int of the counted process. */
  public static boolean readsIntArray(Term term, List<Role> roles) {
    if (term.op() != Op.COUNT) {
      return false;
    }
    Set<Term> reads = Subterms.ofKind(Op.FIELD, term.args());
    return roles.stream()
        .filter(role -> role.name().equals(term.name()))
        .flatMap(role -> role.fields(Field.Kind.INT_ARRAY).stream())
        .anyMatch(field -> reads.contains(Processes.field(field.variable(), (int) term.value())));
  }

  public String role() {
    return count.name();
  }

  /** The level at which the test's process is bound. */
  public int level() {
    return (int) count.value();
  }

  /** What holds of a process that breaks the fact. */
  public Term violation() {
    return count.arg(0);
  }
}
