package dev.headcount.internal.draw;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sequence diagram shows. Lanes and rows are known by their positions.
 *
 * @param rows the first and the last have a box in each lane
 * @param loop the first of the rows that repeat, up to the last but one; or 0 if none does
 * @param ending what stands under the lanes
 */
public record Sequence(
    String title,
    int lanes,
    List<Row> rows,
    List<Message> messages,
    int loop,
    List<Line> ending,
    List<Line> legend) {

  /**
   * What happens at one time.
   *
   * @param label what stands in the margin
   * @param colours that of each lane from here on
   */
  public record Row(String label, List<Box> boxes, List<Colour> colours) {}

  /**
   * Some text in a lane.
   *
   * @param isCause whether arrows lead from it to the boxes of its row that are none
   */
  public record Box(int lane, List<Line> lines, @Nullable Colour colour, boolean isCause) {}

  /** Something that leaves a lane in one row, and arrives once or more in later ones. */
  public record Message(Point from, List<Receipt> to) {}

  /** One arrival of a message, with the label of its arrow. */
  public record Receipt(String text, Point point) {}

  /** A lane at one time. */
  public record Point(int row, int lane) {}

  public Picture picture() {
    return new SequenceDrawing(this).picture();
  }
}
