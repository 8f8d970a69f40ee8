package dev.headcount.processor.differential;

import static java.util.stream.Collectors.joining;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A random model. The same seed gives the same source. */
final class RandomModel {
  private final Random random;
  private final String name;
  final boolean hasSecondRole;
  final boolean hasArray;
  final boolean hasAsserts;
  final boolean hasTurn;
  final boolean hasMissed;
  private final boolean hasSubclass;

  RandomModel(long seed) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.name = "Random" + Long.toUnsignedString(seed);
    this.hasSecondRole = random.nextInt(4) == 0;
    this.hasArray = random.nextInt(4) == 0;
    this.hasAsserts = random.nextInt(3) == 0;
    this.hasTurn = random.nextInt(hasAsserts ? 3 : 8) < 2;
    this.hasMissed = !hasSecondRole && !hasArray && random.nextInt(4) == 0;
    this.hasSubclass = !hasMissed && !hasSecondRole && !hasArray && random.nextInt(6) == 0;
  }

  private String oneOf(String... options) {
    return options[random.nextInt(options.length)];
  }

  private RandomCode code() {
    return new RandomCode(random, this);
  }

  /**
   * An invariant that is true whatever the transitions do, so that it is proved and then assumed.
   */
  private String truth() {
    String history =
        oneOf(
            "!initially(() -> #) || once(() -> #)",
            "!previously(() -> #) || once(() -> #)",
            "once(() -> #) || !#");
    return hasTurn
        ? "@Shared boolean turn = true; @Invariant boolean truth() { return "
            + oneOf(
                "turn != previously(() -> turn)",
                "!turn || previous(() -> turn ? 0 : 1) == 1 || !previously(() -> true)")
            + "; }"
        : oneOf(
            "",
            "@Invariant boolean truth() { return "
                + history.replace("#", "(" + code().condition() + ")")
                + "; }");
  }

  String source() {
    String array =
        """
        @Initial boolean startsSmall() { return nodes.none(p -> p.x > %s); }
        @Invariant boolean bounded() { return nodes.all(p -> p.x >= 0) && nodes.all(p -> p.x <= 2 && (%s)); }
        """
            .formatted(
                oneOf("0", "1", "t"),
                oneOf(
                    "true",
                    "p.a || p.x < 2",
                    "p.x <= nodes.count(q -> q != p) + 1",
                    "g || p.x != s",
                    "p.x < 2 || once(() -> g)"));
    return """
    abstract class $Base {
      static final int TWO = 2;
      enum Colour {
        RED(1), GREEN(TWO) { @Override int bonus() { return -super.bonus(); } }, BLUE(-2);
        final int weight;
        Colour(int weight) { this.weight = weight; }
        int bonus() { return weight + 1; }
        Colour next() { return values()[(ordinal() + 1) %% values().length]; }
      }
      abstract static class Coloured {
        @EnumArray Colour c = %s;
        void advance() { c = c.next(); }
      }
      @Shared int s = %s;
      @Parameter(min = %s) int t;
      int scaled(int n) { return n + 1; }
      @Safety abstract boolean first();
    }
    @Protocol class $ extends $Base {
      @Process %s class Node extends Coloured {
        @EnumArray boolean a = %s;
        %s
        boolean isReady() { return a && c != Colour.BLUE; }
        @Override void advance() { if (a) super.advance(); else a = true; }
      }
      final Group<Node> nodes = Group.of(%s);
      %s
      @Shared boolean g = %s;
      @Shared Colour h;
      $() { h = g ? Colour.RED : %s; }
      @Override int scaled(int n) { return n < 0 ? super.scaled(n) : 2 * n; }
      boolean someNode(Predicate<Node> test) { return nodes.any(p -> test.test(p)); }
      %s
      %s
      %s
      %s
      @Override boolean first() { return %s; }
      @%s boolean second() { return %s; }
      boolean was(boolean which) { return previously(() -> which ? g : h == Colour.BLUE); }
      %s
      %s
    }
    """
        .formatted(
            oneOf("Colour.RED", "choose(Colour.class)", "choose(Colour.GREEN, Colour.RED)"),
            oneOf("0", "-3", "chooseInt(-1, 1)"),
            oneOf("0", "1", "-1"),
            oneOf("static", ""),
            oneOf("false", "chooseBoolean()", "c == Colour.RED"),
            hasArray
                ? "@IntArray int x = " + oneOf("0", "chooseInt(0, 2)", "a ? 1 : 0") + ";"
                : hasMissed ? "@EnumArray boolean missed;" : "",
            oneOf("Node::new", "() -> new Node()"),
            hasSecondRole
                ? "@Process class Aux { @EnumArray boolean u = "
                    + oneOf("false", "chooseBoolean()", "g", "t > 0")
                    + "; } final Group<Aux> auxes = Group.of(Aux::new);"
                : "",
            oneOf("false", "chooseBoolean()"),
            oneOf("Colour.BLUE", "choose(Colour.class)"),
            random.nextInt(3) == 0
                ? "@Initial boolean restricted() { return "
                    + code().condition()
                    + " || "
                    + code().condition()
                    + "; }"
                : "",
            hasArray
                ? array
                : hasMissed
                    ? "@Reachable boolean misses() { return nodes.any(p -> p.missed); }"
                    : "",
            oneOf(
                "",
                "",
                "",
                "@Counter int ready() { return nodes.count(Node::isReady); }",
                "@Counter int reds() { return nodes.count(p -> p.c == Colour.RED); } @Counter int"
                    + " as() { return nodes.count(p -> p.a); }"),
            IntStream.rangeClosed(0, random.nextInt(3))
                .mapToObj(i -> code().transition("step" + i))
                .collect(joining()),
            code().property(),
            oneOf("Safety", "Safety", "Reachable", "Invariant"),
            code().property(),
            truth(),
            hasSubclass
                ? "@Process class Chief extends Node { @Override void advance() { a = !a; } } final"
                    + " Group<Chief> chiefs = Group.of(Chief::new);"
                : "")
        .replace("$", name);
  }
}
