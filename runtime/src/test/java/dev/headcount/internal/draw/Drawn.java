package dev.headcount.internal.draw;

import static com.google.common.truth.Truth.assertWithMessage;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** A picture's file, read back as shapes. */
final class Drawn {
  /** The widest of the usual monospaced fonts, at 12 pixels. */
  private static final double COLUMN = 7.23;

  private final Picture picture;
  private final Document document;

  Drawn(Picture picture) {
    this.picture = picture;
    try {
      this.document =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(picture.file())));
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new AssertionError(picture.file(), e);
    }
  }

  private Stream<Element> all(String tag) {
    NodeList nodes = document.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i));
  }

  private static int number(Element element, String attribute) {
    return Integer.parseInt(element.getAttribute(attribute));
  }

  List<String> texts() {
    return all("text").map(Element::getTextContent).toList();
  }

  /** The boxes that have a colour. */
  List<Rectangle2D> boxes() {
    return all("rect")
        .filter(box -> box.hasAttribute("fill-opacity"))
        .<Rectangle2D>map(
            box ->
                new Rectangle2D.Double(
                    number(box, "x"),
                    number(box, "y"),
                    number(box, "width"),
                    number(box, "height")))
        .toList();
  }

  List<Rectangle2D> textBounds() {
    return all("text")
        .<Rectangle2D>map(
            text -> {
              double width = COLUMN * text.getTextContent().length();
              double left = number(text, "x") - (text.hasAttribute("text-anchor") ? width / 2 : 0);
              return new Rectangle2D.Double(left, number(text, "y") - 10, width, 12);
            })
        .toList();
  }

  /** The lines of a graph, in short straight pieces. */
  List<Line2D> segments() {
    List<Line2D> segments = new ArrayList<>();
    for (Element line : all("path").filter(path -> path.hasAttribute("stroke")).toList()) {
      double[] from = new double[6];
      for (PathIterator points = outline(line.getAttribute("d")).getPathIterator(null, 0.2);
          !points.isDone();
          points.next()) {
        double[] to = new double[6];
        if (points.currentSegment(to) == PathIterator.SEG_LINETO) {
          segments.add(new Line2D.Double(from[0], from[1], to[0], to[1]));
        }
        from = to;
      }
    }
    return segments;
  }

  private static Path2D outline(String commands) {
    Path2D path = new Path2D.Double();
    for (String command : Pattern.compile("(?=[A-Za-z])").split(commands, 0)) {
      double[] n =
          Arrays.stream(command.substring(1).split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      double x = path.getCurrentPoint() == null ? 0 : path.getCurrentPoint().getX();
      double y = path.getCurrentPoint() == null ? 0 : path.getCurrentPoint().getY();
      switch (command.charAt(0)) {
        case 'M' -> path.moveTo(n[0], n[1]);
        case 'V' -> path.lineTo(x, n[0]);
        case 'H' -> path.lineTo(n[0], y);
        case 'C' -> path.curveTo(n[0], n[1], n[2], n[3], n[4], n[5]);
        case 'q' -> path.quadTo(x + n[0], y + n[1], x + n[2], y + n[3]);
        default -> throw new AssertionError(command);
      }
    }
    return path;
  }

  static Rectangle2D shrunk(Rectangle2D box) {
    return new Rectangle2D.Double(
        box.getX() + 1, box.getY() + 1, box.getWidth() - 2, box.getHeight() - 2);
  }

  /** No text is cut off or on top of another, and none is half in a box. */
  void assertLegible() {
    List<Rectangle2D> texts = textBounds();
    List<Rectangle2D> boxes = boxes();
    Rectangle2D whole = new Rectangle2D.Double(0, 0, picture.width(), picture.height());
    for (int i = 0; i < texts.size(); i++) {
      Rectangle2D text = shrunk(texts.get(i));
      boolean isLegible =
          whole.contains(text)
              && texts.subList(0, i).stream().noneMatch(text::intersects)
              && boxes.stream().allMatch(box -> box.contains(text) || !box.intersects(text));
      if (!isLegible) {
        assertWithMessage("%s in %s", texts().get(i), picture.file()).fail();
      }
    }
  }
}
