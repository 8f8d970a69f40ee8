package dev.headcount.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The top-level commands of an SMT-LIB script. Z3's parser gives only the assertions, and passes
 * over queries and commands that it does not know. So a script is taken only if it asks just
 * whether all its assertions hold together.
 */
final class ScriptOutline {
  private static final Set<String> STATEMENTS =
      Set.of("set-info", "declare-sort", "declare-const", "declare-fun", "define-fun", "assert");

  private ScriptOutline() {}

  /**
   * The logic that a script sets in its first command.
   *
   * @throws IllegalArgumentException unless it is statements, one {@code (check-sat)}, and at most
   *     an {@code (exit)}
   */
  static Optional<String> logicOfSingleQuery(String script) {
    List<List<String>> commands = commands(script);
    int query = commands.size() - (commands.indexOf(List.of("exit")) < 0 ? 1 : 2);
    if (query < 0 || !commands.get(query).equals(List.of("check-sat"))) {
      throw refusal("it does not end with (check-sat)");
    }
    List<String> first = commands.get(0);
    boolean setsLogic = first.size() == 2 && first.get(0).equals("set-logic");
    for (List<String> command : commands.subList(setsLogic ? 1 : 0, query)) {
      if (command.isEmpty() || !STATEMENTS.contains(command.get(0))) {
        throw refusal("the command " + command + " is unknown or out of place");
      }
    }
    return setsLogic ? Optional.of(first.get(1)) : Optional.empty();
  }

  /** The words of each command, with "(" for each list in it. */
  private static List<List<String>> commands(String script) {
    List<List<String>> commands = new ArrayList<>();
    int depth = 0;
    int at = 0;
    while (at < script.length()) {
      int start = at;
      char first = script.charAt(at);
      at = endOfToken(script, start);
      if (first == ';' || isSpace(first)) {
        continue;
      }
      if (depth == 0) {
        if (first != '(') {
          throw refusal("it has " + script.substring(start, at) + " outside a command");
        }
        commands.add(new ArrayList<>());
      } else if (depth == 1 && first != ')') {
        commands.get(commands.size() - 1).add(script.substring(start, at));
      }
      depth += first == '(' ? 1 : first == ')' ? -1 : 0;
    }
    if (depth != 0) {
      throw refusal("a parenthesis is not closed");
    }
    return commands;
  }

  private static int endOfToken(String script, int start) {
    if (script.charAt(start) == ';') {
      int end = script.indexOf('\n', start);
      return end < 0 ? script.length() : end;
    }
    int end = start;
    for (; end < script.length() && !isDelimiter(script.charAt(end)); end++) {
      // Quotes can hide a parenthesis, and Z3 has rules of its own for where they end.
      if (script.charAt(end) == '"' || script.charAt(end) == '|') {
        throw refusal("it has a string or a quoted symbol");
      }
    }
    return Math.max(end, start + 1);
  }

  private static boolean isDelimiter(char c) {
    return c == '(' || c == ')' || c == ';' || isSpace(c);
  }

  private static boolean isSpace(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
  }

  private static IllegalArgumentException refusal(String why) {
    return new IllegalArgumentException("The script is not a single query: " + why);
  }
}
