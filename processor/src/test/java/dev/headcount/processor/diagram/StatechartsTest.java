package dev.headcount.processor.diagram;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Range;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.statechart.Statechart;
import dev.headcount.internal.statechart.Statecharts;
import dev.headcount.processor.Compiled;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatechartsTest {
  private static final String LOCK =
      """
      @Protocol class Lock {
        enum Step { IDLE, SAW_FREE, INSIDE }
        @Process static class Client { @EnumArray Step step = Step.IDLE; }
        final Group<Client> clients = Group.of(Client::new);
        @Shared boolean taken;
        @Transition void look(Client c) { assume(c.step == Step.IDLE && !taken); c.step = Step.SAW_FREE; }
        @Transition void take(Client c) { assume(c.step == Step.SAW_FREE); c.step = next(); taken = true; }
        @Transition void release(Client c) { assume(c.step == Step.INSIDE); taken = false; c.step = Step.IDLE; }
        Step next() { return Step.INSIDE; }
        @Safety boolean exclusive() { return clients.count(c -> c.step == Step.INSIDE) <= 1; }
      }
      @Protocol class Mended extends Lock {
        @Override Step next() { return taken ? Step.IDLE : Step.INSIDE; }
      }
      """;

  private static List<Statechart> charts(Compiled compiled, String model) {
    return new Statecharts(compiled.model(model).relational()).charts();
  }

  private static List<String> moves(Statechart chart) {
    return chart.moves().stream()
        .filter(move -> !move.stays())
        .map(
            move ->
                chart.assignments(move.from())
                    + " "
                    + move.action().name()
                    + " "
                    + chart.assignments(move.to()))
        .toList();
  }

  @Test
  void aMendedLockDiffersInItsMovesAndGuards() {
    Compiled compiled = Compiled.of(LOCK);
    Statechart broken = charts(compiled, "Lock").get(0);
    Statechart mended = charts(compiled, "Mended").get(0);
    assertThat(broken.starts()).isEqualTo(1);
    assertThat(moves(broken))
        .containsExactly(
            "[step=IDLE] look [step=SAW_FREE]",
            "[step=SAW_FREE] take [step=INSIDE]",
            "[step=INSIDE] release [step=IDLE]");
    assertThat(broken.moves().stream().map(move -> move.guard().toString()))
        .containsExactly("!taken", "true", "true")
        .inOrder();
    assertThat(moves(mended)).contains("[step=SAW_FREE] take [step=IDLE]");
    assertThat(mended.moves().stream().map(move -> move.guard().toString()))
        .containsExactly("!taken", "taken", "!taken", "true")
        .inOrder();
  }

  @Test
  void aProcessThatAMessageNamesKeepsToItsGuard() {
    assertThat(moves(charts(Compiled.examples(), "RaftTerms").get(0)))
        .containsExactly(
            "[role=FOLLOWER] timeOut [role=CANDIDATE]",
            "[role=CANDIDATE] onRequest [role=FOLLOWER]",
            "[role=CANDIDATE] onVote [role=LEADER]",
            "[role=LEADER] timeOut [role=CANDIDATE]",
            "[role=LEADER] onRequest [role=FOLLOWER]");
  }

  @Test
  void aLargeModelHasAChartForEachField() {
    assertThat(
            charts(Compiled.examples(), "GermanDirectory").stream()
                .map(
                    chart ->
                        chart.facets().stream()
                            .map(facet -> facet.field().name())
                            .collect(joining("+"))))
        .containsExactly(
            "cache",
            "request",
            "command",
            "acknowledging",
            "sharer",
            "toInvalidate",
            "served",
            "serving",
            "exclusiveGranted");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Moesi",
        "GermanDirectory",
        "OneThird",
        "RaftElection",
        "RaftTerms",
        "CommitMessages",
        "FencedLease"
      })
  void eachStepOfTheBytecodeIsAMove(String name) {
    assertThat(
            comparedSteps(
                Compiled.examples().model(name).relational(), Compiled.examples().loader()))
        .isGreaterThan(0);
  }

  /** Fails unless the charts have each first state and each step of a sample. */
  static int comparedSteps(RelationalSpec spec, ClassLoader loader) {
    List<Visit> visits = Sample.of(Bytecode.of(spec, loader), Optional::empty, () -> {}).visits();
    int steps = 0;
    for (Statechart chart : new Statecharts(spec).charts()) {
      Set<List<Object>> moves =
          chart.moves().stream()
              .map(move -> List.<Object>of(move.from(), move.action().name(), move.to()))
              .collect(toSet());
      Sort sort = chart.sort();
      for (Visit visit : visits) {
        Visit before = visit.parent();
        for (int owner :
            sort == null
                ? new int[] {Layout.PROTOCOL}
                : visit.layout().members(sort.name()).toArray()) {
          int to = chart.stateOf(visit, owner);
          if (before == null) {
            assertThat(to).isIn(Range.closedOpen(0, chart.starts()));
          } else if (chart.stateOf(before, owner) != to) {
            assertThat(moves)
                .contains(List.of(chart.stateOf(before, owner), visit.transition(), to));
            steps++;
          }
        }
      }
    }
    return steps;
  }
}
