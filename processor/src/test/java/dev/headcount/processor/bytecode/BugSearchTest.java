package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.replay.BugSearch;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BugSearchTest {
  @Test
  void aRunIsKnownToBeSmallestOnceAllSmallerInstancesAreSeen() {
    BugSearch search =
        Subject.of(
                "@Local Node next;",
                """
                @Transition void link(Node p, Node q) { p.next = q; }
                @Safety boolean noTriangle() { return nodes.none(p -> p.next != null && p.next.next != null && p.next.next.next == p); }
                """)
            .searched(1_000);
    BugSearch.Found found = search.found("noTriangle").orElseThrow();
    assertThat(List.of(found.run().processes(), found.run().steps())).containsExactly(3, 3);
    assertThat(found.isSmallest()).isTrue();
    assertThat(search.advance(() -> false)).isEqualTo(BugSearch.Progress.ENDED);
  }

  /** There are 1, 1, 3, 7 and 19 functions on so many unlabelled points. */
  @ParameterizedTest
  @CsvSource({"3, 12", "4, 31"})
  void symmetricStatesCountOnceAndNoOthersDo(int most, int states) {
    BugSearch search =
        Subject.of(
                "@Local Node next;",
                """
                @Initial void loop() { nodes.forEach(p -> p.next = p); }
                @Initial boolean few() { return nodes.size() <= %d; }
                @Transition void link(Node p) { p.next = chooseFrom(nodes); }
                @Safety boolean linked() { return nodes.all(p -> p.next != null); }
                """
                    .formatted(most))
            .searched(1_000);
    assertThat(search.states()).isEqualTo(states);
    assertThat(search.coverage("linked").get(most))
        .isEqualTo(new BugSearch.Coverage(most, Integer.MAX_VALUE, true));
  }

  @Test
  void sizesParametersAndWindowsAllWidenThoughNoInstanceEnds() {
    BugSearch search =
        Subject.of(
                "",
                """
                @Parameter int t; @Shared int clock; @Shared boolean hit;
                @Transition void tick() { clock++; }
                @Transition void guess(int x) { assume(x == 4 && t == 2 && nodes.size() == 2); hit = true; }
                @Safety boolean missed() { return !hit; }
                """)
            .searched(3_000);
    BugSearch.Found found = search.found("missed").orElseThrow();
    assertThat(found.run().moves().get(1).arguments()).containsExactly("4");
    assertThat(found.isSmallest()).isFalse();
    assertThat(search.coverage("missed").get(1).isExhaustive()).isFalse();
  }

  @Test
  void eachProcessCanHaveAnIdOfItsOwn() {
    BugSearch search =
        Subject.of(
                "@Local final int id = chooseInt(); @Local boolean up;",
                """
                @Initial boolean distinct() { return nodes.all(p -> nodes.all(q -> p == q || p.id != q.id)); }
                @Transition void rise(Node p) { p.up = true; }
                @Safety boolean few() { return nodes.count(p -> p.up) < 4; }
                """)
            .searched(300);
    assertThat(search.found("few").orElseThrow().run().processes()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "big = big + big",
        "big = big * 2",
        "big = 0 - big - big - big",
        "big = (int) (big / 1000)",
        "big = nodes.stream().mapToLong(p -> big).sum()",
        "big = nodes.stream().mapToInt(p -> (int) (big / 2_500_000_000L)).sum()"
      })
  void aRunThatOverflowsIsLeftOut(String statement) {
    Subject subject =
        Subject.of(
            "",
            """
            @Shared long big; @Shared boolean moved;
            @Initial void inflate(int k) { assume(k == 1); big = 5_000_000_000L * k * 1_000_000_000; }
            @Initial boolean two() { return nodes.size() == 2; }
            @Transition void grow() { %s; moved = true; }
            @Safety boolean still() { return !moved; }
            """
                .formatted(statement));
    BugSearch search = subject.searched(30);
    assertThat(search.found("still")).isEmpty();
    assertThat(search.coverage("still").get(2).isExhaustive()).isFalse();
  }
}
