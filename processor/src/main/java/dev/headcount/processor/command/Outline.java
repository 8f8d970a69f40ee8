package dev.headcount.processor.command;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/**
 * What a Java source declares, from its tokens alone, so that a large project need not be parsed.
 *
 * @param classes the simple names of the top-level classes
 * @param models the simple names of the classes that have {@code @Protocol}
 * @param usesLanguage whether it may hold a model or a part of one; in doubt it does
 */
record Outline(
    String packageName,
    List<String> classes,
    List<String> models,
    boolean usesLanguage,
    boolean usesLombok) {
  static Outline of(String source) {
    List<String> tokens = Tokens.of(source);
    String packageName = "";
    List<String> classes = new ArrayList<>();
    List<String> models = new ArrayList<>();
    boolean namesLanguage = false;
    boolean importsProtocol = false;
    boolean usesLombok = false;
    boolean isModel = false;
    int depth = 0;
    for (int i = 0; i + 2 < tokens.size(); i++) {
      String before = i == 0 ? "" : tokens.get(i - 1);
      String next = tokens.get(i + 1);
      switch (tokens.get(i)) {
        case "{" -> depth++;
        case "}" -> depth--;
        case "package" ->
            packageName =
                tokens.stream()
                    .skip(i + 1L)
                    .takeWhile(token -> !token.equals(";"))
                    .collect(joining());
        case "class", "interface", "enum", "record" -> {
          if (!before.equals(".") && Character.isJavaIdentifierStart(next.codePointAt(0))) {
            if (depth == 0) {
              classes.add(next);
            }
            if (isModel) {
              models.add(next);
            }
            isModel = false;
          }
        }
        case "Protocol" -> {
          isModel |= before.equals("@") || follows(tokens, i, "@", "dev", ".", "headcount", ".");
          importsProtocol |= before.equals(".") && next.equals(";");
        }
        case "headcount" ->
            namesLanguage |=
                follows(tokens, i + 2, "dev", ".", "headcount", ".")
                    && tokens.get(i + 2).matches("[A-Z*].*");
        case "lombok" -> usesLombok |= !before.equals(".") && next.equals(".");
        default -> {}
      }
    }
    // A model that lacks its import must get javac's error. Another library's @Protocol must not.
    boolean usesLanguage = namesLanguage || ((isModel || !models.isEmpty()) && !importsProtocol);
    return new Outline(
        packageName, classes, usesLanguage ? models : List.of(), usesLanguage, usesLombok);
  }

  private static boolean follows(List<String> tokens, int at, String... before) {
    return at >= before.length && tokens.subList(at - before.length, at).equals(List.of(before));
  }

  String qualified(String simpleName) {
    return packageName.isEmpty() ? simpleName : packageName + "." + simpleName;
  }
}
