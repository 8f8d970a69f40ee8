package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Replaces subterms and simplifies what results. It visits each node once, and skips the branches
 * that a replacement rules out. It leaves a binder's domain as it is.
 */
public final class Rewriter {
  private final Function<Term, @Nullable Term> replacement;
  private final Map<Term, Term> done = new HashMap<>();

  /** The function gives what replaces a subterm, or null to look inside it. */
  public Rewriter(Function<Term, @Nullable Term> replacement) {
    this.replacement = replacement;
  }

  /** Substitutes all keys at once. */
  public static Rewriter of(Map<Term, Term> substitution) {
    return new Rewriter(substitution::get);
  }

  /** Replaces variables by their values, where they have one. */
  public static Rewriter at(Map<Term, Long> values) {
    return new Rewriter(
        term -> {
          Long value = values.get(term);
          return value == null ? null : term.constant(value);
        });
  }

  /** Replaces one subterm. */
  public static Term replace(Term in, Term old, Term by) {
    return of(Map.of(old, by)).apply(in);
  }

  /** The value of a term that this rewriter makes constant. */
  public long valueOf(Term term) {
    Term result = apply(term);
    if (!result.isLiteral()) {
      throw new IllegalStateException("No value for " + Subterms.variables(result));
    }
    return result.value();
  }

  /** Rewrites the values of a map, and keeps its order. */
  public <K> Map<K, Term> applyToValues(Map<K, Term> terms) {
    Map<K, Term> results = new LinkedHashMap<>();
    terms.forEach((key, term) -> results.put(key, apply(term)));
    return results;
  }

  public Term apply(Term term) {
    if (term.isLiteral()) {
      return term;
    }
    Term result = done.get(term);
    if (result == null) {
      result = replacement.apply(term);
      if (result == null) {
        result = rebuild(term);
      }
      done.put(term, result);
    }
    return result;
  }

  private Term rebuild(Term term) {
    if (term.isBinder()) {
      return FirstOrder.rebind(term, term.arg(0), this::apply);
    }
    List<Term> args = new ArrayList<>(term.args().size());
    boolean changed = false;
    for (Term arg : term.args()) {
      Term result = apply(arg);
      if (result == (term.op() == Op.AND ? FALSE : TRUE)
          && (term.op() == Op.AND || term.op() == Op.OR)) {
        return result;
      }
      if (term.op() == Op.ITE && args.isEmpty() && result.isLiteral()) {
        return apply(term.arg(result == TRUE ? 1 : 2));
      }
      changed |= result != arg;
      args.add(result);
    }
    if (!changed) {
      return term;
    }
    Term first = args.get(0);
    return switch (term.op()) {
      case AND -> and(args);
      case OR -> or(args);
      case NOT -> not(first);
      case AT_LEAST -> atLeast(first, number(term.value()));
      case EQUAL -> equal(first, number(term.value()));
      case ITE -> ite(first, args.get(1), args.get(2));
      case DIV -> Arithmetic.floorDiv(first, term.value());
      case COUNT -> Processes.count(term.name(), (int) term.factor(0), (int) term.value(), first);
      case SUM -> {
        Linear sum = Linear.of(number(term.value()));
        for (int i = 0; i < args.size(); i++) {
          sum.add(term.factor(i), args.get(i));
        }
        yield sum.build();
      }
      case APPLY -> FirstOrder.apply(term.function(), args);
      case IDENTICAL -> FirstOrder.identical(first, args.get(1));
      case MEMBER -> FirstOrder.member(term.name(), first);
      case LITERAL, VARIABLE, FIELD, SAME, EXISTS, SUM_OF, LEAST_OF -> term;
    };
  }
}
