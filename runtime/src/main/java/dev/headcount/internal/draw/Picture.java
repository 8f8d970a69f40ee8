package dev.headcount.internal.draw;

import java.util.List;
import java.util.Locale;

/** A drawing in SVG, with its size in pixels. It has no ids, so a page can hold any number. */
public record Picture(int width, int height, String title, Html marks) {
  /** For a page, which is light. */
  public Html inline() {
    return svg("", marks);
  }

  /**
   * A file of its own. It brings its background, so it reads well even where the reader's theme
   * does not reach into an image.
   */
  public String file() {
    StringBuilder dark = new StringBuilder("@media (prefers-color-scheme:dark){");
    for (Ink ink : Ink.values()) {
      for (String paint : List.of("fill", "stroke")) {
        dark.append("[" + paint + "='" + ink.light + "']{" + paint + ":" + ink.dark + "}");
      }
    }
    Canvas paper = new Canvas();
    paper.area(new Rectangle(0, 0, width, height), Ink.PAPER);
    Html style = Html.element("style", dark.append('}'));
    return svg(" xmlns=\"http://www.w3.org/2000/svg\"", Html.all(style, paper.marks(), marks))
            .markup()
        + "\n";
  }

  private Html svg(String namespace, Html content) {
    return Html.element(
        String.format(
            Locale.ROOT,
            "svg%s role=\"img\" aria-label=\"%s\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %3$d"
                + " %4$d\" font-family=\"ui-monospace,SFMono-Regular,Menlo,Consolas,'Liberation"
                + " Mono',monospace\" font-size=\"12\"",
            namespace,
            Html.text(title).markup(),
            width,
            height),
        content);
  }
}
