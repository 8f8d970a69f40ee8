package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A formula that is written as Java and read again says the same. */
class JavaTextTest {
  private static final String STATE =
      """
      interface Peer {}
      @Process static class Guest extends Node implements Peer { @Local Node host; }
      @Process static class Clerk implements Peer { @Local int load; @Local Set<Long> seen = new HashSet<>(); }
      final Group<Guest> guests = Group.of(Guest::new);
      final Group<Clerk> clerks = Group.of(Clerk::new);
      sealed interface Message {}
      record Ask(Clerk from, int term) implements Message {}
      record Grant(Phase phase, Integer term) implements Message {}
      record Stop() implements Message {}
      record Note<T>(int term) implements Message {}
      record Vote(Clerk from, Message about) {}
      enum Colour { RED, GREEN, BLUE, GREY, PINK }
      @Shared Set<Message> network = new HashSet<>();
      @Shared Set<Vote> votes = new HashSet<>();
      @Shared Set<Clerk> waiting = new HashSet<>();
      @Shared Map<Integer, Clerk> owners = new HashMap<>();
      @Shared Map<Clerk, Integer> terms = new HashMap<>();
      @Shared Optional<Clerk> chosen = Optional.empty();
      @Shared Message last;
      @Shared Clerk p;
      @Shared Peer peer;
      @Shared Node some;
      @Shared Colour colour = Colour.RED;
      @Shared long[] slots = new long[2];
      @Transition void step(Clerk c, Guest g) { p = c; peer = g; some = g; }
      """;

  /** Each as it is printed. */
  private static final List<String> FACTS =
      List.of(
          "p == null || p.load > total",
          "nodes.all(q -> nodes.all(r -> q.phase == r.phase))",
          "2 * nodes.count(q -> q.ready) > nodes.size()",
          "colour == Colour.GREEN || colour == Colour.GREY",
          "network.stream().noneMatch(m -> m instanceof Ask a && a.term() > a.from().load)",
          "clerks.all(q -> !waiting.contains(q) || network.contains(new Ask(q, q.load + 1)))",
          "chosen.isEmpty() || waiting.contains(chosen.get())",
          "clerks.all(q -> q.seen.stream().allMatch(x -> x >= slots[1]))",
          "nodes.all(q -> Model.previous(() -> q.heard) <= q.heard)",
          "total == 0 || Model.once(() -> nodes.any(q -> q.ready))");

  private static final List<String> OTHERS =
      List.of(
          "network.contains(new Grant(Phase.BUSY, total))",
          "network.stream().allMatch(m -> network.stream().allMatch(n -> !(m instanceof Grant g &&"
              + " n instanceof Grant h) || g.term().equals(h.term())))",
          "clerks.all(c -> clerks.all(d -> terms.getOrDefault(c, 0) <= terms.getOrDefault(d, 1)))",
          "owners.keySet().stream().allMatch(k -> owners.get(k).load >= k)",
          "last == null || network.contains(last)",
          "network.contains(new Note<>(total))",
          "!(last instanceof Note<?> n) || n.term() > 0",
          "votes.stream().allMatch(v -> network.contains(v.about()))",
          "last instanceof Ask a ? a.term() > 0 : total > 0",
          "!(peer instanceof Clerk c) || c.load > 0",
          "some == null || some.heard > 0",
          "guests.all(g -> g.host == null || g.host.ready)",
          "clerks.stream().mapToLong(c -> c.seen.size()).sum() <= votes.size() / 2",
          "clerks.stream().mapToInt(c -> c.load).max().orElse(0) <= total",
          "clerks.count(c -> p != null && c.load > p.load) < 2",
          "votes.contains(new Vote(total > 0 ? p : chosen.orElse(null), new Stop()))",
          "initially(() -> t > total) && !previously(() -> p != null && p.load > 0)");

  private static RelationalSpec read(List<String> facts) {
    return Compiled.of(
            Snippets.model(
                STATE
                    + IntStream.range(0, facts.size())
                        .mapToObj(
                            i -> "@Safety boolean fact" + i + "() { return " + facts.get(i) + "; }")
                        .collect(joining("\n"))))
        .model()
        .relational();
  }

  @Test
  void whatIsWrittenMeansTheSame() {
    List<String> facts = Stream.concat(FACTS.stream(), OTHERS.stream()).toList();
    RelationalSpec spec = read(facts);
    List<String> written =
        spec.properties().stream()
            .limit(facts.size())
            .map(fact -> JavaText.of(spec).expression(fact.formula()))
            .toList();
    assertThat(written.subList(0, FACTS.size())).isEqualTo(FACTS);

    RelationalSpec both =
        read(
            IntStream.range(0, facts.size())
                .mapToObj(i -> "(" + facts.get(i) + ") == (" + written.get(i) + ")")
                .toList());
    InductionProver prover = new InductionProver(both);
    for (int i = 0; i < facts.size(); i++) {
      assertThat(prover.proveStated("fact" + i, Budget.of(Duration.ofMinutes(1))))
          .containsKey("fact" + i);
    }
  }
}
