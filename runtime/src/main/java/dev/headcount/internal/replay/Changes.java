package dev.headcount.internal.replay;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What became of the fields of the protocol, or of one process, between two states. */
public final class Changes {
  private final Layout layout;
  private final int[] before;
  private final int[] after;
  private final int owner;
  private final List<Location> fields;

  public Changes(Visit before, Visit after, int owner) {
    this.layout = before.layout();
    this.before = before.state();
    this.after = after.state();
    this.owner = owner;
    this.fields =
        owner == Layout.PROTOCOL
            ? layout.spec().fields(Location.Kind.SHARED)
            : layout.sortOf(owner).fields();
  }

  /** As in {@code term 0 → 1, votes gains server 2, stock[BOOK] 2 → 1}. */
  public String text() {
    return fields.stream().flatMap(field -> of(field).stream()).collect(joining(", "));
  }

  /** Whether a field of this name has changed to a value. */
  public boolean sets(String name, String value) {
    return fields.stream()
        .filter(field -> field.name().equals(name))
        .map(this::cell)
        .anyMatch(cell -> before[cell] != after[cell] && layout.text(after, cell).equals(value));
  }

  /** What is added to each number, how each collection changes, and what the others end as. */
  public List<Object> effect() {
    List<Object> effect = new ArrayList<>();
    for (Location field : fields) {
      int cell = cell(field);
      effect.add(
          field.type() instanceof Type.Int
              ? (Object) (layout.leaves(after, cell)[0] - layout.leaves(before, cell)[0])
              : hasEntries(field) ? of(field) : after[cell]);
    }
    return effect;
  }

  private int cell(Location field) {
    return layout.cell(owner, field.name());
  }

  private static boolean hasEntries(Location field) {
    return field.isCollection() || field.type() instanceof Type.ArrayOf;
  }

  /** The changes of one field. */
  public List<String> of(Location field) {
    int cell = cell(field);
    if (before[cell] == after[cell]) {
      return List.of();
    }
    if (!hasEntries(field)) {
      return List.of(change(field.name(), layout.text(before, cell), layout.text(after, cell)));
    }
    Map<String, String> old = layout.entryTexts(before, cell);
    Map<String, String> now = layout.entryTexts(after, cell);
    if (field.type() instanceof Type.SetOf) {
      return Stream.concat(
              losses(field).stream(),
              difference(field.name() + " gains ", now.keySet(), old.keySet()))
          .toList();
    }
    return Stream.concat(old.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(old.get(key), now.get(key)))
        .map(
            key ->
                change(
                    field.name() + "[" + key + "]",
                    old.getOrDefault(key, "absent"),
                    now.getOrDefault(key, "absent")))
        .toList();
  }

  /** What a set has lost, if anything. */
  public List<String> losses(Location field) {
    int cell = cell(field);
    return difference(
            field.name() + " loses ",
            layout.entryTexts(before, cell).keySet(),
            layout.entryTexts(after, cell).keySet())
        .toList();
  }

  private static String change(String name, String old, String now) {
    return name + " " + old + " → " + now;
  }

  private static Stream<String> difference(String head, Set<String> some, Set<String> others) {
    List<String> only = some.stream().filter(element -> !others.contains(element)).toList();
    return only.isEmpty()
        ? Stream.empty()
        : Stream.of(head + (only.size() == 1 ? only.get(0) : "{" + String.join(", ", only) + "}"));
  }
}
