package dev.headcount.internal.draw;

import java.util.List;

/**
 * Counts over time, as stacked bars.
 *
 * @param times the time of each bar
 * @param loop the first of the bars that repeat, or 0 if none does
 */
public record BarChart(String title, List<Integer> times, List<Panel> panels, int loop) {
  private static final int MARGIN = 16;
  private static final int AXIS = 56;
  private static final int PLOT = 720;
  private static final int HEIGHT = 140;
  private static final int WIDEST_BAR = 60;

  /** Series whose counts add up to the same total at each time. */
  public record Panel(String caption, int total, List<Series> series) {}

  /** A count for each time. */
  public record Series(String name, Colour colour, List<Integer> counts) {}

  public Picture picture() {
    Canvas canvas = new Canvas();
    List<Line> heading = Line.wrapped(List.of(Line.bold(title)), AXIS + PLOT - MARGIN);
    canvas.text(heading, MARGIN, MARGIN);
    int y = MARGIN + heading.size() * Line.HEIGHT;
    for (Panel panel : panels) {
      y += MARGIN;
      y += canvas.legend(List.of(Line.faint(panel.caption())), AXIS, y, PLOT) + Canvas.TOP;
      drawBars(canvas, panel, y);
      y += HEIGHT + 4;
      y += drawTimes(canvas, y) + Canvas.TOP;
      y +=
          canvas.legend(
              panel.series().stream()
                  .map(series -> Line.plain(series.name()).with(series.colour()))
                  .toList(),
              AXIS,
              y,
              PLOT);
    }
    return new Picture(AXIS + PLOT + MARGIN, y + MARGIN, title, canvas.marks());
  }

  private int left(int bar) {
    return AXIS + Math.min(PLOT, WIDEST_BAR * times.size()) * bar / times.size();
  }

  private void drawBars(Canvas canvas, Panel panel, int top) {
    for (int count : new int[] {0, panel.total()}) {
      Line label = Line.faint(String.valueOf(count));
      canvas.text(List.of(label), AXIS - 8 - label.width(), top + (count == 0 ? HEIGHT - 12 : -4));
    }
    int gap = left(1) - left(0) > 12 ? 3 : 0;
    for (int bar = 0; bar < times.size(); bar++) {
      long below = 0;
      for (Series series : panel.series()) {
        int count = series.counts().get(bar);
        int from = (int) (HEIGHT * below / panel.total());
        below += count;
        int to = (int) (HEIGHT * below / panel.total());
        Rectangle place =
            new Rectangle(
                left(bar),
                top + HEIGHT - to,
                left(bar + 1) - left(bar) - gap,
                Math.max(1, to - from));
        if (count > 0) {
          canvas.explained(
              "step " + times.get(bar) + ": " + count + " × " + series.name(),
              () -> canvas.bar(place, series.colour()));
        }
      }
    }
  }

  /** It gives the height that it took. */
  private int drawTimes(Canvas canvas, int top) {
    int stride = times.size() <= 14 ? 1 : (times.size() / 50 + 1) * 5;
    for (int bar = 0; bar < times.size(); bar += stride) {
      canvas.centred(
          List.of(Line.faint(String.valueOf(times.get(bar)))),
          (left(bar) + left(bar + 1)) / 2,
          top);
    }
    if (loop == 0) {
      return Line.HEIGHT;
    }
    int y = top + Line.HEIGHT + 2;
    int from = left(loop) + 4;
    int to = left(times.size()) - 2;
    canvas.stroke("M" + to + " " + y + "v14H" + from + "V" + y, Ink.BAD, false);
    canvas.arrowhead(from, y, 0, -1, Ink.BAD);
    Line label = Line.bold("loop").in(Ink.BAD);
    canvas.text(List.of(label), from - 8 - label.width(), y);
    return 2 * Line.HEIGHT + 4;
  }
}
