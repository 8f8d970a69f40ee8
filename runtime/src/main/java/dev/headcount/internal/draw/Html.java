package dev.headcount.internal.draw;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Markup. Text becomes markup only through {@link #text}, which escapes it. */
public record Html(String markup) {
  public static final Html NONE = new Html("");

  public static Html text(Object text) {
    return new Html(
        text.toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;"));
  }

  /**
   * An element. The tag may carry attributes, whose values must be numbers, constants or escaped.
   * Content that is not {@code Html} is text.
   */
  public static Html element(String tag, Object... content) {
    return new Html("<" + tag + ">" + all(content).markup + "</" + tag.split(" ", 2)[0] + ">");
  }

  public static Html all(Object... parts) {
    return of(Arrays.stream(parts));
  }

  public static Html of(Stream<?> parts) {
    return new Html(
        parts
            .map(part -> (part instanceof Html html ? html : text(part)).markup)
            .collect(joining()));
  }

  public static Html link(String target, String label) {
    return element("a href=\"" + text(target).markup + "\"", label);
  }

  /** A table whose cells are texts or markup. */
  public static Html table(List<String> header, Stream<? extends List<?>> rows) {
    return element("table", row("th", header), of(rows.map(cells -> row("td", cells))));
  }

  private static Html row(String tag, List<?> cells) {
    return element("tr", of(cells.stream().map(cell -> element(tag, cell))));
  }
}
