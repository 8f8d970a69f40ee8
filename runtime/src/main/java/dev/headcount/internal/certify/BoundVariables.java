package dev.headcount.internal.certify;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Renames bound variables so that binders which differ only in them are one term. A binder's
 * variables go by how deeply binders nest in it, so none inside it has the same.
 */
public final class BoundVariables {
  private record Key(int height, int position, Term.Sort sort, long min, long max) {}

  private static final Map<Key, Term> VARIABLES = new ConcurrentHashMap<>();
  private static final Set<Term> RESERVED = ConcurrentHashMap.newKeySet();

  private final Map<Term, Integer> heights = new HashMap<>();

  private BoundVariables() {}

  /**
   * An equivalent term.
   *
   * @throws Certificate.Refused if a variable that is reserved for binders is free in it
   */
  public static Term canonical(Term term) {
    return new BoundVariables().renaming(Map.of()).apply(term);
  }

  /** How deeply binders nest in a term. */
  public static int heightOf(Term term) {
    return new BoundVariables().height(term);
  }

  private Rewriter renaming(Map<Term, Term> outer) {
    return new Rewriter(
        term -> {
          if (!term.isBinder()) {
            if (term.isVariable() && !outer.containsKey(term) && RESERVED.contains(term)) {
              throw new Certificate.Refused("a bound variable is used outside its binder");
            }
            return outer.get(term);
          }
          Map<Term, Term> all = new HashMap<>(outer);
          List<Term> bound = term.arg(0).args();
          for (int i = 0; i < bound.size(); i++) {
            all.put(bound.get(i), variable(height(term), i, bound.get(i)));
          }
          Rewriter inside = renaming(all);
          return FirstOrder.rebind(term, inside.apply(term.arg(0)), inside::apply);
        });
  }

  private static Term variable(int height, int position, Term like) {
    return VARIABLES.computeIfAbsent(
        new Key(height, position, like.sort(), like.min(), like.max()),
        key -> {
          Term variable = like.fresh("x" + height + "." + position);
          RESERVED.add(variable);
          return variable;
        });
  }

  private int height(Term term) {
    Integer height = heights.get(term);
    if (height == null) {
      height =
          term.args().stream().mapToInt(this::height).max().orElse(0) + (term.isBinder() ? 1 : 0);
      heights.put(term, height);
    }
    return height;
  }
}
