package dev.headcount.internal.prove.induction;

import dev.headcount.internal.certify.Grounding;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;

/**
 * The part of a solver's model that makes some formulas true, with binders as atoms. Lemmas are
 * sought only about this part, which keeps the sets small.
 */
final class Implicant {
  private final Solver solver;
  private final Grounding grounding;
  private final ToLongFunction<List<Term>> cost;
  private final Map<Term, Long> values = new HashMap<>();
  private final Set<Term> seen = new HashSet<>();
  private final Map<Object, Map<List<Long>, List<Term>>> names = new HashMap<>();
  private final Map<Term, Set<Long>> signs = new HashMap<>();

  /** The binders, variables and applications in it, in the order in which they were met. */
  final List<Term> atoms = new ArrayList<>();

  final Structure structure = new Structure(this::value, true);

  /** Of several rows of terms with the same values, it keeps the cheapest. */
  Implicant(Solver solver, Grounding grounding, ToLongFunction<List<Term>> cost) {
    this.solver = solver;
    this.grounding = grounding;
    this.cost = cost;
  }

  /** The solver's value of a term that it has met. */
  long value(Term term) {
    Long value = values.get(term);
    if (value == null) {
      value =
          term.isLiteral()
              ? term.value()
              : isAtom(term)
                  ? solver.value(grounding.apply(term))
                  : Structure.operate(term, values(term.args()));
      values.put(term, value);
    }
    return value;
  }

  List<Long> values(List<Term> row) {
    return row.stream().map(this::value).toList();
  }

  private static boolean isAtom(Term term) {
    return term.isVariable()
        || term.isBinder()
        || term.op() == Term.Op.APPLY
        || term.op() == Term.Op.MEMBER;
  }

  /** The rows of a binder's domain, by their values, each with terms that name it. */
  Map<List<Long>, List<Term>> rows(Term binder) {
    return names.getOrDefault(Structure.domainOf(binder.arg(0)), Map.of());
  }

  /** One if it matters that a sum is no smaller, and minus one if that it is no larger. */
  Set<Long> signs(Term sum) {
    return signs.getOrDefault(sum, Set.of());
  }

  /** How much it holds. */
  int size() {
    return seen.size();
  }

  /** Takes in what gives a term its value. */
  void add(Term term) {
    add(term, 0);
  }

  private void add(Term term, long sign) {
    if (term.op() == Term.Op.SUM_OF) {
      signs
          .computeIfAbsent(term, key -> new TreeSet<>())
          .addAll(sign == 0 ? List.of(1L, -1L) : List.of(sign));
    }
    if (term.op() == Term.Op.SUM) {
      for (int i = 0; i < term.args().size(); i++) {
        add(term.arg(i), sign * Long.signum(term.factor(i)));
      }
      return;
    }
    if (!seen.add(term)) {
      return;
    }
    if (isAtom(term)) {
      atoms.add(term);
    }
    if (term.op() == Term.Op.AT_LEAST) {
      add(term.arg(0), 2 * value(term) - 1);
    } else if (!term.isBinder()) {
      Structure.reasons(term, this::value, seen).forEach(this::add);
    }
    if (term.op() == Term.Op.APPLY || term.op() == Term.Op.MEMBER) {
      List<Long> row = values(term.args());
      structure.put(term, row, value(term));
      if (term.isBoolean() && value(term) == 1) {
        names
            .computeIfAbsent(Structure.domainOf(term), key -> new LinkedHashMap<>())
            .merge(
                row,
                term.args(),
                (old, own) -> cost.applyAsLong(own) < cost.applyAsLong(old) ? own : old);
      }
    }
  }
}
