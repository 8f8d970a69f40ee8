package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Weakens a fact until it speaks only of what Java can see. A formula can read a field of null, and
 * tell whether a {@code once} held before this state; a model can do neither.
 */
final class Weakening {
  private final Names names;

  Weakening(Names names) {
    this.names = names;
  }

  Term of(Term formula) {
    return move(formula, true);
  }

  /** A formula that follows from this one, or else one from which it follows. */
  private Term move(Term formula, boolean weaker) {
    return switch (formula.op()) {
      case LITERAL -> formula;
      case AND -> and(formula.args().stream().map(arg -> move(arg, weaker)).toList());
      case OR -> or(formula.args().stream().map(arg -> move(arg, weaker)).toList());
      case NOT -> not(move(formula.arg(0), !weaker));
      case EXISTS -> FirstOrder.exists(formula.arg(0), move(formula.arg(1), weaker));
      default -> atom(formula, weaker);
    };
  }

  private Term atom(Term atom, boolean weaker) {
    Optional<Term> now = History.onceOf(atom, names);
    if (now.isPresent()) {
      return weaker ? or(atom, now.get()) : and(atom, not(now.get()));
    }
    if (new Rewriter(part -> History.onceOf(part, names).map(own -> or(part, own)).orElse(null))
            .apply(atom)
        != atom) {
      throw new Unwritable("it counts by what held once before this state");
    }
    Set<Term> free = Subterms.freeVariables(List.of(atom));
    List<Term> guards = new ArrayList<>();
    for (Term read : Subterms.ofKind(Term.Op.APPLY, List.of(atom))) {
      names
          .field(read)
          .filter(owned -> owned.field().functions().get(0).hasFiniteDomain())
          .map(Names.Owned::sort)
          .filter(
              sort ->
                  free.containsAll(Subterms.variables(read.arg(0))) && mayMiss(atom, read, sort))
          .ifPresent(sort -> guards.add(sort.contains(read.arg(0))));
    }
    return weaker ? implies(and(guards), atom) : and(and(guards), atom);
  }

  /** Whether an atom may depend on a field of what is not in the field's group. */
  private boolean mayMiss(Term atom, Term read, Sort sort) {
    Term owner = read.arg(0);
    return (owner.min() < 0 || names.spec.sorts().size() > 1)
        && Subterms.contains(
            Rewriter.replace(
                Rewriter.replace(atom, sort.contains(owner), FALSE),
                equal(owner, FirstOrder.NULL),
                TRUE),
            read);
  }
}
