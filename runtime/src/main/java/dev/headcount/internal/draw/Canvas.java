package dev.headcount.internal.draw;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the marks of a picture, each on top of those before. Paint is in attributes, so it
 * survives being pasted into a tool that reads no CSS.
 */
final class Canvas {
  /** Between a box and its text, at the sides and at the top. */
  static final int SIDE = 9;

  static final int TOP = 5;

  private final StringBuilder marks = new StringBuilder();

  Html marks() {
    return new Html(marks.toString());
  }

  /** What is drawn meanwhile shows a text when it is pointed at. */
  void explained(String text, Runnable drawing) {
    marks.append("<g>").append(Html.element("title", text).markup());
    drawing.run();
    marks.append("</g>");
  }

  void area(Rectangle place, Ink ink) {
    rectangle(place, 6).set("fill", ink.light).end();
  }

  void bar(Rectangle place, Colour colour) {
    rectangle(place, 0).set("fill", colour.code()).end();
  }

  /** An opaque box, in a pale shade of a colour if it has one. */
  void box(Rectangle place, @Nullable Colour colour) {
    area(place, Ink.PAPER);
    if (colour == null) {
      rectangle(place, 6).set("fill", "none").set("stroke", Ink.LINE.light).end();
    } else {
      tinted(place, colour.code());
    }
  }

  void notice(Rectangle place, Ink ink) {
    area(place, Ink.PAPER);
    tinted(place, ink.light);
  }

  private void tinted(Rectangle place, String colour) {
    rectangle(place, 6).set("fill", colour).set("fill-opacity", ".16");
    set("stroke", colour).set("stroke-width", "1.5").end();
  }

  void dot(int x, int y, int radius) {
    start("circle").set("cx", x).set("cy", y).set("r", radius).set("fill", Ink.TEXT.light).end();
  }

  /** A line along an outline in SVG's syntax for paths. */
  void stroke(Object outline, Ink ink, boolean isDashed) {
    start("path").set("d", outline).set("fill", "none").set("stroke", ink.light);
    set("stroke-width", "1.3");
    if (isDashed) {
      set("stroke-dasharray", "5 3");
    }
    end();
  }

  /**
   * An arrowhead with its tip at a point. Of its direction, one part is 0 and the other 1 or -1.
   */
  void arrowhead(int x, int y, int right, int down, Ink ink) {
    start("path");
    marks.append(" d=\"M").append(x).append(' ').append(y);
    marks.append('l').append(4 * down - 9 * right).append(' ').append(4 * right - 9 * down);
    marks.append('l').append(-8 * down).append(' ').append(-8 * right).append("z\"");
    set("fill", ink.light).end();
  }

  /** Lines that begin at some x. */
  void text(List<Line> lines, int left, int top) {
    for (int i = 0; i < lines.size(); i++) {
      text(lines.get(i), left, top + i * Line.HEIGHT, false);
    }
  }

  /** Lines that have their middles at some x. */
  void centred(List<Line> lines, int x, int top) {
    for (int i = 0; i < lines.size(); i++) {
      text(lines.get(i), x - lines.get(i).width() / 2, top + i * Line.HEIGHT, true);
    }
  }

  private void text(Line line, int left, int top, boolean isCentred) {
    int x = left;
    Colour swatch = line.swatch();
    if (swatch != null) {
      rectangle(new Rectangle(left, top + 3, 9, 9), 2).set("fill", swatch.code()).end();
      x += Line.SWATCH;
    }
    // SVG drops the spaces that indent a line.
    Line shown = new Line(line.text().stripLeading(), line.ink(), line.isBold(), null);
    start("text");
    if (isCentred) {
      set("x", (x + left + line.width()) / 2).set("text-anchor", "middle");
    } else {
      set("x", left + line.width() - shown.width());
    }
    set("y", top + 12).set("fill", line.ink().light);
    if (line.isBold()) {
      set("font-weight", "bold");
    }
    marks.append('>').append(Html.text(shown.text()).markup()).append("</text>");
  }

  /** Lines side by side, in as many rows as a width needs. It gives their height. */
  int legend(List<Line> entries, int left, int top, int width) {
    int x = 0;
    int y = 0;
    int height = 0;
    for (Line entry : entries) {
      List<Line> lines = Line.wrapped(List.of(entry), width);
      if (x > 0 && x + Line.width(lines) > width) {
        x = 0;
        y = height;
      }
      text(lines, left + x, top + y);
      x += Line.width(lines) + 16;
      height = Math.max(height, y + lines.size() * Line.HEIGHT + 2);
    }
    return height;
  }

  private Canvas rectangle(Rectangle place, int radius) {
    start("rect").set("x", place.left()).set("y", place.top());
    set("width", place.width()).set("height", place.height());
    return radius == 0 ? this : set("rx", radius);
  }

  private Canvas start(String element) {
    marks.append('<').append(element);
    return this;
  }

  private Canvas set(String attribute, Object value) {
    marks.append(' ').append(attribute).append("=\"").append(value).append('"');
    return this;
  }

  private void end() {
    marks.append("/>");
  }
}
