package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.spec.Property;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds what a property promises, for the test of vacuity by Beer, Ben-David, Eisner and Rodeh: if
 * it holds with a promise made false, then the premise of that promise is never met.
 */
public final class Conclusions {
  private final Futures futures;
  private final Set<Future> positive = new LinkedHashSet<>();
  private final Set<Future> negative = new HashSet<>();

  private Conclusions(RelationalSpec spec) {
    this.futures = new Futures(spec);
  }

  /**
   * For each future that only helps to make a property true, the property with false in its place,
   * unless that is plainly false.
   */
  public static Map<Future, Temporal> of(RelationalSpec spec, Property property) {
    Conclusions conclusions = new Conclusions(spec);
    conclusions.visit(property.formula(), true);
    conclusions.positive.removeAll(conclusions.negative);
    Map<Future, Temporal> variants = new LinkedHashMap<>();
    for (Future promise : conclusions.positive) {
      Future broken =
          new Future(
              promise.function(), promise.sorts(), promise.isAlways(), FALSE, promise.site());
      List<Future> others =
          spec.futures().stream().map(future -> future.equals(promise) ? broken : future).toList();
      variants.put(promise, new Futures(spec, others).expand(property.formula()));
    }
    variants.values().removeIf(new Temporal.Now(FALSE)::equals);
    return variants;
  }

  private void visit(Term term, boolean isPositive) {
    Future future = futures.of(term).orElse(null);
    if (future != null) {
      if ((isPositive ? positive : negative).add(future)) {
        visit(future.body(), isPositive);
      }
    } else if (!futures.in(term).isEmpty()) {
      switch (term.op()) {
        case AND, OR, EXISTS -> term.args().forEach(part -> visit(part, isPositive));
        case NOT -> visit(term.arg(0), !isPositive);
        default ->
            futures
                .in(term)
                .forEach(inside -> List.of(true, false).forEach(sign -> visit(inside, sign)));
      }
    }
  }
}
