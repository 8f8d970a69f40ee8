package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Property;
import dev.headcount.processor.Compiled;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a transition counts what the members chose, {@code stuck()} is what the JVM finds. */
class CountedRoundsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nodes.forEach(n -> n.on &= chooseBoolean()); assume(nodes.count(n -> n.on) == 1);",
        "nodes.forEach(n -> n.on |= chooseBoolean()); assume(nodes.count(n -> n.on) == 1); p.on ="
            + " false;",
        "nodes.forEach(n -> n.on |= chooseBoolean()); assume(nodes.count(n -> n.on) <= 1); turn ="
            + " !turn;",
        "nodes.forEach(n -> { n.on = chooseBoolean(); assume(n.able || !n.on); });"
            + " assume(nodes.all(n -> n.on));"
      })
  void inEveryState(String body) {
    Compiled compiled =
        Compiled.of(
            """
            @Protocol class Round {
              @Process static class Node { @Local boolean on = chooseBoolean(); @Local boolean able = chooseBoolean(); }
              final Group<Node> nodes = Group.of(Node::new);
              @Shared boolean turn;
              @Transition void step(Node p) { %s }
              @Safety boolean moves() { return !stuck(); }
            }
            """
                .formatted(body));
    RelationalSpec spec = compiled.model().relational();
    Property moves = spec.property("moves");
    Explorer explorer =
        new Explorer(
            Bytecode.of(spec, compiled.loader()),
            new Dimensions(Map.of("nodes", 3), Map.of()),
            2,
            work -> {});
    TermEvaluator evaluator = new TermEvaluator(spec);
    List<Visit> states = explorer.initialStates();
    List<Boolean> expected =
        states.stream()
            .map(
                state ->
                    explorer.successors(state, spec.methods().get(0)).stream()
                        .anyMatch(next -> !Arrays.equals(next.state(), state.state())))
            .toList();
    assertThat(expected).containsAtLeast(true, false);
    assertThat(states.stream().map(state -> evaluator.load(state).holds(moves.formula())).toList())
        .isEqualTo(expected);
  }
}
