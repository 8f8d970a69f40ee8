package dev.headcount.internal.draw;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line of text in a picture. The font is monospaced, so its width is known without the font.
 *
 * @param swatch a colour to show before it
 */
public record Line(String text, Ink ink, boolean isBold, @Nullable Colour swatch) {
  static final int HEIGHT = 16;
  static final int SWATCH = 14;

  /** The usual monospaced fonts take 0.55 to 0.602 of their 12 pixels. */
  private static final double COLUMN = 7.25;

  /** From here on, most characters take two columns. */
  private static final int FIRST_WIDE = 0x2E80;

  public static Line plain(String text) {
    return new Line(text, Ink.TEXT, false, null);
  }

  public static Line bold(String text) {
    return new Line(text, Ink.TEXT, true, null);
  }

  public static Line faint(String text) {
    return new Line(text, Ink.FAINT, false, null);
  }

  public Line in(Ink other) {
    return new Line(text, other, isBold, swatch);
  }

  public Line with(@Nullable Colour colour) {
    return new Line(text, ink, isBold, colour);
  }

  int width() {
    int columns = 0;
    for (int i = 0; i < text.length(); i++) {
      columns += text.charAt(i) >= FIRST_WIDE ? 2 : 1;
    }
    return (int) Math.ceil(COLUMN * columns) + (swatch == null ? 0 : SWATCH);
  }

  static int width(List<Line> lines) {
    int width = 0;
    for (Line line : lines) {
      width = Math.max(width, line.width());
    }
    return width;
  }

  /** Some lines, broken so that none is wider than so many pixels. */
  public static List<Line> wrapped(List<Line> lines, int width) {
    List<Line> wrapped = new ArrayList<>();
    for (Line line : lines) {
      Line rest = line;
      while (rest.width() > width && rest.text.codePointCount(0, rest.text.length()) > 8) {
        int end = rest.breakWithin(width);
        wrapped.add(rest.saying(rest.text.substring(0, end).stripTrailing()));
        rest = rest.saying("  " + rest.text.substring(end).stripLeading()).with(null);
      }
      wrapped.add(rest);
    }
    return wrapped;
  }

  /** After a comma if that leaves half a line, else between words, else anywhere. */
  private int breakWithin(int width) {
    int most = text.offsetByCodePoints(0, 4);
    while (saying(text.substring(0, text.offsetByCodePoints(most, 1))).width() <= width) {
      most = text.offsetByCodePoints(most, 1);
    }
    int comma = text.lastIndexOf(", ", most - 1);
    if (comma > Math.max(3, most / 2)) {
      return comma + 1;
    }
    for (int end = most; end > 3; end--) {
      if (text.charAt(end) == ' '
          || ("[({".indexOf(text.charAt(end - 1)) >= 0 && text.charAt(end - 2) != ' ')) {
        return end;
      }
    }
    return most;
  }

  private Line saying(String other) {
    return new Line(other, ink, isBold, swatch);
  }
}
