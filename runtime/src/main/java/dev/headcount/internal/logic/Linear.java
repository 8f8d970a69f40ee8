package dev.headcount.internal.logic;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A linear combination under construction. Arithmetic that leaves {@code long} throws; it never
 * wraps.
 */
public final class Linear {
  private final Map<Term, Long> parts = new LinkedHashMap<>();
  private long constant;

  /** The parts of an integer term. */
  public static Linear of(Term term) {
    return new Linear().add(1, term);
  }

  /** Adds a multiple of a term. */
  public Linear add(long factor, Term term) {
    if (term.isLiteral() || term.op() == Op.SUM) {
      constant = Math.addExact(constant, Math.multiplyExact(factor, term.value()));
      for (int i = 0; i < term.args().size(); i++) {
        add(Math.multiplyExact(factor, term.factor(i)), term.arg(i));
      }
    } else if (parts.merge(term, factor, Math::addExact) == 0) {
      parts.remove(term);
    }
    return this;
  }

  /** The terms that are not sums, with their factors, none of them zero. */
  public Map<Term, Long> parts() {
    return Collections.unmodifiableMap(parts);
  }

  public long factorOf(Term part) {
    return parts.getOrDefault(part, 0L);
  }

  public long constant() {
    return constant;
  }

  /** The greatest common divisor of the factors, or zero if there are none. */
  long divisor() {
    return parts.values().stream().reduce(0L, Linear::gcd);
  }

  private static long gcd(long one, long other) {
    return other == 0 ? Math.absExact(one) : gcd(other, one % other);
  }

  /** Divides the factors and the constant by all that they have in common. */
  public Linear reduced() {
    long divisor = Math.max(1, gcd(divisor(), constant));
    parts.replaceAll((part, factor) -> factor / divisor);
    constant /= divisor;
    return this;
  }

  /** The combination as a term. */
  public Term build() {
    if (parts.isEmpty()) {
      return Term.literal(Term.Sort.INTEGER, constant);
    }
    List<Term> args = new ArrayList<>(parts.keySet());
    if (args.size() == 1 && constant == 0 && factorOf(args.get(0)) == 1) {
      return args.get(0);
    }
    args.sort(Term::compare);
    long[] factors = new long[args.size()];
    long min = constant;
    long max = constant;
    for (int i = 0; i < factors.length; i++) {
      Term arg = args.get(i);
      factors[i] = factorOf(arg);
      min = extend(min, factors[i], factors[i] > 0 ? arg.min() : arg.max(), Term.NO_MIN);
      max = extend(max, factors[i], factors[i] > 0 ? arg.max() : arg.min(), Term.NO_MAX);
    }
    return Term.make(Op.SUM, Term.Sort.INTEGER, "", constant, args, factors, min, max);
  }

  private static long extend(long bound, long factor, long by, long unbounded) {
    // A bound is only a hint, so a huge one is dropped before it can overflow.
    boolean huge = Math.abs((double) bound) + Math.abs((double) factor * (double) by) > 1e18;
    return huge ? unbounded : bound + factor * by;
  }

  /** The sum of those of a number's parts that pass a test, with their factors and no constant. */
  public static Term sumOfParts(Term number, Predicate<Term> test) {
    Linear sum = new Linear();
    of(number)
        .parts()
        .forEach(
            (part, factor) -> {
              if (test.test(part)) {
                sum.add(factor, part);
              }
            });
    return sum.build();
  }
}
