package dev.headcount.internal.print;

import java.util.ArrayList;
import java.util.List;

/** Breaks an expression into lines at its loosest operators, and then after a lambda's arrow. */
final class LineBreaks {
  private static final int WIDTH = 96;
  private static final String STEP = "    ";
  private static final List<String> OPERATORS =
      List.of(" ? ", " || ", " && ", " == ", " != ", " <= ", " >= ", " < ", " > ", " + ", " - ");

  private LineBreaks() {}

  /** The first line follows a prefix, and the others are indented further than it is. */
  static String of(String prefix, String text) {
    return of(prefix, text, " ".repeat(prefix.length() - prefix.stripLeading().length()) + STEP);
  }

  private static String of(String prefix, String text, String deeper) {
    if (prefix.length() + text.length() <= WIDTH) {
      return prefix + text;
    }
    for (String operator : OPERATORS) {
      List<Integer> cuts = positions(text, operator, 0);
      if (!cuts.isEmpty()) {
        StringBuilder lines =
            new StringBuilder(of(prefix, text.substring(0, cuts.get(0)), deeper + STEP));
        for (int i = 0; i < cuts.size(); i++) {
          lines
              .append('\n')
              .append(
                  of(
                      deeper + operator.stripLeading(),
                      text.substring(
                          cuts.get(i) + operator.length(),
                          i + 1 < cuts.size() ? cuts.get(i + 1) : text.length())));
        }
        return lines.toString();
      }
    }
    if (text.startsWith("(") && end(text, 1) == text.length() - 1) {
      return of(prefix + "(", text.substring(1, text.length() - 1), deeper) + ")";
    }
    List<Integer> arrows = positions(text, " -> ", 1);
    if (arrows.isEmpty()) {
      return prefix + text;
    }
    int body = arrows.get(0) + " -> ".length();
    int end = end(text, body);
    return prefix
        + text.substring(0, body - 1)
        + "\n"
        + of(deeper, text.substring(body, end))
        + text.substring(end);
  }

  /** Where an operator stands inside so many parentheses. */
  private static List<Integer> positions(String text, String operator, int wanted) {
    List<Integer> positions = new ArrayList<>();
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      depth += change(text.charAt(i));
      if (depth == wanted && text.startsWith(operator, i)) {
        positions.add(i);
      }
    }
    return positions;
  }

  /** The parenthesis that closes around a position. */
  private static int end(String text, int from) {
    int end = from;
    for (int depth = change(text.charAt(end)); depth >= 0; depth += change(text.charAt(end))) {
      end++;
    }
    return end;
  }

  private static int change(char character) {
    return character == '(' ? 1 : character == ')' ? -1 : 0;
  }
}
