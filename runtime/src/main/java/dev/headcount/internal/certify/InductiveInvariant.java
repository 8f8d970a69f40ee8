package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import java.util.stream.Stream;

/** An inductive invariant of the counter system. */
public record InductiveInvariant(Term formula) implements Proof {
  /** A larger disjunction gets a line for each option. */
  private static final int LARGEST_ON_ONE_LINE = 20;

  @Override
  public Claim state(Question question, Script script) {
    Induction.state(script, question.problem(), formula, question.problem().known());
    return question.claim(formula);
  }

  @Override
  public Stream<String> describe(Specification spec) {
    Infix infix = spec.printer();
    return Stream.concat(
        Stream.of("In every reachable state, all of this is true:"),
        Logic.conjuncts(formula).stream()
            .flatMap(
                conjunct ->
                    conjunct.op() == Term.Op.OR && conjunct.size() > LARGEST_ON_ONE_LINE
                        ? Stream.concat(
                            Stream.of("  one of:"),
                            conjunct.args().stream().map(option -> "    " + infix.print(option)))
                        : Stream.of("  " + infix.print(conjunct))));
  }
}
