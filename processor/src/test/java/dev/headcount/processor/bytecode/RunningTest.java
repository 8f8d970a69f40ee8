package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.processor.Compiled;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What the constructs of the language do when the bytecode is run, and how a run is told. */
class RunningTest {
  private static final String MAIL =
      """
      sealed interface Message {}
      record Ping(Node from, long stamp) implements Message {}
      record Stop() implements Message {}
      @Shared final Set<Message> mail = new HashSet<>();
      @Shared final Map<Node, Integer> credit = new HashMap<>();
      @Shared final int[] tally = {0, 0};
      @Transition void send(Node p) { mail.add(new Ping(p, 5_000_000_000L)); credit.put(p, 7); }
      @Transition void take(Node q) {
        Message message = chooseFrom(mail);
        mail.remove(message);
        mail.add(new Stop());
        if (message instanceof Ping ping && ping.from() != q) { q.peer = Optional.of(ping.from()); tally[1]++; }
      }
      @Safety boolean alone() { return nodes.all(p -> p.peer.isEmpty()); }
      """;
  private static final String PEER = "@Local Optional<Node> peer = Optional.empty();";

  private static String told(Subject subject, String property) {
    return RunExplanation.of(subject.replayed(property)).replaceAll(" +", " ");
  }

  @Test
  void aRunTellsWhatWasAddedAndRemoved() {
    assertThat(told(Subject.of(PEER, MAIL), "alone"))
        .contains(
            """
             start shared mail={} credit={} tally=[0, 0]
             nodes 1-2 2 × Node{peer=Optional.empty}
             1 send node 1 no change
             shared mail gains Ping[from=node 1, stamp=5000000000], credit[node 1] absent → 7
             2 take node 2 message=Ping[from=node 1, stamp=5000000000]
             peer Optional.empty → Optional[node 1]
             shared mail loses Ping[from=node 1, stamp=5000000000], mail gains Stop[], tally[1] 0 → 1
            """);
  }

  @Test
  void aTraceHasSetsMapsAndVariants() throws IOException {
    Compiled compiled = Subject.of(PEER, MAIL).compiled();
    compiled.check("alone");
    String trace = Files.readString(compiled.folder().resolve("reports/Net/alone/run.itf.json"));
    assertThat(trace.replace('"', '\'').replaceAll("node \\d", "node"))
        .contains(
            "'mail':{'#set':[{'tag':'Ping','value':{'from':'node','stamp':{'#bigint':'5000000000'}}}]},"
                + "'credit':{'#map':[['node',{'#bigint':'7'}]]},"
                + "'tally':[{'#bigint':'0'},{'#bigint':'0'}],"
                + "'nodes':[{'peer':{'tag':'None','value':{'#tup':[]}}}");
    assertThat(Files.readString(compiled.folder().resolve("reports/Net/index.html")))
        .containsMatch("(?s)shared mail: set of Ping.from: Node.*only a coarse abstraction");
  }

  @Test
  void aMemberOfARoundSeesTheOldCollectionsOfTheOthers() {
    Subject subject =
        Subject.of(
            "@Local final Set<Node> known = new HashSet<>();",
            """
            @Transition void round() { nodes.forEach(p -> { if (nodes.all(q -> q.known.isEmpty())) p.known.add(p); }); }
            @Reachable boolean both() { return nodes.count(p -> p.known.contains(p)) == 2; }
            """);
    assertThat(subject.replayed("both").run().steps()).isEqualTo(1);
  }

  @Test
  void theSetUpTakesArgumentsAndIsNoStep() {
    Run run =
        Subject.of(
                "",
                """
                @Shared Node leader; @Shared long term;
                @Initial void elect(Node p, long first) { assume(first > 1); leader = p; term = first; }
                @Transition void next() { term++; }
                @Safety boolean early() { return term < 2; }
                """)
            .replayed("early")
            .run();
    assertThat(run.steps()).isEqualTo(0);
    assertThat(run.moves().get(0).arguments()).containsExactly("0", "2").inOrder();
  }

  @Test
  void aHistoryLambdaKeepsItsProcess() {
    Subject subject =
        Subject.of(
            "@Local int epoch;",
            """
            @Transition void tick(Node p) { p.epoch = (p.epoch + 1) % 3; }
            @Safety boolean grows() { return nodes.all(p -> previous(() -> p.epoch) <= p.epoch); }
            """);
    assertThat(subject.replayed("grows").run().steps()).isEqualTo(3);
  }

  @Test
  void anExceptionIsAFailedAssertAndAPropertyThatThrowsIsViolated() {
    Subject subject =
        Subject.of(
            "@Local int term;",
            """
            @Shared Node leader;
            @Transition void elect(Node p) { if (leader == p) throw new IllegalStateException("twice"); leader = p; }
            @Safety boolean fresh() { return leader.term == 0; }
            @Reachable boolean led() { return leader.term == 0; }
            """);
    assertThat(told(subject, "assertions"))
        .containsMatch(
            "(?s)java:5.*2 elect node 1 throws IllegalStateException.*IllegalStateException:"
                + " twice");
    assertThat(told(subject, "fresh")).containsMatch("(?s)at the start.*NullPointerException");
    assertThat(subject.replayed("led").run().steps()).isEqualTo(1);
  }

  @Test
  void stepsOfOneProcessFoldAndAChoiceIsNoFieldsValue() {
    Subject subject =
        Subject.of(
            "@Local int heard;",
            """
            @Transition void hear(Node p) { p.heard = p.heard + 10 * chooseInt(1, 1); }
            @Safety boolean few() { return nodes.all(p -> p.heard < 40); }
            """);
    assertThat(told(subject, "few"))
        .containsMatch("1-4 hear ×4 node 1 \\(chose 1.*\\) heard 0 → 40");
  }

  @Test
  void aStepThatChangesNothingDoesNotUnstick() {
    Subject subject =
        Subject.of(
            "",
            """
            @Shared int left = 2;
            @Transition void use() { assume(left > 0); left--; }
            @Transition void idle() {}
            @Safety boolean live() { return !stuck(); }
            """);
    assertThat(subject.replayed("live").run().steps()).isEqualTo(2);
  }

  @Test
  void aChoiceBeyondTheWindowIsNoDeadlock() {
    Subject subject =
        Subject.of(
            "",
            """
            @Shared boolean done;
            @Transition void jump(int far) { assume(far > 1_000_000 && !done); done = true; }
            @Safety boolean live() { return !stuck(); }
            """);
    assertThat(subject.searched(30).found("live")).isEmpty();
    Run.Move start = new Run.Move(Run.START, List.of(), List.of(), null);
    Run.Move jump = new Run.Move("jump", List.of("1000001"), List.of(), null);
    Function<List<Run.Move>, Boolean> violates =
        moves ->
            Replay.play(subject.code(), new Run("Net", "live", Map.of("nodes", 0), Map.of(), moves))
                .reachesGoal();
    assertThat(violates.apply(List.of(start))).isFalse();
    assertThat(violates.apply(List.of(start, jump))).isTrue();
  }

  @Test
  void onlyAReplayPrints() {
    Subject subject =
        Subject.of(
            "void greet() { System.out.println(\"hello\"); }",
            """
            @Shared boolean met;
            @Transition void meet(Node p) { p.greet(); met = true; }
            @Safety boolean shy() { return !met; }
            """);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream real = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      Run run = subject.replayed("shy").run();
      assertThat(printed.toString(UTF_8)).isEmpty();
      Replay.play(Bytecode.printing(subject.spec(), subject.compiled().loader()), run);
      assertThat(printed.toString(UTF_8).strip()).isEqualTo("hello");
    } finally {
      System.setOut(real);
    }
  }

  @Test
  void anOldRunKnowsAChoiceByItsPosition() {
    Subject subject =
        Subject.of(
            "@Local boolean hit;",
            """
            @Transition void aim(Node p, Node q) { choose(p, q).hit = true; }
            @Safety boolean missed() { return nodes.none(p -> p.hit); }
            """);
    List<Run.Move> moves =
        List.of(
            new Run.Move(Run.START, List.of(), List.of(), null),
            new Run.Move(
                "aim", List.of("0", "1"), List.of(new Run.Pick(-1, "it", 1, "option 2")), null));
    Run played =
        Replay.play(subject.code(), new Run("Net", "missed", Map.of("nodes", 2), Map.of(), moves))
            .run();
    assertThat(played.moves().get(1).choices().get(0).shown()).isEqualTo("node 2");
  }
}
