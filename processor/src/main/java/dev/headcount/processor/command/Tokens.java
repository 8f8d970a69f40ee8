package dev.headcount.processor.command;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits any text as Java: into words and single signs, without comments and quoted text. */
final class Tokens {
  private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|\\\\u+(\\p{XDigit}{4})");

  private Tokens() {}

  /** A comment or a quote that never ends hides nothing. */
  static List<String> of(String source) {
    String text =
        source.contains("\\u") ? ESCAPE.matcher(source).replaceAll(Tokens::unescape) : source;
    List<String> tokens = new ArrayList<>();
    int at = 0;
    while (at < text.length()) {
      char first = text.charAt(at);
      int end = at + 1;
      if (first == '/' && text.startsWith("//", at)) {
        while (end < text.length() && !isLineEnd(text.charAt(end))) {
          end++;
        }
      } else if (first == '/' && text.startsWith("/*", at)) {
        end = Math.max(end, text.indexOf("*/", at + 2) + 2);
      } else if (first == '"' || first == '\'') {
        end =
            endOfQuote(text, at, text.startsWith("\"\"\"", at) ? "\"\"\"" : String.valueOf(first));
      } else if (!Character.isWhitespace(first)) {
        while (isOfWord(first) && end < text.length() && isOfWord(text.charAt(end))) {
          end++;
        }
        tokens.add(text.substring(at, end));
      }
      at = end;
    }
    return tokens;
  }

  private static String unescape(MatchResult escape) {
    return Matcher.quoteReplacement(
        escape.group(1) == null
            ? escape.group()
            : Character.toString(Integer.parseInt(escape.group(1), 16)));
  }

  private static int endOfQuote(String text, int start, String quote) {
    int at = start + quote.length();
    while (at < text.length() && (quote.length() > 1 || !isLineEnd(text.charAt(at)))) {
      if (text.startsWith(quote, at)) {
        return at + quote.length();
      }
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return start + 1;
  }

  private static boolean isLineEnd(char character) {
    return character == '\n' || character == '\r';
  }

  private static boolean isOfWord(char character) {
    return Character.isJavaIdentifierPart(character) || Character.isSurrogate(character);
  }
}
