package dev.headcount.processor.extract;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What futures and fairness are read as. */
class LivenessReadingTest {
  /** Each formula, and then how it is printed once it is expanded. */
  private static final List<String> FORMULAS =
      List.of(
          "leadsTo(() -> total > 0, () -> total > 1)",
          "always(() -> total <= 0 || eventually(() -> total >= 2))",
          "nodes.none(n -> eventually(() -> always(() -> n.ready)))",
          "nodes.all(p -> always(() -> eventually(() -> !p.ready)))",
          "nodes.stream().filter(n -> n.ready).anyMatch(n -> nodes.all(m -> always(() -> m.heard =="
              + " n.heard)))",
          "nodes.any(p -> p.ready && nodes.all(q -> always(() -> p.heard == q.heard)))",
          "!live0() || eventually(() -> once(() -> total > t))",
          "eventually(() -> total > 0 && always(() -> total <= 1)) || eventually(() ->"
              + " Model.once(() -> t < total))",
          "nodes.any(n -> n == leader && eventually(() -> n.ready))",
          "nodes.any(p -> p == leader && eventually(() -> p.ready))",
          "eventually(() -> leader.ready)",
          "always(() -> leader != null) && eventually(() -> leader == null || leader.ready)",
          "nodes.count(n -> n.ready && nodes.any(m -> always(() -> m.ready))) > 1",
          "nodes.count(p -> p.ready) >= 2 && nodes.any(p -> always(() -> p.ready))");

  @Test
  void formulasAreExpandedAndPrinted() {
    RelationalSpec spec =
        Compiled.of(
                Snippets.model(
                    "@Shared Node leader;\n"
                        + IntStream.range(0, FORMULAS.size() / 2)
                            .mapToObj(
                                i ->
                                    "@Liveness boolean live"
                                        + i
                                        + "() { return "
                                        + FORMULAS.get(2 * i)
                                        + "; }")
                            .collect(joining("\n"))))
            .model()
            .relational();
    assertThat(
            IntStream.range(0, FORMULAS.size() / 2)
                .mapToObj(i -> JavaText.of(spec).describe(spec.property("live" + i).formula()))
                .toList())
        .isEqualTo(
            IntStream.range(0, FORMULAS.size() / 2)
                .mapToObj(i -> FORMULAS.get(2 * i + 1))
                .toList());
  }

  @Test
  void eachCallIsAFutureAtItsSite() {
    RelationalSpec spec =
        Compiled.of(
                Snippets.model(
                    """
                    @Liveness boolean served() { return nodes.all(p -> leadsTo(() -> p.ready, () -> total > 0)); }
                    @Liveness boolean again() { return served() && eventually(() -> total > 0); }
                    """))
            .model()
            .relational();
    assertThat(
            spec.futures().stream()
                .map(
                    future -> future.isAlways() + " " + future.sorts() + " " + future.site().line())
                .toList())
        .containsExactly("false [] 11", "true [nodes] 11", "false [] 12")
        .inOrder();
  }

  private static List<String> fairnessOf(CompiledModel model) {
    JavaText text = JavaText.of(model.relational());
    return model.relational().fairness().stream()
        .map(
            fair ->
                fair.method()
                    + (fair.isStrong() ? " strong " : " weak ")
                    + fair.sorts()
                    + (fair.isExact() ? " iff " : " if ")
                    + text.describe(
                        new Temporal.Now(fair.enabled()),
                        Stream.ofNullable(fair.process()).toList(),
                        fair.sorts()))
        .toList();
  }

  @Test
  void anOverrideKeepsFairnessUnlessItStatesItsOwn() {
    Compiled compiled =
        Compiled.of(
            """
            interface Ticking { @Fair(strong = true) void third(); }
            abstract class Base {
              @Shared int total;
              @Fair(strong = true) @Transition void first() { total++; }
              @Fair(strong = true) @Transition void second() { total++; }
              @Fair @Transition public void third() { total++; }
              @Transition void fourth() { total++; }
              @Transition void fifth() { total++; }
              @Safety boolean safe() { return total >= 0; }
            }
            @Protocol class Derived extends Base implements Ticking {
              @Override @Transition void first() { assume(total == 0); total++; }
              @Override @Fair void second() { total++; }
              @Override @Fair void fourth() {}
            }
            """);
    assertThat(fairnessOf(compiled.model()))
        .containsExactly(
            "first strong [] iff total == 0",
            "second weak [] iff true",
            "third weak [] iff true",
            "fourth weak [] iff false");
  }

  @Test
  void enabledMeansCompletingWithAChange() {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Shared boolean unread;
                @Shared Node leader;
                @Shared Set<Integer> used = new HashSet<>();
                @Fair @Transition void set(boolean to, Node p) { assume(to); p.ready = to; }
                @Fair @Transition void set(Node p, Node q) { assume(q.ready); p.ready = true; }
                @Fair @Transition void toggle() { assert total > 0; unread = !unread; }
                @Fair @Transition void follow() { total += leader.ready ? 1 : 2; }
                @Fair @Transition void take(int n) { assume(!used.contains(n)); used.add(n); }
                @Fair @Transition void twice() {
                  nodes.forEach(p -> p.ready = chooseBoolean());
                  nodes.forEach(p -> p.ready &= chooseBoolean());
                }
                @Fair @Transition void look(Node a) { if (nodes.stream().anyMatch(p -> p == a || leader.ready)) leader = a; }
                """));
    assertThat(fairnessOf(compiled.model()))
        .containsExactly(
            "set(boolean,Sample.Node) weak [nodes] iff !p.ready",
            "set(Sample.Node,Sample.Node) weak [nodes] iff nodes.any(q -> q != p && q.ready &&"
                + " !p.ready)",
            "toggle weak [] iff total > 0",
            "follow weak [] iff leader != null",
            "take weak [] if !used.contains(0) || !used.contains(1)",
            "twice weak [] if nodes.any(p -> p.ready) || nodes.any(p -> !p.ready)",
            "look weak [nodes] if false");
  }

  @Test
  void livenessIsATestThatViolatesCanName() throws ReflectiveOperationException {
    Compiled compiled =
        Compiled.of(
            """
            @Protocol(violates = "ends") class Idle {
              @Shared boolean done;
              @Transition void end() { done = true; }
              @Liveness boolean ends() { return eventually(() -> done); }
            }
            """);
    assertThat(compiled.model().relational().property("ends").expectedToFail()).isTrue();
    assertThat(
            compiled
                .loader()
                .loadClass("IdleSafetyTest")
                .getDeclaredMethod("ends")
                .isAnnotationPresent(Test.class))
        .isTrue();
  }
}
