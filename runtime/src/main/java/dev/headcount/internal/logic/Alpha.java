package dev.headcount.internal.logic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Renames bound variables in a fixed way, so that two terms that differ only in those become one.
 */
public final class Alpha {
  private final Map<List<Object>, Term> variables = new HashMap<>();

  /** The form of a term in which some variables are also taken as bound. */
  public Term of(List<Term> parameters, Term term) {
    return renamed(FirstOrder.substituting(parameters, standard(parameters, 0)).apply(term), 1);
  }

  private List<Term> standard(List<Term> own, int depth) {
    return IntStream.range(0, own.size())
        .mapToObj(
            i ->
                variables.computeIfAbsent(
                    List.of(depth, i, own.get(i).sort(), own.get(i).min(), own.get(i).max()),
                    key -> own.get(i).fresh(own.get(i).name())))
        .toList();
  }

  private Term renamed(Term whole, int depth) {
    return new Rewriter(
            term -> {
              if (!term.isBinder()) {
                return null;
              }
              Rewriter inside =
                  FirstOrder.substituting(term.arg(0).args(), standard(term.arg(0).args(), depth));
              return FirstOrder.rebind(
                  term, inside.apply(term.arg(0)), part -> renamed(inside.apply(part), depth + 1));
            })
        .apply(whole);
  }
}
