package dev.headcount.internal.draw;

import java.util.List;

/** The colour of a state. It is never the only sign of one, and reads on white and on black. */
public record Colour(String code) {
  public static final Colour NEUTRAL = new Colour("#8c959f");

  /** For a field that is true, or not null. */
  public static final Colour SET = new Colour("#14a8a0");

  /** Red and green come late, since verdicts have them. */
  private static final List<String> FIRST =
      List.of(
          "#3d7fd9", "#e8a013", "#a35bd6", "#e05c9e", "#7fae1e", "#e2622b", "#8d6e4f", "#4cc3f0",
          "#5355b8", "#2f9149", "#c23b4b");

  /** So many are easy to tell apart. */
  public static final int DISTINCT = FIRST.size();

  /** A different colour for each number. */
  public static Colour number(int index) {
    return new Colour(
        index < FIRST.size()
            ? FIRST.get(index)
            : "hsl(" + index * 137 % 360 + ",50%," + (55 - index / 360) + "%)");
  }
}
