package dev.headcount.processor.differential;

import static dev.headcount.internal.logic.Logic.bool;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** Random transitions, of statements that put names in scope for their expressions. */
final class RandomCode extends RandomExpressions {
  private int roundsLeft = 2;

  RandomCode(Random random, RandomModel model) {
    super(random, model);
  }

  String transition(String name) {
    List<String> parameters = new ArrayList<>();
    for (int i = random.nextInt(3); i > 0; i--) {
      Member actor = new Member(fresh("p"), !model.hasSecondRole || random.nextBoolean());
      members.add(actor);
      parameters.add((actor.isNode() ? "Node " : "Aux ") + actor.name());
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
        + (notes ? receiver.name() + ".missed = true;" : write())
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
        !target.isNode()
            ? target.name() + ".u = " + bool(2) + ";"
            : oneOf(
                () -> target.name() + ".a " + word("= = |= &= ^=") + " " + bool(2) + ";",
                () -> target.name() + ".c = " + colour(2) + ";",
                () -> random.nextBoolean() ? target.name() + ".advance();" : null,
                () ->
                    model.hasArray
                        ? target.name() + ".x " + word("= = +=") + " " + integer(1) + ";"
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
                  + pick(nodes).name()
                  + " : "
                  + pick(nodes).name()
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
        (self.isNode() ? "nodes" : "auxes")
            + ".forEach("
            + self.name()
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
}
