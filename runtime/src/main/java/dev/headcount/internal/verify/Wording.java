package dev.headcount.internal.verify;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.lasso.LassoSearch;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** What a check says of its progress, and of why it has no answer. */
final class Wording {
  private static final int MOST_SIZES_NAMED = 3;

  private Wording() {}

  static String shrinking(long processes, int steps) {
    return "shrinking a run with " + processes + " processes and " + steps + " steps";
  }

  static String timeout(Duration limit) {
    return "no answer within "
        + limit.toMillis() / 1000.0
        + " s. Raise the limit (-Dheadcount.timeout=SECONDS, or --timeout), state a simpler fact as"
        + " an @Invariant, or drop fields that the property does not need";
  }

  /** The sizes, if not empty, are those of which that is known. */
  static String noFirstState(String sizes, List<Condition> conflict) {
    String culprits =
        conflict.stream()
            .map(initial -> initial.name() + " (" + initial.site() + ")")
            .collect(joining(" and "));
    return "the model has no initial state"
        + sizes
        + (sizes.isEmpty()
            ? ", so every property would hold vacuously: "
            : ", and no more are tried, so a proof might hold vacuously. At those sizes, ")
        + (conflict.isEmpty()
            ? "the assumptions and choices in its initializers cannot be met"
            : conflict.size() == 1
                ? "the @Initial method "
                    + culprits
                    + " is false for all that the initializers allow"
                : "the @Initial methods " + culprits + " conflict");
  }

  /**
   * How far a property was searched in vain.
   *
   * @param cleared for a number of processes, the steps up to which there is no run
   */
  static String searched(RelationalSpec spec, Property property, IntUnaryOperator cleared) {
    int exhausted = -1;
    while (exhausted < Search.MOST_PROCESSES && cleared.applyAsInt(exhausted + 1) == Search.ALL) {
      exhausted++;
    }
    List<String> scopes = new ArrayList<>();
    if (spec.sorts().isEmpty()) {
      int steps = cleared.applyAsInt(0);
      if (steps > 0) {
        scopes.add(steps == Search.ALL ? "that were searched" : "of up to " + count(steps, "step"));
      }
    } else {
      if (exhausted > 0) {
        scopes.add((exhausted == 1 ? "of " : "of up to ") + processes(spec, exhausted));
      }
      int first = Math.max(1, exhausted + 1);
      for (int total = first; total < first + MOST_SIZES_NAMED; total++) {
        int steps = cleared.applyAsInt(total);
        if (steps > 0) {
          scopes.add(
              "of "
                  + processes(spec, total)
                  + (steps == Search.ALL ? "" : " up to " + count(steps, "step")));
        }
      }
    }
    boolean isReachable = property.kind() == Property.Kind.REACHABLE;
    if (scopes.isEmpty()) {
      return "no run and no proof was found.";
    }
    int last = scopes.size() - 1;
    return (isReachable ? "false" : "true")
        + " in all runs "
        + (last == 0 ? "" : String.join(", ", scopes.subList(0, last)) + " and ")
        + scopes.get(last)
        + (isReachable ? ", but not proved unreachable." : ", but not proved.");
  }

  /** How far a liveness property was searched in vain. */
  static String searchedForLassos(RelationalSpec spec, LassoSearch.Coverage coverage) {
    int most = Math.max(coverage.searchedBelow(), coverage.exhaustiveBelow()) - 1;
    if (most < 1 || spec.sorts().isEmpty()) {
      return "no fair lasso violates it in the "
          + count(Math.toIntExact(coverage.states()), "state")
          + " that were searched, but it is not proved.";
    }
    return "no fair lasso of up to "
        + processes(spec, most)
        + " violates it"
        + (coverage.exhaustiveBelow() > most ? "" : " with small numbers")
        + ", but it is not proved.";
  }

  static String processes(RelationalSpec spec, int total) {
    return count(total, spec.sorts().size() == 1 ? ValueText.noun(spec.sorts().get(0)) : "process");
  }

  private static String count(int number, String noun) {
    String plural =
        noun.matches(".*(s|x|ch|sh)")
            ? noun + "es"
            : noun.replaceFirst("(?<=[^aeiou])y$", "ie") + "s";
    return number + " " + (number == 1 ? noun : plural);
  }
}
