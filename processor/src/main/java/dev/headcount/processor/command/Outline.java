package dev.headcount.processor.command;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a Java source declares, from its words alone, so that a large project need not be parsed.
 *
 * @param classes the simple names of the top-level classes
 * @param models the simple names of the classes that have {@code @Protocol}
 * @param usesLanguage whether it may hold a model or a part of one; in doubt it does
 */
record Outline(
    String packageName, List<String> classes, List<String> models, boolean usesLanguage) {
  private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|\\\\u+(\\p{XDigit}{4})");

  /** Comments, text blocks, strings and characters. */
  private static final Pattern NO_CODE =
      Pattern.compile(
          "//[^\r\n]*+|(?s:/\\*.*?\\*/)|(?s:\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\")"
              + "|\"(?:[^\"\\\\\r\n]++|\\\\.)*+\"|'\\\\?.'");

  private static final String WORD = "\\p{javaJavaIdentifierPart}";
  private static final Pattern PACKAGE = Pattern.compile("\\bpackage\\s([^;]++);");
  private static final Pattern DECLARATION =
      Pattern.compile(
          "[{}]|@\\s*+(?:dev\\.headcount\\.)?Protocol\\b"
              + "|(?<![."
              + WORD
              + "])(?:class|interface|enum|record)\\s++("
              + WORD
              + "++)");
  private static final Pattern LANGUAGE =
      Pattern.compile("dev\\s*\\.\\s*headcount\\s*\\.\\s*[A-Z*]");
  private static final Pattern IMPORTED_PROTOCOL = Pattern.compile("\\.Protocol\\s*;");

  static Outline of(String source) {
    String code =
        NO_CODE.matcher(ESCAPE.matcher(source).replaceAll(Outline::unescape)).replaceAll(" ");
    List<String> classes = new ArrayList<>();
    List<String> models = new ArrayList<>();
    int depth = 0;
    boolean isModel = false;
    for (MatchResult word : DECLARATION.matcher(code).results().toList()) {
      if (word.group(1) != null) {
        if (depth == 0) {
          classes.add(word.group(1));
        }
        if (isModel) {
          models.add(word.group(1));
        }
        isModel = false;
      } else {
        switch (word.group()) {
          case "{" -> depth++;
          case "}" -> depth--;
          default -> isModel = true;
        }
      }
    }
    // A model that lacks its import must get javac's error. Another library's @Protocol must not.
    boolean usesLanguage =
        LANGUAGE.matcher(code).find()
            || (!models.isEmpty() && !IMPORTED_PROTOCOL.matcher(code).find());
    Matcher header = PACKAGE.matcher(code);
    return new Outline(
        header.find() ? header.group(1).replaceAll("\\s", "") : "",
        classes,
        usesLanguage ? models : List.of(),
        usesLanguage);
  }

  private static String unescape(MatchResult escape) {
    return Matcher.quoteReplacement(
        escape.group(1) == null
            ? escape.group()
            : Character.toString(Integer.parseInt(escape.group(1), 16)));
  }

  String qualified(String simpleName) {
    return packageName.isEmpty() ? simpleName : packageName + "." + simpleName;
  }
}
