package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Logic.FALSE;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Transition;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Rules out local states for an actor by the conjuncts of the guard that read just one of its
 * fields. Automata with thousands of rules have one in each.
 */
final class GuardFilter {
  private final Map<Term, BitSet> allowedValues = new HashMap<>();

  /** A test on a local state's fields, which is false only if the transition's guard is. */
  Predicate<Map<Term, Term>> of(Transition transition, Actor actor) {
    Predicate<Map<Term, Term>> eligible = fields -> true;
    for (Term conjunct : Logic.conjuncts(transition.guard())) {
      Term atom = Logic.atomOf(conjunct);
      Term read = atom.op() == Term.Op.EQUAL || atom.op() == Term.Op.AT_LEAST ? atom.arg(0) : atom;
      for (Map.Entry<Term, Term> field : actor.before().entrySet()) {
        if (field.getValue() == read && read.min() == 0) {
          BitSet allowed =
              allowedValues.computeIfAbsent(
                  conjunct,
                  key -> {
                    BitSet values = new BitSet();
                    LongStream.rangeClosed(0, read.max())
                        .forEach(
                            value ->
                                values.set(
                                    (int) value,
                                    Rewriter.replace(key, read, read.constant(value)) != FALSE));
                    return values;
                  });
          eligible =
              eligible.and(
                  fields -> allowed.get((int) requireNonNull(fields.get(field.getKey())).value()));
        }
      }
    }
    return eligible;
  }
}
