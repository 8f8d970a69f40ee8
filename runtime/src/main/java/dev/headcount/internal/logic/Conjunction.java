package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Simplifies a conjunction: it joins the bounds on each linear form, and resolves disjunctions
 * against the other conjuncts.
 */
final class Conjunction {
  private final Set<Term> conjuncts = new LinkedHashSet<>();
  private final Map<Term, Range> ranges = new HashMap<>();
  private boolean contradictory;

  private Conjunction() {}

  static Term of(Collection<Term> formulas) {
    Term only = TRUE;
    int count = 0;
    for (Term formula : formulas) {
      if (formula == FALSE) {
        return FALSE;
      }
      if (formula != TRUE) {
        only = formula;
        count++;
      }
    }
    if (count < 2) {
      return only;
    }
    Conjunction conjunction = new Conjunction();
    for (Term formula : formulas) {
      Logic.conjuncts(formula).forEach(conjunction::add);
    }
    return conjunction.build();
  }

  private void add(Term conjunct) {
    if (conjuncts.add(conjunct)) {
      Term atom = Logic.atomOf(conjunct);
      if (isComparison(atom)) {
        ranges.computeIfAbsent(atom.arg(0), Range::new).restrict(atom, atom == conjunct);
      } else {
        contradictory |= conjuncts.contains(not(conjunct));
      }
    }
  }

  private Term build() {
    if (contradictory || ranges.values().stream().anyMatch(range -> range.min > range.max)) {
      return FALSE;
    }
    List<Term> kept = new ArrayList<>();
    Set<Range> written = new HashSet<>();
    boolean resolved = false;
    for (Term conjunct : conjuncts) {
      Term atom = Logic.atomOf(conjunct);
      Range range = isComparison(atom) ? ranges.get(atom.arg(0)) : null;
      if (range != null && range.literals > 1) {
        if (written.add(range)) {
          range.write(kept);
        }
      } else if (conjunct.op() == Op.OR) {
        Term rest = resolve(conjunct);
        resolved |= rest != conjunct;
        kept.add(rest);
      } else {
        kept.add(conjunct);
      }
    }
    if (resolved || kept.size() < 2) {
      return of(kept);
    }
    return Term.formula(Op.AND, 0, kept);
  }

  private Term resolve(Term disjunction) {
    List<Term> open = new ArrayList<>();
    for (Term option : disjunction.args()) {
      if (isImplied(option)) {
        return TRUE;
      }
      if (!isImplied(not(option))) {
        open.add(option);
      }
    }
    return open.size() == disjunction.args().size() ? disjunction : or(open);
  }

  private boolean isImplied(Term formula) {
    Term atom = Logic.atomOf(formula);
    Range range = isComparison(atom) ? ranges.get(atom.arg(0)) : null;
    return range != null ? range.entails(atom, atom == formula) : conjuncts.contains(formula);
  }

  private static boolean isComparison(Term atom) {
    return atom.op() == Op.AT_LEAST || atom.op() == Op.EQUAL;
  }

  /** The values that the conjuncts leave to one linear form. */
  private static final class Range {
    final Term form;
    final Set<Long> excluded = new TreeSet<>();
    long min;
    long max;
    int literals;

    Range(Term form) {
      this.form = form;
      this.min = form.min();
      this.max = form.max();
    }

    void restrict(Term atom, boolean holds) {
      literals++;
      if (holds) {
        min = Math.max(min, atom.value());
        max = atom.op() == Op.EQUAL ? Math.min(max, atom.value()) : max;
      } else if (atom.op() == Op.EQUAL) {
        excluded.add(atom.value());
      } else {
        max = Math.min(max, atom.value() - 1);
      }
      while (min <= max && excluded.contains(min)) {
        min++;
      }
      while (min <= max && excluded.contains(max)) {
        max--;
      }
    }

    boolean entails(Term atom, boolean holds) {
      long value = atom.value();
      if (atom.op() == Op.AT_LEAST) {
        return holds ? min >= value : max < value;
      }
      return holds
          ? min == value && max == value
          : value < min || value > max || excluded.contains(value);
    }

    void write(List<Term> into) {
      if (min == max && min != form.min() && max != form.max()) {
        into.add(Term.formula(Op.EQUAL, min, List.of(form)));
        return;
      }
      if (min > form.min()) {
        into.add(Term.formula(Op.AT_LEAST, min, List.of(form)));
      }
      if (max < form.max()) {
        into.add(not(Term.formula(Op.AT_LEAST, max + 1, List.of(form))));
      }
      for (long value : excluded) {
        if (min < value && value < max) {
          into.add(not(Term.formula(Op.EQUAL, value, List.of(form))));
        }
      }
    }
  }
}
