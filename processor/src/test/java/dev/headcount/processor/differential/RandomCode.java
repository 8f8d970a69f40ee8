package dev.headcount.processor.differential;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Random statements and expressions from the whole language, for the fields that {@link
 * RandomModel} declares.
 */
final class RandomCode {
  private static final List<String> COLOURS = List.of("RED", "GREEN", "BLUE");

  /** A process in scope. */
  private record Member(String name, boolean isNode) {}

  private final Random random;
  private final RandomModel model;
  private final List<Member> members = new ArrayList<>();
  private final List<String> ints = new ArrayList<>();
  private final List<String> booleans = new ArrayList<>();
  private final List<String> colours = new ArrayList<>();
  private final List<String> mutable = new ArrayList<>();
  private Member self;
  private int names;
  private int queryDepth;
  private int loopDepth;
  private int choicesLeft;
  private int roundsLeft = 2;
  private boolean mayQuery = true;
  private boolean inProperty;

  RandomCode(Random random, RandomModel model) {
    this.random = random;
    this.model = model;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  @SafeVarargs
  private String oneOf(Supplier<String>... options) {
    while (true) {
      String text = options[random.nextInt(options.length)].get();
      if (text != null) {
        return text;
      }
    }
  }

  private String word(String words) {
    return pick(List.of(words.split(" ", -1)));
  }

  private String fresh(String stem) {
    return stem + names++;
  }

  String transition(String name) {
    List<String> parameters = new ArrayList<>();
    for (int i = random.nextInt(3); i > 0; i--) {
      Member actor = new Member(fresh("p"), !model.hasSecondRole || random.nextBoolean());
      members.add(actor);
      parameters.add((actor.isNode ? "Node " : "Aux ") + actor.name);
    }
    if (random.nextInt(4) == 0) {
      booleans.add("flag");
      parameters.add("boolean flag");
    }
    if (random.nextInt(5) == 0) {
      colours.add("colour");
      parameters.add("Colour colour");
    }
    choicesLeft = 2;
    return "@Transition void "
        + name
        + "("
        + String.join(", ", parameters)
        + ") {\n"
        + (model.hasTurn ? "turn = !turn;\n" : "")
        + (model.hasMissed || random.nextInt(3) == 0 ? Objects.toString(receipt(), "") : "")
        + statements(2, 4)
        + (members.isEmpty() && roundsLeft == 2 ? round() : "")
        + "}\n";
  }

  String property() {
    inProperty = true;
    return bool(3);
  }

  String condition() {
    return bool(1);
  }

  private String statements(int depth, int most) {
    List<List<String>> scopes = List.of(ints, booleans, colours, mutable);
    List<Integer> sizes = scopes.stream().map(List::size).toList();
    int memberCount = members.size();
    String text =
        IntStream.rangeClosed(0, random.nextInt(most))
            .mapToObj(i -> statement(depth) + "\n")
            .collect(joining());
    IntStream.range(0, scopes.size())
        .forEach(i -> scopes.get(i).subList(sizes.get(i), scopes.get(i).size()).clear());
    members.subList(memberCount, members.size()).clear();
    return text;
  }

  private String block(int depth) {
    return "{\n" + statements(depth - 1, 2) + "}";
  }

  private String statement(int depth) {
    return oneOf(
        this::write,
        this::write,
        this::write,
        this::declaration,
        this::declaration,
        () -> random.nextInt(2) == 0 ? "assume(" + bool(1) + " || " + bool(1) + ");" : null,
        () ->
            model.hasAsserts && random.nextInt(2) == 0
                ? "assert " + bool(1) + " || " + bool(1) + ";"
                : null,
        () ->
            depth > 0
                ? "if ("
                    + bool(2)
                    + ") "
                    + block(depth)
                    + (random.nextBoolean() ? " else " + block(depth) : "")
                : null,
        () -> depth > 0 ? selection(depth) : null,
        () -> depth > 0 && loopDepth == 0 && random.nextBoolean() ? loop(depth) : null,
        () ->
            random.nextInt(3) == 0
                ? "if ("
                    + bool(1)
                    + ") "
                    + (loopDepth > 0 ? word("break; continue; return;") : "return;")
                : null,
        this::retries,
        this::receipt,
        this::round,
        this::round);
  }

  /** As in threshold protocols: a process hears some of the messages that there are. */
  private String receipt() {
    if (!mayQuery || choicesLeft == 0 || loopDepth > 0) {
      return null;
    }
    choicesLeft--;
    String name = fresh("heard");
    String senders = oneOf(() -> "nodes.count(Node::isReady)", () -> query("count"));
    Member receiver = self != null ? self : members.isEmpty() ? null : pick(members);
    // Nothing else sets this field, so its local states are reached in this way alone.
    boolean notes = model.hasMissed && receiver != null;
    return "{ int "
        + name
        + " = chooseInt(0, "
        + senders
        + "); if ("
        + name
        + word("< < != >=")
        + senders
        + ") "
        + (notes ? receiver.name + ".missed = true;" : write())
        + " }";
  }

  /** A loop that a choice may end. */
  private String retries() {
    if (choicesLeft == 0 || loopDepth > 0 || self != null || random.nextBoolean()) {
      return null;
    }
    choicesLeft--;
    String name = fresh("coin");
    String index = fresh("i");
    loopDepth++;
    String body = write();
    loopDepth--;
    return "{ boolean "
        + name
        + " = chooseBoolean(); for (int "
        + index
        + " = 0; "
        + index
        + " < 2 && "
        + name
        + "; "
        + index
        + "++) "
        + body
        + " }";
  }

  private String write() {
    List<Member> writable = self != null ? List.of(self) : members;
    if (self == null && (writable.isEmpty() || random.nextInt(3) == 0)) {
      return oneOf(
          () -> "s " + word("= += -=") + " " + integer(2) + ";",
          () -> word("s++; s--; --s; s*=2; s/=2; s%=3;"),
          () -> "g " + word("= |= &= ^=") + " " + bool(2) + ";",
          () -> "h = " + colour(1) + ";");
    }
    Member target = pick(writable);
    String text =
        !target.isNode
            ? target.name + ".u = " + bool(2) + ";"
            : oneOf(
                () -> target.name + ".a " + word("= = |= &= ^=") + " " + bool(2) + ";",
                () -> target.name + ".c = " + colour(2) + ";",
                () -> random.nextBoolean() ? target.name + ".advance();" : null,
                () ->
                    model.hasArray
                        ? target.name + ".x " + word("= = +=") + " " + integer(1) + ";"
                        : null);
    mayQuery &= self == null;
    return text;
  }

  private String declaration() {
    String name = fresh("v");
    return oneOf(
        () -> declare(word("int var") + " " + name + " = " + integer(2) + ";", ints, name),
        () -> declare("boolean " + name + " = " + bool(2) + ";", booleans, name),
        () -> declare("Colour " + name + " = " + colour(1) + ";", colours, name),
        () -> declare("int " + name + " = " + integer(1) + ";", mutable, name),
        () -> {
          List<Member> nodes = members.stream().filter(Member::isNode).toList();
          if (nodes.size() < 2) {
            return null;
          }
          String text =
              "Node "
                  + name
                  + " = "
                  + bool(1)
                  + " ? "
                  + pick(nodes).name
                  + " : "
                  + pick(nodes).name
                  + ";";
          members.add(new Member(name, true));
          return text;
        });
  }

  private static String declare(String text, List<String> scope, String name) {
    scope.add(name);
    return text;
  }

  private String selection(int depth) {
    boolean onColour = random.nextBoolean();
    String subject = onColour ? colour(1) : integer(1);
    List<String> labels =
        new ArrayList<>(
            onColour
                ? List.of("case RED", "case GREEN, BLUE")
                : List.of("case 0", "case 1, -1", "case TWO"));
    labels.set(random.nextInt(labels.size()), "default");
    if (random.nextInt(3) == 0) {
      labels.remove("default");
    }
    boolean arrows = random.nextBoolean();
    return "switch ("
        + subject
        + ") {\n"
        + labels.stream()
            .map(
                label ->
                    label
                        + (arrows
                            ? " -> " + block(depth)
                            : ": " + block(depth) + (random.nextBoolean() ? " break;" : "")))
            .collect(joining("\n"))
        + "}";
  }

  private String loop(int depth) {
    String name = fresh("i");
    boolean outerMayQuery = mayQuery;
    mayQuery &= self == null;
    loopDepth++;
    boolean overValues = random.nextBoolean();
    List<String> scope = overValues ? colours : mutable;
    // The counter is not in scope for the body, which could change it; a copy is.
    scope.add(overValues ? name : name + "copy");
    String text =
        overValues
            ? "for (Colour " + name + " : Colour.values()) " + block(depth)
            : "for (int "
                + name
                + " = 0; "
                + name
                + " < 2; "
                + name
                + "++) { int "
                + name
                + "copy = "
                + name
                + "; "
                + block(depth)
                + "}";
    scope.remove(scope.size() - 1);
    loopDepth--;
    mayQuery = outerMayQuery && self == null;
    return text;
  }

  private String round() {
    if (self != null || roundsLeft == 0 || loopDepth > 0) {
      return null;
    }
    roundsLeft--;
    self = new Member(fresh("each"), !model.hasSecondRole || random.nextInt(3) > 0);
    members.add(self);
    List<String> hidden = List.copyOf(mutable);
    mutable.clear();
    String text =
        (self.isNode ? "nodes" : "auxes")
            + ".forEach("
            + self.name
            + " -> {\n"
            + statements(2, 3)
            + write()
            + "\n});";
    mutable.addAll(hidden);
    members.remove(self);
    self = null;
    mayQuery = true;
    return text;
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

  private String query(String methods) {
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

  private String integer(int depth) {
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

  private String bool(int depth) {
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

  private String colour(int depth) {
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
