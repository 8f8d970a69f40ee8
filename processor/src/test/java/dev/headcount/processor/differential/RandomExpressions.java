package dev.headcount.processor.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Random expressions on what is in scope, and on the fields that {@link RandomModel} declares. */
class RandomExpressions {
  private static final List<String> COLOURS = List.of("RED", "GREEN", "BLUE");

  /** A process in scope. */
  record Member(String name, boolean isNode) {}

  final Random random;
  final RandomModel model;
  final List<Member> members = new ArrayList<>();
  final List<String> ints = new ArrayList<>();
  final List<String> booleans = new ArrayList<>();
  final List<String> colours = new ArrayList<>();
  final List<String> mutable = new ArrayList<>();
  Member self;
  private int names;
  private int queryDepth;
  int loopDepth;
  int choicesLeft;
  boolean mayQuery = true;
  private boolean inProperty;

  RandomExpressions(Random random, RandomModel model) {
    this.random = random;
    this.model = model;
  }

  <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  @SafeVarargs
  final String oneOf(Supplier<String>... options) {
    while (true) {
      String text = options[random.nextInt(options.length)].get();
      if (text != null) {
        return text;
      }
    }
  }

  String word(String words) {
    return pick(List.of(words.split(" ", -1)));
  }

  String fresh(String stem) {
    return stem + names++;
  }

  String property() {
    inProperty = true;
    return bool(3);
  }

  String condition() {
    return bool(1);
  }

  private String choice(Supplier<String> text) {
    if (choicesLeft == 0 || queryDepth > 0 || loopDepth > 0) {
      return null;
    }
    choicesLeft--;
    return text.get();
  }

  private String field(boolean ofNode, String name) {
    List<Member> fitting = members.stream().filter(member -> member.isNode == ofNode).toList();
    return fitting.isEmpty()
        ? null
        : (random.nextBoolean() ? fitting.get(fitting.size() - 1) : pick(fitting)).name
            + "."
            + name;
  }

  private String local(List<String> scope) {
    return scope.isEmpty() ? null : pick(scope);
  }

  String query(String methods) {
    if (!mayQuery || queryDepth == 2) {
      return null;
    }
    Member bound = new Member(fresh("q"), !model.hasSecondRole || random.nextInt(3) > 0);
    List<String> hidden = List.copyOf(mutable);
    mutable.clear();
    members.add(bound);
    queryDepth++;
    String test =
        bound.isNode && random.nextInt(6) == 0
            ? "Node::isReady"
            : bound.name
                + " -> "
                + oneOf(() -> field(bound.isNode, bound.isNode ? "a" : "u"), this::identity)
                + word("&& || != ==")
                + "("
                + bool(1)
                + ")";
    queryDepth--;
    members.remove(bound);
    mutable.addAll(hidden);
    String method = word(methods);
    return bound.isNode && method.equals("any") && random.nextBoolean()
        ? "someNode(" + test + ")"
        : (bound.isNode ? "nodes." : "auxes.") + method + "(" + test + ")";
  }

  private String identity() {
    Member one = members.isEmpty() ? null : members.get(members.size() - 1);
    List<Member> others =
        members.stream().filter(other -> other != one && other.isNode == one.isNode).toList();
    return others.isEmpty() ? null : "(" + one.name + word("== !=") + pick(others).name + ")";
  }

  private String history(String operators, Supplier<String> body) {
    if (!inProperty) {
      return null;
    }
    List<Member> hidden = List.copyOf(members);
    members.clear();
    String text = word(operators) + "(() -> " + body.get() + ")";
    members.addAll(hidden);
    return text;
  }

  String integer(int depth) {
    if (depth == 0) {
      return oneOf(
          () -> word("0 1 2 (-1) (-3) TWO"),
          () -> word("s s t nodes.size()"),
          () -> local(ints),
          () -> local(mutable),
          () -> model.hasArray && queryDepth == 0 ? field(true, "x") : null,
          () -> random.nextBoolean() ? query("count") : null);
    }
    Supplier<String> part = () -> integer(depth - 1);
    return oneOf(
        part,
        part,
        () -> "(" + part.get() + word("+ -") + part.get() + ")",
        () -> "(" + word("2 -3 TWO") + " * " + part.get() + ")",
        () -> "(" + part.get() + word("/ %") + word("2 3 -2") + ")",
        () -> "Math." + word("floorDiv floorMod") + "(" + part.get() + ", " + word("2 3 -2") + ")",
        () -> "Math." + word("min max") + "(" + part.get() + ", " + part.get() + ")",
        () -> "(" + word("Math.abs scaled - ~") + "(" + part.get() + "))",
        () -> "(" + bool(depth - 1) + " ? " + part.get() + " : " + part.get() + ")",
        () -> colour(0) + word(".ordinal() .weight .compareTo(h) .bonus()"),
        () -> query("count"),
        () ->
            choice(
                () ->
                    "chooseInt("
                        + word("0 -1 Math.max(s,-1)")
                        + ", Math.min("
                        + part.get()
                        + " + 1, 2))"),
        () -> choice(() -> "(int) choose(" + part.get() + ", 1)"),
        () ->
            mutable.isEmpty() ? null : "(" + word("#++ --# #+=2").replace("#", pick(mutable)) + ")",
        () -> history("previous", part),
        () ->
            random.nextBoolean()
                ? "(switch ("
                    + colour(0)
                    + ") { case RED -> "
                    + part.get()
                    + "; case GREEN -> { if ("
                    + bool(0)
                    + ") yield 4; yield 0; } default -> 1; })"
                : null);
  }

  String bool(int depth) {
    if (depth == 0) {
      return oneOf(
          () -> "g",
          () -> local(booleans),
          () -> field(true, word("a a isReady()")),
          () -> field(false, "u"),
          this::identity,
          () -> "(" + colour(0) + word("== !=") + colour(0) + ")",
          () -> "(" + integer(0) + word("< <= == != > >=") + integer(0) + ")");
    }
    Supplier<String> part = () -> bool(depth - 1);
    return oneOf(
        part,
        () -> "!" + part.get(),
        () -> "(" + part.get() + word("&& || && || & | ^ ==") + part.get() + ")",
        () -> "(" + integer(depth) + word("< <= == != > >=") + integer(depth - 1) + ")",
        () -> query("all any none"),
        () -> choice(() -> "chooseBoolean()"),
        () -> history("initially once previously", part),
        () -> inProperty ? "(was(true)" + word("== != || &&") + "was(false))" : null,
        () -> random.nextBoolean() ? colour(0) + ".equals(" + colour(0) + ")" : null);
  }

  String colour(int depth) {
    if (depth == 0) {
      return oneOf(
          () -> "Colour." + pick(COLOURS),
          () -> "h",
          () -> local(colours),
          () -> field(true, "c"),
          () -> field(true, "c"));
    }
    return oneOf(
        () -> colour(0),
        () -> colour(0) + ".next()",
        () -> "(" + bool(depth - 1) + " ? " + colour(depth - 1) + " : " + colour(0) + ")",
        () -> choice(() -> "choose(Colour.class)"),
        () -> choice(() -> "choose(" + colour(0) + ", " + colour(0) + ")"));
  }
}
