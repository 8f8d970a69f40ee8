package dev.headcount.internal.replay;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.relational.Sort;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The size of each group and the value of each parameter, which together fix one instance. */
public record Dimensions(Map<String, Integer> sizes, Map<String, Long> parameters) {
  /**
   * Every way to put so many processes into the groups, those with more in the first ones first.
   */
  public static Stream<Map<String, Integer>> distributions(List<Sort> sorts, int total) {
    return compositions(sorts.stream().map(Sort::name).toList(), total);
  }

  /** Every way to give each name a natural number, so that they add up to a total. */
  public static Stream<Map<String, Integer>> compositions(List<String> names, int total) {
    if (names.isEmpty()) {
      return total == 0 ? Stream.of(Map.of()) : Stream.empty();
    }
    int[] first = new int[names.size()];
    first[0] = total;
    return Stream.iterate(first, parts -> parts.length > 0, Dimensions::nextComposition)
        .map(
            parts -> {
              Map<String, Integer> named = new LinkedHashMap<>();
              names.forEach(name -> named.put(name, parts[named.size()]));
              return named;
            });
  }

  /** It has no parts if there is none. */
  private static int[] nextComposition(int[] parts) {
    int last = parts.length - 1;
    for (int i = last - 1; i >= 0; i--) {
      if (parts[i] > 0) {
        int[] next = parts.clone();
        next[i]--;
        next[last] = 0;
        next[i + 1] = parts[last] + 1;
        return next;
      }
    }
    return new int[0];
  }

  public int processes() {
    return sizes.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** As in {@code nodes=3 t=1}. */
  @Override
  public String toString() {
    return Stream.concat(sizes.entrySet().stream(), parameters.entrySet().stream())
        .map(Object::toString)
        .collect(joining(" "));
  }
}
