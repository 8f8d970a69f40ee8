package dev.headcount.processor.diagram;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.diagram.RunPicture;
import dev.headcount.internal.diagram.StateColours;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.statechart.Statecharts;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RunPictureTest {
  private static final Compiled VOTING =
      Compiled.of(
          """
          @Protocol class Voting {
            enum Phase { IDLE, VOTED, DONE }
            record Vote(Node from, int round) {}
            record Result(boolean passed) {}
            @Process static class Node {
              @EnumArray Phase phase = Phase.IDLE;
              @IntArray int ticks;
              @Local final Set<Result> inbox = new HashSet<>();
            }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared final Set<Vote> votes = new HashSet<>();
            @Transition void vote(Node p) { assume(p.phase == Phase.IDLE); p.phase = Phase.VOTED; votes.add(new Vote(p, 7)); }
            @Transition void tally(Node p, Node to) {
              assume(2 * nodes.count(q -> votes.contains(new Vote(q, 7))) > nodes.size());
              to.inbox.add(new Result(true));
            }
            @Transition void poll(Node p) { if (p.inbox.contains(new Result(true))) p.phase = Phase.DONE; }
            @Transition void tick(Node p) { p.ticks++; }
          @Transition void reset(Node p) { p.ticks = 0; }
          @Liveness boolean allVote() { return nodes.all(p -> eventually(() -> p.phase != Phase.IDLE)); }
            @Safety boolean nobodyIsDone() { return nodes.none(p -> p.phase == Phase.DONE); }
          }
          """);

  /** The file of a run whose steps are written as in {@code tally 0 1}. */
  private static String picture(int nodes, List<String> steps) {
    return picture(run("nobodyIsDone", nodes, steps));
  }

  private static Run run(String property, int nodes, List<String> steps) {
    List<Run.Move> moves =
        Stream.concat(Stream.of(Run.START), steps.stream())
            .map(step -> List.of(step.split(" ", -1)))
            .map(
                words ->
                    new Run.Move(words.get(0), words.subList(1, words.size()), List.of(), null))
            .toList();
    return new Run("Voting", property, Map.of("nodes", nodes), Map.of(), moves);
  }

  private static String picture(Run run) {
    RelationalSpec spec = VOTING.model().relational();
    Replay replay = Replay.play(Bytecode.of(spec, VOTING.loader()), run);
    return new RunPicture(replay, new StateColours(new Statecharts(spec)), "A run", List.of())
        .draw()
        .orElseThrow()
        .file();
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<String> texts(String picture) {
    return found(">([^<]*)</text>", picture);
  }

  @Test
  void aStepReceivesJustTheMessagesThatItNeeds() {
    List<String> texts =
        texts(picture(3, List.of("vote 0", "vote 1", "vote 2", "tally 0 1", "poll 2", "poll 1")));
    assertThat(texts)
        .containsAtLeast(
            "node 1",
            "node 2",
            "node 3",
            "vote",
            "phase IDLE → VOTED",
            "sends Vote[round=7]",
            "tally(to=node 2)",
            "poll",
            "phase VOTED → DONE",
            "nobodyIsDone is false here")
        .inOrder();
    assertThat(texts).doesNotContain("shared");
    assertThat(texts.stream().filter(text -> text.matches("(Vote|Result)\\[.*")))
        .containsExactly("Vote[round=7]", "Vote[round=7]", "Result[passed=true]");
  }

  @Test
  void aLongRunShowsItsEnds() {
    List<String> steps = new ArrayList<>(Collections.nCopies(100, "tick 0"));
    steps.addAll(50, List.of("vote 0", "vote 1"));
    steps.addAll(List.of("tally 0 1", "poll 1"));
    List<String> texts = texts(picture(2, steps));
    assertThat(texts).containsAtLeast("20", "21-84", "not shown", "85", "104").inOrder();
    assertThat(texts).contains("Vote[round=7]");
  }

  @Test
  void aLassoShowsItsLoopAndWhoStarves() {
    List<String> steps = List.of("vote 0", Run.STUTTER, "tick 0", "reset 0");
    assertThat(texts(picture(run("allVote", 2, steps).withLoop(2))))
        .containsAtLeast(
            "loop",
            "2 (stutter)",
            "again",
            "node 1",
            "node 2 starves",
            "Steps 3-4 repeat for ever, so allVote is false")
        .inOrder();
    assertThat(texts(picture(run("allVote", 9, steps).withLoop(2)))).contains("loop");
  }

  @Test
  void aRunThatStopsHasNoLoop() {
    List<String> texts = texts(picture(run("allVote", 1, List.of()).withLoop(0)));
    assertThat(texts)
        .containsAtLeast(
            "node 1", "stops", "node 1 starves", "The run stays here for ever, so allVote is false")
        .inOrder();
    assertThat(texts).doesNotContain("loop");
  }

  @Test
  void manyProcessesAreCounted() {
    List<String> steps =
        List.of("vote 0", "vote 1", "vote 2", "vote 3", "vote 4", "tally 0 1", "poll 1");
    assertThat(found("<title>(step 7[^<]*)", picture(9, steps)))
        .containsExactly(
            "step 7: 4 × phase=IDLE", "step 7: 4 × phase=VOTED", "step 7: 1 × phase=DONE");
  }

  @Test
  void aStateHasOneColourInEveryPicture() throws IOException {
    VOTING.check("nobodyIsDone");
    String page = Files.readString(VOTING.folder().resolve("reports/Voting/index.html"));
    String counted =
        picture(
            9, List.of("vote 0", "vote 1", "vote 2", "vote 3", "vote 4", "tally 0 1", "poll 1"));
    Set<String> colours = new HashSet<>();
    for (String state : List.of("IDLE", "VOTED", "DONE")) {
      String legend = "fill=\"([^\"]*)\"/><text[^>]*>phase=" + state + "<";
      List<String> uses =
          new ArrayList<>(found("stroke=\"([^\"]*)\"[^>]*/><text[^>]*>" + state + "<", page));
      uses.addAll(found(legend, page));
      uses.addAll(found(legend, counted));
      assertThat(uses).containsExactlyElementsIn(Collections.nCopies(3, uses.get(0)));
      colours.add(uses.get(0));
    }
    assertThat(colours).hasSize(3);
    assertThat(Files.readString(VOTING.folder().resolve("reports/Voting/nobodyIsDone/run.svg")))
        .startsWith("<svg xmlns=");
  }
}
