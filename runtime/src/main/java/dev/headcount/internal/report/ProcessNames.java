package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Names the processes of a run: "node 2", "nodes 1-3, 5". */
final class ProcessNames {
  private final List<Role> roles = new ArrayList<>();
  private final List<Integer> positions = new ArrayList<>();
  private final Specification spec;
  private final Run run;

  ProcessNames(Specification spec, Run run) {
    this.spec = spec;
    this.run = run;
    for (Role role : spec.roles()) {
      for (int position = 1; position <= run.groups().getOrDefault(role.name(), 0); position++) {
        roles.add(role);
        positions.add(position);
      }
    }
  }

  Role roleOf(int process) {
    return roles.get(process);
  }

  /** "3 nodes", or "1 database and 2 observers". */
  String census() {
    return spec.roles().isEmpty()
        ? "no processes"
        : spec.roles().stream()
            .map(
                role ->
                    run.groups().get(role.name())
                        + " "
                        + noun(role, run.groups().getOrDefault(role.name(), 0)))
            .collect(joining(" and "));
  }

  /** Some processes of one role. */
  String name(Collection<Integer> processes) {
    List<Integer> sorted = processes.stream().map(positions::get).distinct().sorted().toList();
    StringJoiner ranges = new StringJoiner(", ");
    for (int first = 0, last = 0; first < sorted.size(); first = ++last) {
      while (last + 1 < sorted.size() && sorted.get(last + 1) == sorted.get(last) + 1) {
        last++;
      }
      ranges.add(sorted.get(first) + (last == first ? "" : "-" + sorted.get(last)));
    }
    return noun(roleOf(processes.iterator().next()), sorted.size()) + " " + ranges;
  }

  /** A process's state, as in {@code Node{value=ZERO}}. */
  String describe(int process, Map<String, String> fields) {
    return roleOf(process).process() + (fields.isEmpty() ? "{}" : fields.toString());
  }

  private static String noun(Role role, int count) {
    String word = Character.toLowerCase(role.process().charAt(0)) + role.process().substring(1);
    return count == 1
        ? word
        : word.matches(".*(s|x|ch|sh)")
            ? word + "es"
            : word.matches(".*[^aeiou]y")
                ? word.substring(0, word.length() - 1) + "ies"
                : word + "s";
  }
}
