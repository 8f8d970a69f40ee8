package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What is known of a fair run from some point on.
 *
 * @param region true in each state
 * @param constants changed by no step
 */
public record Tail(Product product, List<Term> region, List<Term> constants) {
  /** What is known of every such run. Its bits have stopped flipping. */
  public static Tail of(Product product) {
    return new Tail(product, List.of(product.runs().inTheEnd()), List.of());
  }

  public Tail within(Term formula) {
    return new Tail(
        product, Stream.concat(region.stream(), Stream.of(formula)).toList(), constants);
  }

  public Tail keeping(Term term) {
    return new Tail(product, region, Stream.concat(constants.stream(), Stream.of(term)).toList());
  }

  /** The same run, with any one member of a group pinned. */
  public Tail pinning(String sort) {
    Product deeper = product.pinning(sort);
    Tail pinned = new Tail(deeper, region, constants).within(deeper.runs().lastPin().isSet());
    return region.contains(deeper.runs().inTheEnd())
        ? pinned
        : pinned.within(deeper.runs().inTheEnd());
  }

  /** What holds of each of its steps that is among those of a motion. */
  public List<Term> steps(Motion motion) {
    List<Term> formulas = new ArrayList<>(motion.premises());
    region.forEach(
        formula -> formulas.addAll(List.of(motion.before(formula), motion.after(formula))));
    constants.forEach(term -> formulas.add(equal(motion.before(term), motion.after(term))));
    formulas.removeIf(formula -> formula == TRUE);
    return formulas;
  }
}
