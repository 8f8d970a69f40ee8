package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import java.util.List;
import java.util.stream.Stream;

/** An inductive invariant of the specification: none of these views ever occurs. */
public record ExcludedViews(List<View> excluded) implements Proof {
  /**
   * A formula on the shared state and on distinct processes of these roles, bound at levels 0, 1
   * and so on.
   */
  public record View(List<String> roles, Term formula) {}

  @Override
  public Claim state(Question question, Script script) {
    return new NamedProcesses(question.spec(), question.properties()).state(script, excluded);
  }

  @Override
  public Stream<String> describe(Specification spec) {
    Infix infix = spec.printer();
    return Stream.concat(
        Stream.of("In no reachable state is any of this true, for distinct processes p and q:"),
        excluded.stream()
            .map(
                view ->
                    "  "
                        + infix.print(view.formula())
                        + (spec.roles().size() > 1 && !view.roles().isEmpty()
                            ? "    (in " + String.join(", ", view.roles()) + ")"
                            : "")));
  }
}
