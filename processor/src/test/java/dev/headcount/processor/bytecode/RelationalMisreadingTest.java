package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.examine.CrossExamination;
import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.Compiled;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Deliberately wrong relational specifications: each is read from one source, and held against the
 * bytecode of another.
 */
class RelationalMisreadingTest {
  private static final String VOTING =
      Subject.source(
          "@Local int term; @Local Node choice; @Local final Set<Node> fans = new HashSet<>();",
          """
          record Vote(Node from, int term) {}
          @Shared final Set<Vote> votes = new HashSet<>();
          @Shared final Map<Node, Long> last = new HashMap<>();
          @Shared Node first;
          @Initial void begin(Node p) { first = p; }
          @Transition void vote(Node p, int later) { assume(later > p.term); p.term = later; votes.add(new Vote(p, later)); }
          @Transition void count(Node q) { Vote v = chooseFrom(votes); q.fans.add(v.from()); last.put(q, 1L + v.term()); }
          @Transition void round() { nodes.forEach(p -> { if (chooseBoolean()) p.choice = chooseFrom(nodes); }); }
          @Transition void probe(Node p) { assert p.term != 2; }
          @Safety boolean safe() { return votes.stream().allMatch(v -> v.term() <= v.from().term); }
          @Safety boolean grows() { return nodes.all(p -> previous(() -> p.term) <= p.term); }
          """);

  private static Examination examine(String read, String run) {
    CompiledModel model = Compiled.of(read).model();
    Bytecode code = Bytecode.of(model.relational(), Compiled.of(run).loader());
    return new CrossExamination(model, code, budget -> Optional.empty())
        .of(
            model.relational().property("safe"),
            List.of("safe", "grows"),
            TRUE,
            Budget.of(Duration.ofMinutes(1)));
  }

  private static String changed(String from, String to) {
    assertThat(VOTING).contains(from);
    return VOTING.replace(from, to);
  }

  @Test
  void theRightCodeAgrees() {
    Examination examination = examine(VOTING, VOTING);
    assertWithMessage("%s", examination).that(examination).isInstanceOf(Examination.Agreed.class);
    assertThat(((Examination.Agreed) examination).steps()).isGreaterThan(200);
  }

  @Test
  void aRealViolationWinsOverTheProof() {
    Examination examination = examine(VOTING, changed("Vote(p, later)", "Vote(p, later + 1)"));
    assertThat(((Examination.Refuted) examination).run().steps()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          later > p.term        | later >= p.term             | vote .* takes a step that the proof leaves out
          Vote(p, later)        | Vote(p, later - 1)          | vote .* leaves votes otherwise
          q.fans.add(v.from()); | q.fans.add(q);              | count .* leaves fans otherwise
          q.fans.add(v.from()); | ''                          | count .* leaves fans otherwise
          q.fans.add(v.from()); | q.fans.add(v.from()); votes.remove(v); | count .* leaves votes otherwise
          1L + v.term()         | 2L + v.term()               | count .* leaves last otherwise
          if (chooseBoolean())  | if (!chooseBoolean())       | ^round
          first = p;            | first = p; p.term = 1;      | a first state that leaves term otherwise
          p.term != 2           | p.term != 2 && p.term != 1  | probe .* fails an assert, where none was read
          q.fans.add(v.from()); | q.fans.add(v.from()); assume(q.choice.term >= 0); | count .* throws
          () -> p.term) <=      | () -> p.term) >=            | rests on grows
          """)
  void anyOtherDifferenceSaysWhere(String from, String to, String where) {
    assertThat(((Examination.Differs) examine(VOTING, changed(from, to))).where())
        .containsMatch(where);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          v.term() <= v.from() | v.term() < v.from() | safe
          () -> p.term) <=     | () -> p.term) ==    | grows
          """)
  void aFormulaIsHeldAgainstItsMethod(String from, String to, String property) {
    assertThat(((Examination.Differs) examine(changed(from, to), VOTING)).where())
        .startsWith("the method " + property + " and the formula that was read for it disagree");
  }
}
