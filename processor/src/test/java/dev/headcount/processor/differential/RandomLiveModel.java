package dev.headcount.processor.differential;

import static java.util.stream.Collectors.joining;

import dev.headcount.processor.Compiled;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A random protocol with finitely many states at each size. Its processes go through some phases,
 * once or for ever, held up by locks, barriers and one another, and disturbed by other steps.
 */
final class RandomLiveModel {
  /** What a transition's annotation says. */
  enum Fairness {
    NONE(""),
    WEAK("@Fair "),
    STRONG("@Fair(strong = true) ");

    private final String annotation;

    Fairness(String annotation) {
      this.annotation = annotation;
    }
  }

  /** What a model has besides the phases. Few at once, so that the oracle sees every state. */
  private enum Feature {
    LOCK("@Shared boolean locked;"),
    LEVEL("@Shared int level;"),
    NOISE("@Shared boolean noise;"),
    THRESHOLD("@Parameter int t;"),
    OWNER("@Shared Agent owner;"),
    QUEUE("@Shared Set<Agent> queue = new HashSet<>();"),
    FLAG("@Local boolean flag;"),
    TICK("@Local boolean tick;"),
    PARTNER("@Local Agent partner;");

    private final String field;

    Feature(String field) {
      this.field = field;
    }

    boolean isLocal() {
      return field.startsWith("@Local");
    }
  }

  final Map<String, Fairness> transitions = new LinkedHashMap<>();
  final Map<String, LiveFormula> properties = new LinkedHashMap<>();
  final List<String> groups;
  private final Random random;
  private final Set<Feature> features = EnumSet.noneOf(Feature.class);
  private final List<String> members = new ArrayList<>();
  private final int phases;
  private final boolean isCyclic;
  private boolean canAskStuck = true;

  RandomLiveModel(long seed) {
    // The first numbers from neighbouring seeds are alike.
    random = new Random(new SplittableRandom(seed).nextLong());
    groups = chance(25) ? List.of("nodes", "peers") : List.of("nodes");
    phases = chance(65) ? 3 : 4;
    isCyclic = chance(60);
    for (int i = random.nextInt(3); i >= 0; i--) {
      features.add(
          chance(22)
              ? pick(Feature.OWNER, Feature.QUEUE, Feature.PARTNER)
              : pick(
                  Feature.LOCK,
                  Feature.LOCK,
                  Feature.LEVEL,
                  Feature.NOISE,
                  Feature.THRESHOLD,
                  Feature.FLAG,
                  Feature.FLAG,
                  Feature.TICK));
    }
    if (chance(25)) {
      members.add(
          "@Initial boolean enough() { return %s; }"
              .formatted(
                  has(Feature.THRESHOLD)
                      ? "nodes.size() > t"
                      : "nodes.size() >= " + pick(1, 1, 2)));
    }
    for (int phase = 0; phase < (isCyclic ? phases : phases - 1); phase++) {
      advance(phase);
    }
    for (int i = random.nextInt(3); i > 0; i--) {
      disturb();
    }
    RandomFormulas formulas = new RandomFormulas(random, this);
    for (int i = 0; i < 3; i++) {
      properties.put("live" + i, formulas.property());
    }
  }

  String source() {
    Function<Boolean, String> fields =
        isLocal ->
            features.stream()
                .filter(feature -> feature.isLocal() == isLocal)
                .map(feature -> feature.field)
                .collect(joining(" "));
    List<String> lines = new ArrayList<>();
    lines.add(
        "enum Phase { %s }"
            .formatted(IntStream.range(0, phases).mapToObj(i -> "P" + i).collect(joining(", "))));
    lines.add(
        "abstract static class Agent { @Local Phase phase = Phase.P0; %s }"
            .formatted(fields.apply(true)));
    for (String group : groups) {
      lines.add("@Process static class %s extends Agent {}".formatted(classOf(group)));
      lines.add("final Group<%s> %s = Group.of(%1$s::new);".formatted(classOf(group), group));
    }
    lines.add(fields.apply(false));
    lines.addAll(members);
    properties.forEach(
        (name, formula) ->
            lines.add("@Liveness boolean %s() { return %s; }".formatted(name, formula.java())));
    return Compiled.IMPORTS
        + "\n@Protocol public class Live {\n  "
        + String.join("\n  ", lines)
        + "\n}\n";
  }

  private static String classOf(String group) {
    return group.equals("nodes") ? "Node" : "Peer";
  }

  boolean hasThreshold() {
    return has(Feature.THRESHOLD);
  }

  private boolean has(Feature feature) {
    return features.contains(feature);
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  @SafeVarargs
  private <T> T pick(T... options) {
    return options[random.nextInt(options.length)];
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String actorClass() {
    return chance(85) ? "Agent" : classOf(pick(groups));
  }

  private void transition(int percentFair, String parameters, String body) {
    String name = "step" + transitions.size();
    Fairness fairness =
        !chance(percentFair) ? Fairness.NONE : chance(35) ? Fairness.STRONG : Fairness.WEAK;
    transitions.put(name, fairness);
    members.add(
        "%s@Transition void %s(%s) { %s }".formatted(fairness.annotation, name, parameters, body));
  }

  /** The phase whose step takes the locks, which the next one gives back. */
  int contended() {
    return isCyclic || phases > 3 ? 1 : 0;
  }

  /** The step that leaves a phase. */
  private void advance(int phase) {
    boolean takes = phase == contended();
    boolean gives = phase == contended() + 1;
    StringBuilder body = new StringBuilder("assume(p.phase == Phase.P%d); ".formatted(phase));
    String parameters = actorClass() + " p";
    if (chance(12)) {
      parameters += ", Agent q";
      body.append("assume(%s); ".formatted(test("q")));
      body.append(
          has(Feature.PARTNER) ? "p.partner = q; " : has(Feature.FLAG) ? "q.flag = true; " : "");
    } else if (chance(10)) {
      parameters = "boolean b, " + parameters;
      body.append("assume(b || %s); ".formatted(condition()));
    } else if (chance(12)) {
      // Fair only as a whole.
      parameters = "";
      body.insert(0, "Agent p = chooseFrom(%s); ".formatted(pick(groups)));
    }
    if (chance(25)) {
      String ahead =
          "%s.count(n -> n.phase != Phase.P%d)"
              .formatted(pick(groups), Math.floorMod(phase - 1, phases));
      body.append(
          "assume(%s); "
              .formatted(
                  pick(
                      "nodes.none(n -> n.phase == Phase.P%d)"
                          .formatted(Math.floorMod(phase - 1, phases)),
                      "nodes.none(n -> n.phase == Phase.P%d)".formatted((phase + 1) % phases),
                      hasThreshold()
                          ? ahead + " >= nodes.size() - t"
                          : "2 * " + ahead + " > nodes.size()",
                      condition())));
    }
    if ((has(Feature.NOISE) || has(Feature.TICK)) && chance(25)) {
      body.append(
          "if (chooseBoolean()) { %s return; } "
              .formatted(has(Feature.TICK) ? "p.tick = !p.tick;" : "noise = !noise;"));
    }
    for (Feature feature : features) {
      body.append(chance(8) ? "" : takes ? taking(feature) : gives ? giving(feature) : "");
    }
    if (has(Feature.QUEUE) && !takes && !gives) {
      body.append("queue.add(p); ");
    }
    transition(90, parameters, body + "p.phase = Phase.P%d;".formatted((phase + 1) % phases));
  }

  private String taking(Feature feature) {
    return switch (feature) {
      case LOCK -> "assume(!locked); locked = true; ";
      case LEVEL -> "assume(level < 2); level++; ";
      case OWNER -> "assume(owner == null); owner = p; ";
      case QUEUE -> pick("assume(queue.size() < 2); queue.add(p); ", "queue.add(p); ");
      case FLAG ->
          pick(
              "p.flag = true; ",
              "p.flag = chooseBoolean(); ",
              "assume(nodes.none(n -> n.flag)); p.flag = true; ");
      case PARTNER -> pick("p.partner = chooseFrom(nodes); ", "p.partner = p; ");
      case NOISE, TICK, THRESHOLD -> "";
    };
  }

  private String giving(Feature feature) {
    return switch (feature) {
      case LOCK -> "locked = false; ";
      case LEVEL -> "level = Math.max(level - 1, 0); ";
      case OWNER -> pick("owner = null; ", "assume(owner == p); owner = null; ");
      case QUEUE -> "queue.remove(p); ";
      case FLAG -> pick("p.flag = false; ", "nodes.forEach(n -> n.flag = false); ");
      case PARTNER ->
          pick("p.partner = null; ", "assume(p.partner.phase != Phase.P0); p.partner = null; ");
      case NOISE, TICK, THRESHOLD -> "";
    };
  }

  private void disturb() {
    String from = phase();
    String to = phase();
    List<Runnable> options = new ArrayList<>();
    BiConsumer<String, String> option =
        (parameters, body) -> options.add(() -> transition(50, parameters, body));
    option.accept(
        actorClass() + " p",
        "assume(p.phase == Phase.P1 && %s); p.phase = Phase.P0;".formatted(condition()));
    option.accept(
        "",
        "assume(nodes.all(n -> n.phase == Phase.P%d)); nodes.forEach(n -> n.phase = Phase.P0);"
            .formatted(phases - 1));
    option.accept(
        "",
        "nodes.forEach(n -> { if (n.phase == %s && chooseBoolean()) n.phase = %s; });"
            .formatted(from, to));
    option.accept(
        "Agent p, Agent q",
        "assume(p.phase == %s && q.phase == %s); q.phase = p.phase;".formatted(from, to));
    options.add(this::countedRound);
    for (Feature feature : features) {
      switch (feature) {
        case LOCK -> option.accept("", pick("locked = !locked;", "locked = false;"));
        case LEVEL ->
            option.accept(
                "int n", "assume(0 <= n && n %s); level = n;".formatted(pick("<= 2", "< level")));
        case NOISE -> option.accept("", "assume(%s); noise = !noise;".formatted(condition()));
        case TICK -> option.accept("Agent p", "assume(%s); p.tick = !p.tick;".formatted(test("p")));
        case OWNER ->
            option.accept("Agent p", pick("owner = p;", "owner.phase = %s;".formatted(to)));
        case QUEUE ->
            option.accept(
                "", "Agent p = chooseFrom(queue); queue.remove(p); p.phase = %s;".formatted(to));
        case FLAG -> options.add(this::flagRound);
        case PARTNER ->
            option.accept("Agent p", "assume(p.partner != null); p.phase = p.partner.phase;");
        case THRESHOLD ->
            option.accept(
                "Agent p",
                "assume(nodes.count(n -> n.phase == %s) > t); p.phase = %1$s;".formatted(to));
      }
      // What the model has of its own is twice as likely.
      options.add(options.get(options.size() - 1));
    }
    options.get(random.nextInt(options.size())).run();
  }

  /** A round of choices, of which the transition then counts the results. */
  private void countedRound() {
    String from = phase();
    String to = phase();
    String step =
        pick(
            "if (n.phase == %s && chooseBoolean()) n.phase = %s;",
            "n.phase = choose(n.phase, %s, %s);",
            "if (chooseBoolean()) { assume(n.phase == %s); n.phase = %s; } else { assume("
                + test("n")
                + "); }");
    boolean hasActor = chance(50);
    transition(
        80,
        hasActor ? "Node p" : "",
        "int before = nodes.count(n -> n.phase == %s); ".formatted(from)
            + "nodes.forEach(n -> { %s }); ".formatted(step.formatted(from, to))
            + "assume(nodes.count(n -> n.phase == %s) %s);"
                .formatted(
                    pick(from, to),
                    pick(
                        "== 0",
                        "> 0",
                        "== 1",
                        ">= 2",
                        "== before - 1",
                        "== before",
                        "< nodes.size()"))
            + (hasActor && chance(50) ? " p.phase = %s;".formatted(phase()) : ""));
  }

  private void flagRound() {
    boolean countsTwice = chance(30);
    canAskStuck &= !countsTwice;
    transition(
        70,
        "",
        "nodes.forEach(n -> n.flag %s chooseBoolean());".formatted(pick("=", "&=", "|="))
            + (countsTwice
                ? " assume(nodes.any(n -> n.flag) && %s);"
                    .formatted(pick("nodes.any(n -> !n.flag)", condition()))
                : pick(
                    "",
                    " assume(nodes.count(n -> n.flag) == 1);",
                    " assume(nodes.any(n -> n.flag));")));
  }

  boolean canAskStuck() {
    return canAskStuck;
  }

  private String phase() {
    return "Phase.P" + random.nextInt(phases);
  }

  int phases() {
    return phases;
  }

  private String census(String phase) {
    return "%s.count(n -> n.phase == %s) %s"
        .formatted(
            pick(groups),
            phase,
            pick("== 0", "> 0", "== 1", "<= 1", ">= 2", hasThreshold() ? "> t" : "> 0"));
  }

  /** A condition on a process. */
  String test(String process) {
    List<String> options =
        new ArrayList<>(List.of("%s.phase == " + phase(), "%s.phase != " + phase()));
    for (Feature feature : features) {
      switch (feature) {
        case FLAG -> options.add(pick("%s.flag", "!%s.flag"));
        case OWNER -> options.add(pick("%s == owner", "%s != owner"));
        case QUEUE -> options.add(pick("queue.contains(%s)", "!queue.contains(%s)"));
        case PARTNER -> options.add(pick("%s.partner == null", "%s.partner == %1$s"));
        default -> {}
      }
    }
    return pick(options).formatted(process);
  }

  /** A condition on the whole state. */
  String condition() {
    List<String> options =
        new ArrayList<>(
            List.of(
                census(phase()),
                "%s.%s(n -> %s)"
                    .formatted(pick(groups), pick("all", "any", "any", "none"), test("n"))));
    for (Feature feature : features) {
      switch (feature) {
        case LOCK -> options.add(pick("locked", "!locked"));
        case LEVEL -> options.add(pick("level == 0", "level > 0", "level < 2"));
        case OWNER -> options.add(pick("owner == null", "owner != null"));
        case QUEUE -> options.add(pick("queue.isEmpty()", "queue.size() > 0"));
        default -> {}
      }
    }
    return pick(options);
  }

  /** A condition that throws in some states, if the model has one. */
  Optional<String> riskyCondition() {
    return Optional.of("owner.phase != " + phase()).filter(condition -> has(Feature.OWNER));
  }

  /** Adds a method that returns a condition on some processes, and gives its name. */
  String helper(List<String> processes, String condition) {
    String name = "is" + members.size();
    members.add(
        "boolean %s(%s) { return %s; }"
            .formatted(
                name,
                processes.stream().map(process -> "Agent " + process).collect(joining(", ")),
                condition));
    return name;
  }
}
