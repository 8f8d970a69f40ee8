package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.explicit.SmallInstances;
import dev.headcount.internal.prove.predicates.PartitionedEquations;
import dev.headcount.internal.prove.predicates.PredicateAbstraction;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.system.CompiledModel;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One engine at a time, on kinds of model that only it decides, and on their broken twins. */
class CounterEnginesTest {
  private static final String VOTING =
      """
      @Protocol class Voting {
        enum Value { A, B, C }
        @Process static class Node { @EnumArray Value value = choose(Value.class); @EnumArray boolean decided; }
        final Group<Node> nodes = Group.of(Node::new);
        @Parameter int t;
        @Initial boolean few() { return nodes.size() > %d * t; }
        @Transition void round() {
          nodes.forEach(p -> {
            int heard = 0, most = 0;
            Value commonest = p.value;
            for (Value v : Value.values()) {
              int votes = chooseInt(0, nodes.count(q -> q.value == v));
              heard += votes;
              if (votes > most) { most = votes; commonest = v; }
            }
            if (heard >= nodes.size() - t) { p.value = commonest; p.decided |= most >= nodes.size() - t; }
          });
        }
        @Safety boolean safe() {
          return !once(() -> nodes.any(p -> p.decided && p.value == Value.A))
              || nodes.none(p -> p.decided && p.value != Value.A);
        }
      }\
      """;

  private static final String COUNTED =
      """
      @Protocol class Counted {
        @Process static class Caller { @EnumArray boolean holds; }
        final Group<Caller> callers = Group.of(Caller::new);
        @Shared int refs = 10;
        @Shared boolean closed;
        void drop() { refs = refs == 10 ? 5 : refs - 7; }
        @Transition void close() { assume(!closed); closed = true; drop(); }
        @Transition void retain(Caller c) { assume(!c.holds); c.holds = refs %% 7 == 3; refs += 7; }
        @Transition void release(Caller c) { assume(c.holds); c.holds = false; drop(); }
        @Transition void other() { %s }
        @Safety boolean safe() { return callers.none(c -> c.holds) || refs %% 7 == 3; }
      }\
      """;

  private static Task task(String source) {
    CompiledModel model = Compiled.of(source).model();
    return Task.of(
        model,
        Slice.of(model.spec()),
        new KnownFacts(model.exact().assuming(Set.of()), true),
        List.of("safe"),
        List.of());
  }

  private static Budget budget() {
    return Budget.of(ReportingVerifier.DEFAULT_LIMIT);
  }

  private static Decision decide(Engine engine, String source) {
    return new Portfolio(List.of(engine)).decide(task(source), budget());
  }

  private static Decision tooCoarse(Engine engine) {
    return new Decision.Open(
        false, List.of(engine.name() + ": its abstraction reaches a bad state"));
  }

  @Test
  void thresholdsOnWhatWasHeardAreRestatedOnCounts() {
    Engine engine = new PredicateAbstraction();
    assertThat(decide(engine, VOTING.formatted(3))).isInstanceOf(Decision.Proved.class);
    assertThat(decide(engine, VOTING.formatted(1))).isEqualTo(tooCoarse(engine));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "refs += 14;", "assume(refs % 7 != 3); refs -= 7;"})
  void anIntKeepsTheBooksOnlyInSomeStates(String other) {
    assertThat(decide(new PartitionedEquations(), COUNTED.formatted(other)))
        .isInstanceOf(Decision.Proved.class);
  }

  @Test
  void booksThatAreWrongProveNothing() {
    Engine engine = new PartitionedEquations();
    assertThat(decide(engine, COUNTED.formatted("assume(refs > 10); refs -= 7;")))
        .isEqualTo(tooCoarse(engine));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ayes = 0;", "assume(ayes > noes); ayes -= 3;", "noes = -ayes / 2;"})
  void aSizeIsRuledOutThoughItsIntsGrowForever(String drain) {
    String source =
        """
        @Protocol class Tallied {
          @Process static class Node { @EnumArray boolean won; }
          final Group<Node> nodes = Group.of(Node::new);
          @Shared int ayes, noes;
          @Transition void aye() { ayes++; }
          @Transition void no() { noes += 2; }
          @Transition void drain() { %s }
          @Transition void win(Node p) { assume(ayes > nodes.size() && noes > 5); p.won = true; }
          @Safety boolean safe() { return nodes.count(p -> p.won) < 3; }
        }\
        """
            .formatted(drain);
    assertThat(new SmallInstances().run(task(source).withAtMost(2), budget()))
        .isInstanceOf(Finding.Searched.class);
  }
}
