package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.report.Explanation;
import org.junit.jupiter.api.Test;

/** A failure names the element, the iteration or the condition that is to blame. */
class CulpritTest {
  private static String failure(String property, String members) {
    return Explanation.of(Compiled.of(Snippets.model(members)).check(property))
        .replaceAll(" +", " ");
  }

  @Test
  void aFailedAllNamesItsMessageAndItsConjunct() {
    assertThat(
            failure(
                "safe",
                """
                record Vote(Node from, int term) {}
                @Shared Set<Vote> votes = new HashSet<>();
                @Transition void vote(Node p) { votes.add(new Vote(p, total++)); }
                @Safety boolean safe() { return votes.stream().allMatch(v -> v.term() >= 0 && v.term() < 1); }
                """))
        .contains("for v = Vote[from=node 1, term=1]\n v.term() < 1 false\n v.term() 1");
  }

  @Test
  void aLoopNamesItsIterationAndItsReturn() {
    assertThat(
            failure(
                "safe",
                """
                @Transition void add() { total++; }
                @Safety boolean safe() {
                  for (int i = 0; i < 3; i++) {
                    if (total < 0) return false;
                    if (total + i > 2) return false;
                  }
                  return true;
                }
                """))
        .contains(
            """
            in the iteration with i = 2
             total + i > 2 true
             total 1
             i 2
             at the return in Source0.java:15\
            """);
  }

  @Test
  void anAssertInARoundNamesItsProcessAndItsValues() {
    assertThat(
            failure(
                "assertions",
                "@Transition void round() { nodes.forEach(p -> { p.heard++; assert p.heard < 2; });"
                    + " }"))
        .contains("for node 1\n p.heard < 2 false\n p.heard 2");
  }

  @Test
  void anExceptionNamesWhatWasNull() {
    assertThat(
            failure(
                "assertions",
                """
                @Shared Node leader;
                @Transition void elect(Node p) { leader = p; }
                @Transition void ask() { total = leader.heard; }
                """))
        .containsMatch("leader.heard ?\n leader null");
  }

  @Test
  void aThrowNamesItsCondition() {
    assertThat(
            failure(
                "assertions",
                "@Transition void add() { if (total > 0) { throw new IllegalStateException(); }"
                    + " total++; }"))
        .contains("total > 0 true\n total 1");
  }

  @Test
  void aPropertyThatThrowsShowsNoValues() {
    String failure =
        failure(
            "safe",
            """
            @Shared Node leader;
            @Transition void elect(Node p) { leader = p; }
            @Safety boolean safe() { return !leader.ready || total >= 0; }
            """);
    assertThat(failure).contains("NullPointerException");
    assertThat(failure).doesNotContain("true");
  }

  @Test
  void aPartIsShownOnce() {
    String failure =
        failure(
            "safe",
            """
            @Transition void add() { total++; }
            @Safety boolean safe() { return total == 0 || nodes.all(p -> p.ready); }
            """);
    assertThat(failure).contains("for p = node 1");
    assertThat(failure.lines().filter(line -> line.contains("total == 0")).count()).isEqualTo(1);
  }
}
