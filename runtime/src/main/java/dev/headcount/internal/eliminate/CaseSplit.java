package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Limit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Splits a symbolic assignment to finite fields into its cases. */
final class CaseSplit {
  private final List<Map.Entry<Term, Term>> fields;
  private final Set<Term> finiteChoices;
  private final WorkMeter work;
  private final boolean[] isCorrelated;
  private final Map<Map<Term, Term>, Term> found = new LinkedHashMap<>();

  private CaseSplit(Map<Term, Term> values, Term guard, Collection<Term> choices, WorkMeter work) {
    this.fields = List.copyOf(values.entrySet());
    this.finiteChoices =
        choices.stream().filter(choice -> choice.hasAtMost(128)).collect(Collectors.toSet());
    this.work = work;
    this.isCorrelated = new boolean[fields.size()];
    Set<Term> earlier = Subterms.variables(guard);
    for (int i = 0; i < fields.size(); i++) {
      Term value = fields.get(i).getValue();
      for (Term variable : value.isLiteral() ? Set.<Term>of() : Subterms.variables(value)) {
        isCorrelated[i] |= !earlier.add(variable) && finiteChoices.contains(variable);
      }
    }
  }

  /**
   * Each combination of constants that the fields may get, with the condition under which they do.
   * The choices stay in the conditions.
   *
   * @param choices variables that are free to take any value, by which impossible combinations are
   *     pruned
   */
  static Map<Map<Term, Term>, Term> of(
      Map<Term, Term> values, Term guard, Collection<Term> choices, WorkMeter work) {
    work.spend(1);
    if (guard == FALSE) {
      return Map.of();
    }
    if (values.values().stream().allMatch(Term::isLiteral)) {
      return Map.of(values, guard);
    }
    CaseSplit cases = new CaseSplit(values, guard, choices, work);
    cases.split(0, guard, new LinkedHashMap<>());
    return cases.found;
  }

  private void split(int index, Term condition, Map<Term, Term> constants) {
    if (index == fields.size()) {
      found.put(new LinkedHashMap<>(constants), condition);
      Limit.LOCAL_STATES.check(found.size());
      return;
    }
    Term value = fields.get(index).getValue();
    for (long constant = value.min(); constant <= value.max(); constant++) {
      Term narrower = and(condition, value.is(constant));
      work.spend(value.isLiteral() ? 0 : 1 + narrower.args().size() / 4);
      if (narrower != FALSE
          && !(isCorrelated[index]
              && Presburger.exists(finiteChoices, narrower, work::spend) == FALSE)) {
        constants.put(fields.get(index).getKey(), value.constant(constant));
        split(index + 1, narrower, constants);
      }
    }
  }
}
