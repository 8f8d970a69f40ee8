package dev.headcount.internal.prove.induction;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A step from a state that the stated invariants allow, to one that breaks a property. No run need
 * reach that state.
 *
 * @param broken the property that was asked about, or an unproved {@code @Invariant} that it rests
 *     on
 * @param isGoal whether that is a {@code @Reachable}, which the step makes true
 * @param sizes the number of members of each group
 * @param before the fields that matter, for each owner
 * @param step the transition, with its arguments that are no processes
 * @param changes the actors, and what the step changes
 */
public record CounterexampleToInduction(
    String broken,
    boolean isGoal,
    Map<String, Integer> sizes,
    List<Line> before,
    String step,
    List<Line> changes) {
  /**
   * Some fields of one owner.
   *
   * @param owner a process, or {@code shared}
   */
  public record Line(String owner, List<String> fields) {}

  /** The state and the step as an indented table. */
  public List<String> table() {
    int first = Math.max("before".length(), step.length());
    int second =
        Stream.concat(before.stream(), changes.stream())
            .mapToInt(line -> line.owner().length())
            .max()
            .orElse(1);
    String format = "  %-" + first + "s   %-" + second + "s   %s";
    return Stream.concat(rows(format, "before", before, " "), rows(format, step, changes, ", "))
        .toList();
  }

  private static Stream<String> rows(String format, String label, List<Line> lines, String comma) {
    return lines.isEmpty()
        ? Stream.of("  " + label)
        : IntStream.range(0, lines.size())
            .mapToObj(
                i ->
                    format
                        .formatted(
                            i == 0 ? label : "",
                            lines.get(i).owner(),
                            String.join(comma, lines.get(i).fields()))
                        .stripTrailing());
  }

  /** The paragraph for the message about a property, with the table. */
  public String text(String property) {
    return (broken.equals(property)
            ? "This step " + (isGoal ? "reaches it" : "breaks it")
            : "It may rest on " + broken + ", which is not proved. This step breaks " + broken)
        + ", from a state that your invariants allow. If no run reaches that state, say why in an"
        + " @Invariant.\n\n"
        + String.join("\n", table());
  }
}
