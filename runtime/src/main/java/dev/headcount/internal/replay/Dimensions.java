package dev.headcount.internal.replay;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.stream.Stream;

/** The size of each group and the value of each parameter, which together fix one instance. */
public record Dimensions(Map<String, Integer> sizes, Map<String, Integer> parameters) {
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
