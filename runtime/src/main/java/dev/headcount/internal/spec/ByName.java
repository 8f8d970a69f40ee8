package dev.headcount.internal.spec;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Finds a model's members by their names, in either form of its specification. */
public final class ByName {
  private ByName() {}

  public static Property property(String model, List<Property> properties, String name) {
    return properties.stream()
        .filter(property -> property.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    model
                        + " has no property "
                        + name
                        + ". It has: "
                        + properties.stream().map(Property::name).collect(joining(", "))));
  }

  /** The first of each name. */
  public static <T> List<T> distinct(List<T> members, Function<T, String> name) {
    Set<String> seen = new HashSet<>();
    return members.stream().filter(member -> seen.add(name.apply(member))).toList();
  }
}
