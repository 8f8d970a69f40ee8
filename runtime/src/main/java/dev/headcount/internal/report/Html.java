package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** Markup. Text becomes markup only through {@link #text}, which escapes it. */
record Html(String markup) {
  static Html text(Object text) {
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
  static Html element(String tag, Object... content) {
    return new Html(
        "<" + tag + ">" + of(Arrays.stream(content)).markup + "</" + tag.split(" ", 2)[0] + ">");
  }

  static Html of(Stream<?> parts) {
    return new Html(
        parts
            .map(part -> (part instanceof Html html ? html : text(part)).markup)
            .collect(joining()));
  }

  static Html link(String target, String label) {
    return element("a href=\"" + text(target).markup + "\"", label);
  }

  /** A tag with numbers in it, spelled the same in every locale. */
  static String tag(String format, Object... numbers) {
    return String.format(Locale.ROOT, format, numbers);
  }
}
