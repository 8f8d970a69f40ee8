package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.replay.Run;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Names the processes of a run: "node 2", "nodes 1-3, 5". */
final class ProcessNames {
  private final List<Sort> sorts = new ArrayList<>();
  private final List<Integer> positions = new ArrayList<>();
  private final RelationalSpec spec;
  private final Run run;

  ProcessNames(RelationalSpec spec, Run run) {
    this.spec = spec;
    this.run = run;
    for (Sort sort : spec.sorts()) {
      for (int position = 1; position <= run.groups().getOrDefault(sort.name(), 0); position++) {
        sorts.add(sort);
        positions.add(position);
      }
    }
  }

  Sort sortOf(int process) {
    return sorts.get(process);
  }

  /** "3 nodes", or "1 database and 2 observers". */
  String census() {
    return spec.sorts().isEmpty()
        ? "no processes"
        : spec.sorts().stream()
            .map(
                sort ->
                    run.groups().get(sort.name())
                        + " "
                        + noun(sort, run.groups().getOrDefault(sort.name(), 0)))
            .collect(joining(" and "));
  }

  /** Some processes of one sort. */
  String name(Collection<Integer> processes) {
    List<Integer> sorted = processes.stream().map(positions::get).distinct().sorted().toList();
    StringJoiner ranges = new StringJoiner(", ");
    for (int first = 0, last = 0; first < sorted.size(); first = ++last) {
      while (last + 1 < sorted.size() && sorted.get(last + 1) == sorted.get(last) + 1) {
        last++;
      }
      ranges.add(sorted.get(first) + (last == first ? "" : "-" + sorted.get(last)));
    }
    Sort sort = sortOf(processes.iterator().next());
    boolean isAmbiguous =
        spec.sorts().stream().filter(other -> noun(other, 1).equals(noun(sort, 1))).count() > 1;
    return (isAmbiguous ? sort.name() : noun(sort, sorted.size())) + " " + ranges;
  }

  /** A process's state, as in {@code Node{value=ZERO}}. */
  String describe(int process, Map<String, String> fields) {
    return sortOf(process).process() + (fields.isEmpty() ? "{}" : fields.toString());
  }

  private static String noun(Sort sort, int count) {
    String word = ValueText.noun(sort);
    return count == 1
        ? word
        : word.matches(".*(s|x|ch|sh)")
            ? word + "es"
            : word.matches(".*[^aeiou]y")
                ? word.substring(0, word.length() - 1) + "ies"
                : word + "s";
  }
}
