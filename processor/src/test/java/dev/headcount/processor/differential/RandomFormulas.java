package dev.headcount.processor.differential;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Liveness properties for a random model: half of them usual ones, and the rest of any shape. */
final class RandomFormulas {
  private final Random random;
  private final RandomLiveModel model;

  /** A stream stops early, so whether it throws would depend on its order. */
  private boolean mayThrow;

  RandomFormulas(Random random, RandomLiveModel model) {
    this.random = random;
    this.model = model;
  }

  LiveFormula property() {
    mayThrow = chance(20);
    LiveFormula claim = chance(55) ? usual() : temporal(List.of(), 3);
    return chance(20) ? new LiveFormula.Binary("||", new LiveFormula.Not(premise()), claim) : claim;
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private static LiveFormula always(LiveFormula body) {
    return new LiveFormula.Ahead(true, body);
  }

  private static LiveFormula eventually(LiveFormula body) {
    return new LiveFormula.Ahead(false, body);
  }

  private static LiveFormula leadsTo(LiveFormula cause, LiveFormula effect) {
    return new LiveFormula.Binary("leadsTo", cause, effect);
  }

  private LiveFormula query(String method, String variable, LiveFormula body) {
    return new LiveFormula.Query(
        model.groups.get(random.nextInt(model.groups.size())),
        method,
        !mayThrow && chance(15),
        variable,
        body);
  }

  private LiveFormula atom(String condition, String... processes) {
    return new LiveFormula.Atom(
        model.helper(List.of(processes), condition), List.of(processes), "");
  }

  private LiveFormula stuck() {
    return model.canAskStuck() ? new LiveFormula.Stuck() : atom(model.condition());
  }

  private LiveFormula usual() {
    // Weak and strong fairness differ where processes contend.
    int from = chance(60) ? model.contended() : random.nextInt(model.phases() - 1);
    String early = ".phase == Phase.P" + from;
    String late = ".phase == Phase.P" + (from + 1 + random.nextInt(model.phases() - 1 - from));
    String last = ".phase == Phase.P" + (model.phases() - 1);
    return switch (random.nextInt(9)) {
      case 0, 1 -> query("all", "p", leadsTo(atom("p" + early, "p"), atom("p" + late, "p")));
      case 2 ->
          leadsTo(atom("nodes.any(n -> n" + early + ")"), atom("nodes.any(n -> n" + late + ")"));
      case 3 ->
          eventually(
              chance(50)
                  ? atom("nodes.all(n -> n" + last + ")")
                  : always(atom("nodes.all(n -> n" + last + ")")));
      case 4 -> query("all", "p", always(eventually(atom("!(p" + early + ")", "p"))));
      case 5 -> query("none", "p", eventually(always(atom("p" + early, "p"))));
      case 6 -> leadsTo(state(List.of()), new LiveFormula.Binary("||", state(List.of()), stuck()));
      case 7 ->
          query(
              "all",
              "p",
              query(
                  "all",
                  "q",
                  leadsTo(
                      atom("p != q && p" + early + " && q" + pick(early, late), "p", "q"),
                      atom(
                          "p" + late + pick(" || ", " || ", " && ") + "q" + pick(late, last),
                          "p",
                          "q"))));
      default ->
          always(
              query(
                  "all",
                  "p",
                  new LiveFormula.Binary(
                      "||", state(List.of("p")), eventually(atom("p" + late, "p")))));
    };
  }

  /** As users state a fairness of their own, or that the system calms down. */
  private LiveFormula premise() {
    List<String> bound = chance(50) ? List.of() : List.of("p");
    LiveFormula body =
        switch (random.nextInt(4)) {
          case 0 -> always(eventually(state(bound)));
          case 1 -> eventually(always(state(bound)));
          case 2 -> leadsTo(state(bound), state(bound));
          default ->
              new LiveFormula.Binary(
                  "||", eventually(always(state(bound))), always(eventually(state(bound))));
        };
    return bound.isEmpty() ? body : query(pick("all", "all", "any"), "p", body);
  }

  /** A formula with a future operator in it. */
  private LiveFormula temporal(List<String> bound, int depth) {
    int shape = random.nextInt(depth <= 1 ? 5 : bound.size() < 2 ? 12 : 8);
    return switch (shape) {
      case 0 -> always(any(bound, depth - 1));
      case 1, 2 -> eventually(any(bound, depth - 1));
      case 3, 4 -> leadsTo(any(bound, depth - 2), any(bound, depth - 1));
      case 5 -> new LiveFormula.Not(temporal(bound, depth - 1));
      case 6, 7 ->
          new LiveFormula.Binary(
              pick("&&", "||", "||", "||", "=="),
              any(bound, depth - 1),
              temporal(bound, depth - 1));
      default -> {
        String variable = bound.isEmpty() ? "p" : "q";
        yield query(
            pick("all", "all", "any", "none"),
            variable,
            temporal(
                Stream.concat(bound.stream(), Stream.of(variable)).toList(),
                bound.isEmpty() ? depth : depth - 1));
      }
    };
  }

  private LiveFormula any(List<String> bound, int depth) {
    return depth <= 0 || chance(35) ? state(bound) : temporal(bound, depth);
  }

  private LiveFormula state(List<String> bound) {
    if (chance(6)) {
      return chance(50) ? stuck() : new LiveFormula.Not(stuck());
    }
    Optional<String> risky = model.riskyCondition().filter(condition -> mayThrow && chance(50));
    if (risky.isPresent()) {
      return atom(risky.get());
    }
    List<String> read =
        bound.isEmpty() || chance(15)
            ? List.of()
            : chance(30) ? bound : List.of(bound.get(random.nextInt(bound.size())));
    String condition =
        switch (read.size()) {
          case 0 -> model.condition();
          case 1 -> model.test(read.get(0));
          default ->
              pick(
                  "p == q",
                  "p != q",
                  "p.phase == q.phase",
                  model.test("p") + pick(" && ", " || ") + model.test("q"));
        };
    return new LiveFormula.Atom(
        model.helper(read, condition),
        read,
        chance(8) ? pick("once", "once", "previously", "initially") : "");
  }
}
