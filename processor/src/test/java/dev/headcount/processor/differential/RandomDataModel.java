package dev.headcount.processor.differential;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A random model with references, records, collections and exceptions. A few fields of each kind
 * keep it small.
 */
final class RandomDataModel {
  private static final List<String> SHARED =
      List.of(
          "Node ref",
          "Set<Node> crew = new HashSet<>()",
          "Set<Hue> hues = EnumSet.of(Hue.RED)",
          "Set<Vote> votes = new HashSet<>()",
          "Set<Mail> mail = new HashSet<>()",
          "Map<Node, Integer> score = new HashMap<>()",
          "Map<Hue, Node> owner = new EnumMap<>(Hue.class)",
          "Map<Integer, Hue> paint = new HashMap<>()",
          "int[] slots = {0, 1}",
          "Optional<Vote> best = Optional.empty()",
          "long clock",
          "Mail last");
  private static final List<String> LOCAL =
      List.of(
          "Node next",
          "int term",
          "Set<Node> peers = new HashSet<>()",
          "Set<Integer> seen = new HashSet<>()",
          "Hue hue = choose(Hue.RED, Hue.BLUE)",
          "boolean[] bits = new boolean[2]",
          "Optional<Hue> wish = Optional.empty()");

  /**
   * The ways to write each kind of code. {@code #kind} stands for more code, and {@code $1} for a
   * new variable whose kind a colon gives. A form that begins with ! may throw, and one that names
   * an absent field is not used.
   */
  private static final Map<String, List<String>> FORMS =
      Map.ofEntries(
          entry(
              "node",
              List.of(
                  "#who",
                  "#who",
                  "!Objects.requireNonNull(#maybe)",
                  "(#bool ? #node : #node)",
                  "!#vote.from()")),
          entry(
              "maybe",
              List.of(
                  "#node",
                  "ref",
                  "ref",
                  "#node.next",
                  "owner.get(#hue)",
                  "(#bool ? null : #maybe)",
                  "!ref.next",
                  "best.map(Vote::from).orElse(null)")),
          entry(
              "int",
              List.of(
                  "0",
                  "1",
                  "2",
                  "#node.term",
                  "!ref.term",
                  "(#int + 1)",
                  "(int) clock",
                  "!slots[#int]",
                  "slots[#hue.ordinal() % 2]",
                  "score.getOrDefault(#maybe, 0)",
                  "!(score.get(#node) + 0)",
                  "#nodes.size()",
                  "votes.size()",
                  "mail.size()",
                  "#node.seen.size()",
                  "paint.size()",
                  "nodes.count($1:who -> #bool)",
                  "nodes.stream().mapToInt($1:who -> #int).sum()",
                  "votes.stream().filter($1:myVote -> #bool).mapToInt(Vote::term).max().orElse(0)",
                  "#node.seen.stream().mapToInt($1:myInt -> #int).min().orElse(2)",
                  "#vote.term()",
                  "Math.min(#int, #int)",
                  "#myInt",
                  "(int) hues.stream().filter($1:myHue -> #bool).count()")),
          entry(
              "hue",
              List.of(
                  "Hue.RED",
                  "Hue.GREEN",
                  "Hue.BLUE",
                  "#node.hue",
                  "paint.getOrDefault(#int, Hue.RED)",
                  "#node.wish.orElse(#hue)",
                  "!#node.wish.get()",
                  "!Hue.values()[#int]",
                  "#myHue",
                  "#myHue")),
          entry("vote", List.of("new Vote(#node, #int)", "!best.get()", "#myVote", "#myVote")),
          entry(
              "mail",
              List.of(
                  "new Ask(#node)",
                  "new Ask(#maybe)",
                  "new Tell(#hue, #bool)",
                  "new Tell(#hue, true)",
                  "#myMail",
                  "#myMail")),
          entry(
              "nodes",
              List.of(
                  "crew",
                  "crew",
                  "#node.peers",
                  "#node.peers",
                  "nodes.filter($1:who -> #bool)",
                  "score.keySet()")),
          entry(
              "bool",
              List.of(
                  "(total > 0)",
                  "#node.ready",
                  "#node.ready",
                  "!ref.ready",
                  "(!#bool)",
                  "(#bool && #bool)",
                  "(#bool || #bool)",
                  "(#int < #int)",
                  "(#int == #int + 0)",
                  "(#maybe == #maybe)",
                  "(#maybe == null)",
                  "(#hue == #hue)",
                  "#nodes.contains(#maybe)",
                  "#nodes.containsAll(#nodes)",
                  "#nodes.isEmpty()",
                  "hues.contains(#hue)",
                  "votes.contains(#vote)",
                  "mail.contains(#mail)",
                  "#node.seen.contains(#int)",
                  "paint.containsKey(#int)",
                  "owner.containsValue(#maybe)",
                  "#node.bits[#hue.ordinal() / 2]",
                  "best.isPresent()",
                  "#vote.equals(#vote)",
                  "Objects.equals(last, #mail)",
                  "(last instanceof Ask)",
                  "((Object) #mail instanceof Tell $1:none && $1.isLast())",
                  "nodes.all($1:who -> #bool)",
                  "nodes.any($1:who -> #bool)",
                  "votes.stream().anyMatch($1:myVote -> #safe)",
                  "mail.stream().allMatch($1:myMail -> #safe)",
                  "#nodes.stream().noneMatch($1:who -> #safe)",
                  "List.of(#hue, #hue).contains(#hue)")),
          entry(
              "own",
              List.of(
                  "#me.ready = #bool;",
                  "#me.ready = #bool;",
                  "#me.next = #maybe;",
                  "#me.term = #int;",
                  "#me.term++;",
                  "#me.peers.add(#node);",
                  "#me.peers.addAll(#nodes);",
                  "#me.peers.retainAll(#nodes);",
                  "#me.peers.clear();",
                  "#me.seen.add(#int);",
                  "#me.seen.addAll(#node.seen);",
                  "#me.seen.remove(#int);",
                  "#me.hue = #hue;",
                  "#me.bits[#int] = #bool;",
                  "#me.wish = Optional.of(#hue);",
                  "assume(#bool);",
                  "#me.next = chooseFrom(nodes);")),
          entry(
              "step",
              List.of(
                  "#own",
                  "#own",
                  "#own",
                  "assume(#bool);",
                  "assert #bool;",
                  "if (#bool) { #step }",
                  "if (#bool) { #step } else { #step }",
                  "if (#bool) throw new IllegalStateException();",
                  "total = #bool ? 1 : 0;",
                  "nodes.forEach($1:self -> { #own });",
                  "ref = #maybe;",
                  "ref = #node;",
                  "ref.ready = #bool;",
                  "crew.add(#node);",
                  "crew.remove(#maybe);",
                  "crew.removeAll(nodes.filter($1:who -> #bool));",
                  "if (hues.add(#hue)) total = 1;",
                  "hues.removeIf($1:myHue -> $1 != Hue.BLUE);",
                  "votes.add(#vote);",
                  "votes.add(#vote);",
                  "votes.remove(#vote);",
                  "votes.removeIf($1:myVote -> $1.term() < total + 1);",
                  "mail.add(#mail);",
                  "mail.add(#mail);",
                  "mail.remove(#mail);",
                  "score.put(#node, #int);",
                  "score.merge(#node, 1, Integer::sum);",
                  "score.remove(#node);",
                  "owner.put(#hue, #maybe);",
                  "owner.putIfAbsent(#hue, #node);",
                  "paint.put(#int, #hue);",
                  "paint.clear();",
                  "paint.keySet().removeIf($1:myInt -> $1 < total);",
                  "paint.values().removeIf($1:myHue -> $1 != Hue.BLUE);",
                  "score.keySet().removeIf($1:who -> $1.ready);",
                  "Arrays.fill(slots, #int);",
                  "Arrays.fill(slots, #int, 2, 1);",
                  "slots[#int] = #int;",
                  "best = Optional.of(#vote);",
                  "clock += #int;",
                  "last = #mail;",
                  "{ Node $1:who = chooseFrom(nodes); #step }",
                  "{ Node $1:who = chooseFrom(crew); #step }",
                  "{ Vote $1:myVote = chooseFrom(votes); #step }",
                  "{ Mail $1:myMail = chooseFrom(mail); #step }",
                  "{ int $1:myInt = chooseInt(0, 2); #step }")));

  private static final Pattern HOLE = Pattern.compile("#(\\w+)|\\$1(?::(\\w+))?");

  /** The variables of each kind that are in scope, and whether the code must not throw. */
  private record Scope(Map<String, List<String>> variables, boolean isSafe) {
    Scope with(String kind, String name) {
      Map<String, List<String>> more = new HashMap<>(variables);
      for (String each : kind.equals("self") ? List.of("self", "who") : List.of(kind)) {
        more.put(each, Stream.concat(of(each).stream(), Stream.of(name)).toList());
      }
      return new Scope(more, isSafe);
    }

    List<String> of(String kind) {
      return variables.getOrDefault(kind, List.of());
    }
  }

  private final Random random;
  private final List<String> shared;
  private final List<String> local;
  private final Pattern absent;
  private int variables;

  RandomDataModel(long seed) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.shared = some(SHARED, 1 + random.nextInt(3));
    this.local = some(LOCAL, random.nextInt(3));
    this.absent =
        Pattern.compile(
            Stream.concat(SHARED.stream(), LOCAL.stream())
                .filter(field -> !shared.contains(field) && !local.contains(field))
                .map(field -> field.replaceFirst(" = .*", "").replaceFirst(".* ", ""))
                .collect(joining("|", "(?<![#\\w])(", ")\\b")));
  }

  private List<String> some(List<String> all, int count) {
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, count);
  }

  String source() {
    Scope none = new Scope(Map.of(), false);
    Scope one = none.with("who", "a");
    StringBuilder text =
        new StringBuilder(
            """
            @Protocol class Sample {
            enum Hue { RED, GREEN, BLUE }
            record Vote(Node from, int term) {}
            sealed interface Mail {}
            record Ask(Node from) implements Mail {}
            record Tell(Hue hue, boolean isLast) implements Mail {}
            final Group<Node> nodes = Group.of(Node::new);
            @Shared int total;
            @Safety boolean natural() { return total >= 0; }
            """);
    text.append(
        local.stream()
            .map(field -> "@Local " + field + "; ")
            .collect(joining("", "@Process static class Node { @Local boolean ready; ", "}\n")));
    if (random.nextInt(6) == 0) {
      text.append(
"""
@Process static class Guest extends Node {}
final Group<Guest> guests = Group.of(Guest::new);
""");
    }
    shared.forEach(field -> text.append("@Shared ").append(field).append(";\n"));
    if (shared.contains("Node ref") && random.nextBoolean()) {
      text.append("@Initial void setUp(Node a) { ref = a; a.ready = chooseBoolean(); }\n");
    } else if (random.nextInt(4) == 0) {
      text.append(
          "@Initial void setUp() { nodes.forEach(n -> n.ready = chooseBoolean()); total ="
              + " nodes.count(n -> n.ready); }\n");
    }
    text.append(
        "@Transition void first(Node a) { "
            + code("step", one, 4)
            + " "
            + code("step", one, 3)
            + " }\n");
    text.append(
        "@Transition void second(Node a, Hue h) { "
            + code("step", one.with("myHue", "h"), 4)
            + " "
            + code("step", one, 3)
            + " }\n");
    text.append(
        "@Transition void third(Node a, Node b) { "
            + code("step", one.with("who", "b"), 4)
            + " }\n");
    String history =
        switch (random.nextInt(8)) {
          case 0 -> "!previously(() -> " + code("safe", one, 2) + ") || ";
          case 1 -> "once(() -> " + code("safe", one, 2) + ") || ";
          default -> "";
        };
    text.append(
        "@Safety boolean safe() { return nodes.all(a -> "
            + history
            + code("bool", one, 3)
            + " || "
            + code("bool", one, 2)
            + "); }\n");
    text.append(
        "@Reachable boolean goal() { return nodes.any(a -> "
            + code("safe", one, 3)
            + " && "
            + code("safe", one, 2)
            + "); }\n");
    return text.append("}\n").toString();
  }

  private String code(String kind, Scope scope, int depth) {
    return Stream.generate(() -> attempt(kind, scope, depth))
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow();
  }

  /** Some code of a kind, unless the form that was drawn does not fit here. */
  private Optional<String> attempt(String kind, Scope scope, int depth) {
    if (kind.equals("safe")) {
      return attempt("bool", new Scope(scope.variables(), true), depth);
    }
    if (kind.equals("me")) {
      return attempt(scope.of("self").isEmpty() ? "node" : "self", scope, Math.max(depth, 1));
    }
    List<String> options = FORMS.getOrDefault(kind, scope.of(kind));
    if (options.isEmpty()
        || (depth < 0 && FORMS.containsKey(kind) && !kind.equals("node"))
        || depth < -2) {
      return Optional.empty();
    }
    for (int tries = 0; tries < 12; tries++) {
      String form = options.get(random.nextInt(options.size()));
      if (!absent.matcher(form).find()
          && !(form.startsWith("!") && (scope.isSafe() || random.nextBoolean()))) {
        Optional<String> filled = fill(form.replaceFirst("^!", ""), scope, depth - 1);
        if (filled.isPresent()) {
          return filled;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> fill(String form, Scope outer, int depth) {
    String variable = "v" + ++variables;
    Scope scope = outer;
    StringBuilder text = new StringBuilder();
    Matcher hole = HOLE.matcher(form);
    while (hole.find()) {
      scope = hole.group(2) == null ? scope : scope.with(hole.group(2), variable);
      Optional<String> part =
          hole.group(1) == null ? Optional.of(variable) : attempt(hole.group(1), scope, depth);
      if (part.isEmpty()) {
        return part;
      }
      hole.appendReplacement(text, Matcher.quoteReplacement(part.get()));
    }
    return Optional.of(hole.appendTail(text).toString());
  }
}
