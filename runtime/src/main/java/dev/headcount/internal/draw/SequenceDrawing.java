package dev.headcount.internal.draw;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.draw.Sequence.Box;
import dev.headcount.internal.draw.Sequence.Message;
import dev.headcount.internal.draw.Sequence.Point;
import dev.headcount.internal.draw.Sequence.Receipt;
import dev.headcount.internal.draw.Sequence.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Draws a sequence, with time running down. A message waits in a track beside its sender's lane,
 * and crosses to its receiver in a strip of its own, so it never passes behind a box.
 */
final class SequenceDrawing {
  private static final int PAGE = 1200;
  private static final int MARGIN = 16;
  private static final int WIDEST_TEXT = 290;
  private static final int NARROWEST_TEXT = 100;
  private static final int NARROWEST_PICTURE = 440;
  private static final int BETWEEN_LANES = 30;
  private static final int BETWEEN_ROWS = 12;
  private static final int TRACK = 11;
  private static final int LIFELINE = 6;
  private static final int CORNER = 6;
  private static final int LOOP = 26;

  /**
   * Where a message waits.
   *
   * @param gutter the lane that it is to the left of
   * @param number its position in the gutter
   */
  private record Track(int gutter, int number) {}

  private final Sequence sequence;
  private final List<Row> rows;
  private final Canvas canvas = new Canvas();
  private final List<Track> tracks = new ArrayList<>();
  private final int[] tracksInGutter;
  private final int[] gutters;
  private final int[] middles;
  private final int[] widths;
  private final int[] tops;
  private final int[] bottoms;
  private final Map<Point, Rectangle> places = new HashMap<>();

  /** For each message, the y at which it arrives at each of its points. */
  private final Map<List<Object>, Integer> arrivals = new HashMap<>();

  private final int labelsEnd;
  private final int textWidth;
  private final int width;

  SequenceDrawing(Sequence sequence) {
    this.sequence = sequence;
    this.rows = sequence.rows();
    int lanes = sequence.lanes();
    this.tracksInGutter = new int[lanes + 1];
    this.gutters = new int[lanes + 1];
    this.middles = new int[lanes];
    this.widths = new int[lanes];
    this.tops = new int[rows.size()];
    this.bottoms = new int[rows.size()];
    sequence.messages().forEach(this::addTrack);
    this.labelsEnd =
        MARGIN
            + (sequence.loop() > 0 ? LOOP : 0)
            + Line.width(rows.stream().map(row -> Line.faint(row.label())).toList());
    int free = PAGE - labelsEnd - MARGIN - TRACK * Arrays.stream(tracksInGutter).sum();
    this.textWidth =
        Math.max(
            NARROWEST_TEXT, Math.min(WIDEST_TEXT, free / lanes - BETWEEN_LANES - 2 * Canvas.SIDE));
    int x = labelsEnd - BETWEEN_LANES / 2;
    for (int lane = 0; lane <= lanes; lane++) {
      gutters[lane] = x + BETWEEN_LANES / 2;
      x += BETWEEN_LANES + TRACK * tracksInGutter[lane];
      if (lane < lanes) {
        widths[lane] = laneWidth(lane);
        middles[lane] = x + widths[lane] / 2;
        x += widths[lane];
      }
    }
    this.width = Math.max(NARROWEST_PICTURE, x - BETWEEN_LANES / 2 + MARGIN);
  }

  /** The first track on the side of its receiver that is free while the message waits. */
  private void addTrack(Message message) {
    int sender = message.from().lane();
    int receiver =
        message.to().stream()
            .mapToInt(receipt -> receipt.point().lane())
            .filter(lane -> lane != sender)
            .findFirst()
            .orElse(sender == 0 ? -1 : sender + 1);
    int gutter = receiver < sender ? sender : sender + 1;
    BitSet taken = new BitSet();
    for (int i = 0; i < tracks.size(); i++) {
      Message other = sequence.messages().get(i);
      if (tracks.get(i).gutter() == gutter
          && other.from().row() <= last(message).row()
          && message.from().row() <= last(other).row()) {
        taken.set(tracks.get(i).number());
      }
    }
    tracks.add(new Track(gutter, taken.nextClearBit(0)));
    tracksInGutter[gutter] = Math.max(tracksInGutter[gutter], taken.nextClearBit(0) + 1);
  }

  private static Point last(Message message) {
    return message.to().get(message.to().size() - 1).point();
  }

  private int laneWidth(int lane) {
    int widest = 0;
    for (Row row : rows) {
      for (Box box : row.boxes()) {
        widest = box.lane() == lane ? Math.max(widest, Line.width(lines(box))) : widest;
      }
    }
    return widest + 2 * Canvas.SIDE;
  }

  private List<Line> lines(Box box) {
    return Line.wrapped(box.lines(), textWidth);
  }

  private List<Line> label(Receipt receipt) {
    return Line.wrapped(List.of(Line.plain(receipt.text()).in(Ink.MESSAGE)), width * 2 / 3);
  }

  Picture picture() {
    int inner = width - 2 * MARGIN;
    List<Line> title = Line.wrapped(List.of(Line.bold(sequence.title())), inner);
    canvas.text(title, MARGIN, MARGIN);
    int y = MARGIN + title.size() * Line.HEIGHT + 2;
    for (int row = 0; row < rows.size(); row++) {
      y = place(row, y + BETWEEN_ROWS);
    }
    if (sequence.loop() > 0) {
      drawLoop();
    }
    drawLifelines();
    for (int i = 0; i < tracks.size(); i++) {
      drawArrows(i);
    }
    for (int i = 0; i < tracks.size(); i++) {
      drawLabels(i);
    }
    for (int row = 0; row < rows.size(); row++) {
      drawRow(row);
    }
    List<Line> ending = Line.wrapped(sequence.ending(), inner - 2 * Canvas.SIDE);
    Rectangle notice =
        new Rectangle(
            MARGIN, y + BETWEEN_ROWS + 2, inner, ending.size() * Line.HEIGHT + 2 * Canvas.TOP);
    canvas.notice(notice, ending.get(0).ink());
    canvas.text(ending, MARGIN + Canvas.SIDE, notice.top() + Canvas.TOP);
    y = notice.bottom() + BETWEEN_ROWS;
    y += canvas.legend(sequence.legend(), MARGIN, y, inner);
    return new Picture(width, y + MARGIN / 2, sequence.title(), canvas.marks());
  }

  /** Makes room for a row, under the messages that arrive in it, and gives where it ends. */
  private int place(int row, int from) {
    boolean followsLoop = sequence.loop() > 0 && row == rows.size() - 1;
    int y =
        from
            + (row > 0 && row == sequence.loop()
                ? Line.HEIGHT + BETWEEN_ROWS
                : followsLoop ? BETWEEN_ROWS : 0);
    for (int i = 0; i < tracks.size(); i++) {
      Message message = sequence.messages().get(i);
      for (Receipt receipt : message.to()) {
        Point point = receipt.point();
        if (point.row() == row) {
          y += label(receipt).size() * Line.HEIGHT;
          arrivals.put(List.of(i, point), y);
          y += BETWEEN_ROWS - 2;
        }
      }
    }
    tops[row] = y;
    bottoms[row] = y + Line.HEIGHT + 2 * Canvas.TOP;

    for (Box box : rows.get(row).boxes()) {
      Rectangle place =
          Rectangle.around(
              middles[box.lane()],
              y,
              widths[box.lane()],
              lines(box).size() * Line.HEIGHT + 2 * Canvas.TOP);
      places.put(new Point(row, box.lane()), place);
      bottoms[row] = Math.max(bottoms[row], place.bottom());
    }
    return bottoms[row];
  }

  private void drawLoop() {
    int top = bottoms[sequence.loop() - 1] + BETWEEN_ROWS;
    int bottom = bottoms[rows.size() - 2] + BETWEEN_ROWS;
    canvas.area(new Rectangle(MARGIN, top, width - 2 * MARGIN, bottom - top), Ink.BAND);
    canvas.text(List.of(Line.bold("loop").in(Ink.BAD)), MARGIN + Canvas.SIDE, top + Canvas.TOP);
    int x = MARGIN + Canvas.SIDE;
    int end = MARGIN + LOOP;
    int first = headline(sequence.loop());
    canvas.stroke(
        "M" + labelsEnd + " " + (bottom - 7) + "H" + x + "V" + first + "H" + end, Ink.BAD, false);
    canvas.arrowhead(end, first, 1, 0, Ink.BAD);
  }

  /** The y of the middle of a row's first line. */
  private int headline(int row) {
    return tops[row] + Canvas.TOP + Line.HEIGHT / 2;
  }

  private void drawLifelines() {
    for (int lane = 0; lane < middles.length; lane++) {
      for (int from = 0, to = 1; to < rows.size(); to++) {
        Colour colour = rows.get(from).colours().get(lane);
        if (to == rows.size() - 1 || !rows.get(to).colours().get(lane).equals(colour)) {
          int thickness = colour.equals(Colour.NEUTRAL) ? 2 : LIFELINE;
          canvas.bar(
              Rectangle.around(
                  middles[lane], headline(from), thickness, headline(to) - headline(from)),
              colour);
          from = to;
        }
      }
    }
  }

  private int trackOf(int message) {
    Track track = tracks.get(message);
    return gutters[track.gutter()] + TRACK * track.number() + TRACK / 2;
  }

  private int arrival(int message, Point point) {
    return requireNonNull(arrivals.get(List.of(message, point)));
  }

  private void drawArrows(int index) {
    Message message = sequence.messages().get(index);
    int track = trackOf(index);
    Rectangle box = places.get(message.from());
    int sender = middles[message.from().lane()];
    int y = box == null ? headline(message.from().row()) : box.bottom() - 7;
    int side = Integer.signum(track - sender);
    StringBuilder outline = new StringBuilder();
    outline
        .append('M')
        .append(sender)
        .append(' ')
        .append(y)
        .append('H')
        .append(track - side * CORNER);
    outline
        .append('q')
        .append(side * CORNER)
        .append(" 0 ")
        .append(side * CORNER)
        .append(' ')
        .append(CORNER);
    outline.append('V').append(arrival(index, last(message)) - CORNER);
    for (Receipt receipt : message.to()) {
      Point point = receipt.point();
      int direction = Integer.signum(middles[point.lane()] - track);
      int tip = middles[point.lane()] - direction * LIFELINE / 2;
      outline.append('M').append(track).append(' ').append(arrival(index, point) - CORNER);
      outline
          .append("q0 ")
          .append(CORNER)
          .append(' ')
          .append(direction * CORNER)
          .append(' ')
          .append(CORNER);
      outline.append('H').append(tip);
      canvas.arrowhead(tip, arrival(index, point), direction, 0, Ink.MESSAGE);
    }
    canvas.stroke(outline, Ink.MESSAGE, false);
  }

  /**
   * A label stands before its arrowhead, and past it rather than on the tracks that it comes from.
   */
  private void drawLabels(int index) {
    int gutter = tracks.get(index).gutter();
    for (Receipt receipt : sequence.messages().get(index).to()) {
      Point point = receipt.point();
      List<Line> label = label(receipt);
      int wide = Line.width(label) + 4;
      int lifeline = middles[point.lane()];
      int wanted =
          point.lane() >= gutter
              ? Math.max(gutters[gutter] + TRACK * tracksInGutter[gutter], lifeline - TRACK - wide)
              : Math.min(gutters[gutter] - wide, lifeline + TRACK);
      int left = Math.max(labelsEnd, Math.min(width - MARGIN - wide, wanted));
      int top = arrival(index, point) - label.size() * Line.HEIGHT - 3;
      boolean isInLoop = sequence.loop() > 0 && point.row() >= sequence.loop();
      canvas.area(
          new Rectangle(left, top + 1, wide, label.size() * Line.HEIGHT - 2),
          isInLoop ? Ink.BAND : Ink.PAPER);
      canvas.text(label, left + 2, top);
    }
  }

  private void drawRow(int index) {
    Row row = rows.get(index);
    Line label = Line.faint(row.label());
    canvas.text(List.of(label), labelsEnd - label.width(), tops[index] + Canvas.TOP);
    int y = headline(index);
    List<Box> causes = row.boxes().stream().filter(Box::isCause).toList();
    for (Box box : row.boxes()) {
      if (!box.isCause() && !causes.isEmpty()) {
        int direction = Integer.signum(box.lane() - causes.get(0).lane());
        Rectangle place = placeOf(index, box);
        int tip = direction > 0 ? place.left() : place.right();
        canvas.stroke("M" + middles[causes.get(0).lane()] + " " + y + "H" + tip, Ink.LINE, false);
        canvas.arrowhead(tip, y, direction, 0, Ink.LINE);
      }
    }
    for (Box box : row.boxes()) {
      Rectangle place = placeOf(index, box);
      canvas.box(place, box.colour());
      canvas.text(lines(box), place.left() + Canvas.SIDE, place.top() + Canvas.TOP);
    }
  }

  private Rectangle placeOf(int row, Box box) {
    return requireNonNull(places.get(new Point(row, box.lane())));
  }
}
