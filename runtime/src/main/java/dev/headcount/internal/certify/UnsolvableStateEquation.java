package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import java.util.List;
import java.util.stream.Stream;

/** The state equation, cut at these thresholds, has no solution that ends in a bad state. */
public record UnsolvableStateEquation(List<Term> cuts) implements Proof {
  @Override
  public Claim state(Question question, Script script) {
    Rules rules =
        Rules.of(question.problem())
            .orElseThrow(() -> new Certificate.Refused("some step does not add constants"));
    new StateEquation(rules, cuts).state(script);
    return question.claim(TRUE);
  }

  @Override
  public Stream<String> describe(Specification spec) {
    return Stream.of(
        "In every reachable state, each counter is its first value plus what the steps so far have"
            + " added, and each step that was taken",
        "had a true guard. No such numbers describe a state that the search is for. The certificate"
            + " spells this out.");
  }
}
