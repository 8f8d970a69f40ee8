package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.prove.instances.FirstStates;
import dev.headcount.internal.prove.instances.GuidedSearch;
import dev.headcount.internal.prove.instances.InstanceSearch;
import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Condition;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The symbolic search alone, with each run played on the bytecode. */
class InstanceSearchTest {
  private static final String IMPORTS = Compiled.IMPORTS + "import java.util.*; ";

  private static Budget budget() {
    return Budget.of(Duration.ofMinutes(1));
  }

  private static Compiled model(String members) {
    return Compiled.of(
        IMPORTS
            + """
            @Protocol class Sample {
              record Note(Node from, int number) {}
              @Process static class Node { @Local int clock; @Local Node peer; }
              final Group<Node> nodes = Group.of(Node::new);
              @Shared final Set<Note> notes = new HashSet<>();
              @Shared final Map<Integer, Node> owners = new HashMap<>();
              @Shared long now;
            """
            + members
            + "}");
  }

  private static Run played(Compiled compiled, Run run) {
    Replay replay = Replay.play(Bytecode.of(compiled.model().relational(), compiled.loader()), run);
    assertThat(replay.reachesGoal()).isTrue();
    return replay.run();
  }

  /** Searches until a run of this size is found, and none of as many processes is shorter. */
  private static Run smallest(String members, String property, int processes, int steps) {
    Compiled compiled = model(members);
    Budget budget = budget();
    RunSize bound = RunSize.ANY;
    Run best = null;
    try (InstanceSearch search = new InstanceSearch(compiled.model().relational())) {
      while (bound.processes() > processes
          || search.stepsCleared(property, bound.processes()) < bound.steps() - 1) {
        Optional<Run> run = search.turn(Map.of(property, bound), budget);
        if (run.isPresent()) {
          best = played(compiled, run.get());
          bound = RunSize.of(best);
        }
      }
    }
    assertThat(bound).isEqualTo(new RunSize(processes, steps));
    return requireNonNull(best);
  }

  @Test
  void aLargeNumberIsFoundAndIsNoLargerThanItMustBe() {
    Run run =
        smallest(
            """
            @Transition void tick(long millis) { assume(millis > 0); now += millis; }
            @Safety boolean early() { return now < 5_000_000_000L; }
            """,
            "early",
            0,
            1);
    assertThat(run.moves().get(1).arguments()).containsExactly("5000000000");
  }

  @Test
  void aLongRunIsFound() {
    smallest(
        """
        @Transition void tick(Node p) { p.clock++; }
        @Safety boolean early() { return nodes.all(p -> p.clock <= 60); }
        """,
        "early",
        1,
        61);
  }

  @Test
  void aRowThatIsAddedTwiceCountsOnce() {
    smallest(
        """
        @Transition void note(Node p) { notes.add(new Note(p, p.clock)); now++; }
        @Transition void tick(Node p) { p.clock++; }
        @Safety boolean few() { return notes.size() < 2; }
        """,
        "few",
        1,
        3);
  }

  @Test
  void aRowThatIsRemovedIsGone() {
    smallest(
        """
        @Transition void note(Node p) { notes.add(new Note(p, 7)); }
        @Transition void read() { Note n = chooseFrom(notes); notes.remove(n); now += n.number(); }
        @Safety boolean once() { return now < 14; }
        """,
        "once",
        1,
        4);
  }

  @Test
  void aMapKeepsItsLatestValue() {
    smallest(
        """
        @Transition void claim(Node p, int key) { p.peer = owners.get(key); owners.put(key, p); }
        @Safety boolean alone() { return nodes.all(p -> p.peer == null || p.peer == p); }
        """,
        "alone",
        2,
        2);
  }

  @Test
  void aFailingAssertIsTheLastStep() {
    smallest(
        """
        @Transition void meet(Node p, Node q) { p.peer = q; }
        @Transition void push(Node p) { assume(p.peer != null); assert p.peer.peer != p; }
        """,
        "assertions",
        2,
        3);
  }

  @Test
  void historyMovesOnlyWithAStep() {
    smallest(
        """
        @Transition void up(Node p) { p.clock++; }
        @Transition void reset(Node p) { assume(p.clock > 1); p.clock = 0; }
        @Safety boolean monotone() { return nodes.all(p -> previous(() -> p.clock) <= p.clock); }
        """,
        "monotone",
        1,
        3);
  }

  @Test
  void eachMemberOfARoundMakesItsOwnChoice() {
    smallest(
        """
        @Transition void draw() { nodes.forEach(p -> p.clock = chooseInt()); }
        @Safety boolean close() { return nodes.all(p -> nodes.all(q -> p.clock - q.clock != 1000)); }
        """,
        "close",
        2,
        1);
  }

  @Test
  void methodsInOrderGetTheirArguments() {
    Compiled compiled =
        model(
            """
            @Transition void set(Node p, int value) { p.clock = value; }
            @Transition void add(Node p) { now += p.clock; }
            @Safety boolean safe() { return now != 42; }
            """);
    RelationalSpec spec = compiled.model().relational();
    Map<String, Integer> sizes = Map.of("nodes", 2);
    Run run =
        GuidedSearch.find(spec, sizes, List.of("set", "add", "add"), "safe", budget())
            .orElseThrow();
    assertThat(played(compiled, run).moves().get(1).arguments())
        .containsExactly("0", "21")
        .inOrder();
    assertThat(GuidedSearch.find(spec, sizes, List.of("add", "set"), "safe", budget())).isEmpty();
  }

  @Test
  void aFirstStateIsFoundOrItsConflictIsNamed() {
    String members =
        """
        @Initial boolean many() { return nodes.size() > 4; }
        @Initial boolean harmless() { return now == 0; }
        @Transition void tick() { now++; }
        @Safety boolean safe() { return now >= 0; }
        """;
    FirstStates some = FirstStates.of(model(members).model().relational(), budget());
    assertThat(((FirstStates.Found) some).start().processes()).isEqualTo(5);
    FirstStates none =
        FirstStates.of(
            model(members + "@Initial boolean few() { return nodes.size() < 3; }")
                .model()
                .relational(),
            budget());
    assertThat(((FirstStates.None) none).conflict().stream().map(Condition::name))
        .containsExactly("many", "few");
  }
}
