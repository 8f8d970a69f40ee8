package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.equation.StateEquationSolving;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.internal.verify.VerificationResult.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an earlier check left spares the search, and is never more than a claim. */
class KeptEvidenceTest {
  private static final String PROOF = "kept proof";
  private static final String RUN = "kept run";

  /** Its property rests on its invariant, whose proof has terms. */
  private static final String LOCK =
      """
      @Protocol class Lock {
        @Process static class Client { @EnumArray boolean inside; }
        final Group<Client> clients = Group.of(Client::new);
        @Shared int holders;
        @Transition void enter(Client c) { assume(!c.inside && holders < 1); c.inside = true; holders++; }
        @Transition void leave(Client c) { assume(c.inside); c.inside = false; holders--; }
        @Invariant boolean counted() { return holders <= 1 && holders == clients.count(c -> c.inside); }
        @Safety boolean exclusive() { return clients.count(c -> c.inside) <= 1; }
      }
      """;

  private static final String TICKETS =
      """
      @Protocol class Tickets {
        @Process static class Client { @IntArray int ticket; }
        final Group<Client> clients = Group.of(Client::new);
        @Shared int next = 1;
        @Shared Set<Integer> drawn = new HashSet<>();
        @Transition void draw(Client c) { c.ticket = next; drawn.add(next); next++; }
        @Safety boolean unused() { return drawn.stream().allMatch(n -> n < next); }
      }
      """;
  private static final Compiled SAFE = Compiled.of(LOCK, TICKETS);
  private static final Compiled BROKEN =
      Compiled.of(LOCK.replace("holders < 1", "holders < 2"), TICKETS.replace("next++", ""));
  private static final Portfolio SPACER = new Portfolio(List.of(new Spacer()));
  private static final Portfolio NO_ENGINE = new Portfolio(List.of());

  @TempDir Path reports;

  private VerificationResult check(
      Compiled compiled, String model, String property, Portfolio portfolio) {
    return new ReportingVerifier(
            compiled.model(model), compiled.loader(), portfolio, reports, line -> {}, true)
        .check(compiled.model(model).spec().property(property), Duration.ofMinutes(1));
  }

  private void edit(String file, UnaryOperator<String> change) throws IOException {
    String text = Files.readString(reports.resolve(file));
    assertThat(change.apply(text)).isNotEqualTo(text);
    Files.writeString(reports.resolve(file), change.apply(text));
  }

  static Stream<Engine> provers() {
    return Stream.of(new Spacer(), new ViewLearning(), new StateEquationSolving());
  }

  @ParameterizedTest
  @MethodSource("provers")
  void eachFormOnCountersServesACopyOfTheModelWithNoEngine(Engine engine) {
    String source =
        LOCK.replaceAll("@Invariant.*", "")
            .replace("Shared int holders", "Shared boolean held")
            .replace("holders < 1", "!held")
            .replace("holders++", "held = true")
            .replace("holders--", "held = false");
    String model =
        engine instanceof StateEquationSolving
            ? LOCK.replaceAll("(@Invariant|@Transition void leave).*", "")
            : source;
    assertThat(
            check(Compiled.of(model), "Lock", "exclusive", new Portfolio(List.of(engine))).engine())
        .isEqualTo(engine.name());
    VerificationResult again = check(Compiled.of("\n" + model), "Lock", "exclusive", NO_ENGINE);
    assertThat(List.of(again.status(), again.engine())).containsExactly(Status.HOLDS, PROOF);
  }

  @Test
  void aQuantifiedInvariantServesUntilTheModelBreaksIt() {
    assertThat(check(SAFE, "Tickets", "unused", Portfolio.standard()).engine())
        .isEqualTo("induction");
    assertThat(check(Compiled.of(TICKETS), "Tickets", "unused", NO_ENGINE).engine())
        .isEqualTo(PROOF);
    assertThat(check(BROKEN, "Tickets", "unused", Portfolio.standard()).status())
        .isEqualTo(Status.VIOLATED);
    assertThat(check(SAFE, "Tickets", "unused", NO_ENGINE).engine()).isEqualTo(PROOF);
  }

  /** The first is proved on counters, and the second on the specification. */
  @ParameterizedTest
  @ValueSource(strings = {"", "@Local Node last;"})
  void aProofOfLivenessServesUntilTheModelBreaksIt(String field) throws IOException {
    String source =
        """
        @Protocol class Turns {
          @Process static class Node { @Local boolean waiting; @Local boolean inside; %s }
          final Group<Node> nodes = Group.of(Node::new);
          @Shared boolean held;
          @Transition void ask(Node p) { assume(!p.inside); p.waiting = true; }
          @Fair(strong = true) @Transition void enter(Node p) { assume(p.waiting && !held); p.waiting = false; p.inside = held = true; }
          @Fair @Transition void leave(Node p) { assume(p.inside); p.inside = held = false; }
          @Liveness boolean served() { return nodes.all(p -> leadsTo(() -> p.waiting, () -> p.inside)); }
        }
        """
            .formatted(field);
    Compiled fair = Compiled.of(source);
    assertThat(check(fair, "Turns", "served", Portfolio.standard()).engine()).isEqualTo("ranking");
    assertThat(check(Compiled.of("\n" + source), "Turns", "served", NO_ENGINE).engine())
        .isEqualTo(PROOF);
    assertThat(
            check(
                    Compiled.of(source.replace("(strong = true)", "")),
                    "Turns",
                    "served",
                    Portfolio.standard())
                .status())
        .isEqualTo(Status.VIOLATED);
    edit("Turns/served/proof.json", text -> text.replace("EACH", "EVIDENT"));
    assertThat(check(fair, "Turns", "served", Portfolio.standard()).engine()).isEqualTo("ranking");
  }

  @Test
  void anAssumedInvariantIsProvedAgain() throws IOException {
    check(SAFE, "Lock", "exclusive", SPACER);
    assertThat(check(SAFE, "Lock", "exclusive", NO_ENGINE).engine()).isEqualTo(PROOF);
    assertThat(cause(check(BROKEN, "Lock", "exclusive", NO_ENGINE))).doesNotContain("misread");
    // Each of the two now assumes the other.
    edit(
        "Lock/exclusive/proof.json",
        text -> text.replace("\"lemmas\":[]", "\"lemmas\":[\"exclusive\"]"));
    assertThat(check(SAFE, "Lock", "exclusive", NO_ENGINE).status()).isEqualTo(Status.UNKNOWN);
  }

  private static String cause(VerificationResult result) {
    return ((Outcome.Unknown) result.outcome()).cause();
  }

  @Test
  void aDamagedOrForeignFileOnlyCostsTheSearch() throws IOException {
    check(SAFE, "Tickets", "unused", Portfolio.standard());
    check(SAFE, "Lock", "exclusive", SPACER);
    Path file = reports.resolve("Lock/exclusive/proof.json");
    String whole = Files.readString(file);
    for (String text :
        List.of(
            "",
            "null",
            "[]",
            "{\"format\":1}",
            "[".repeat(100_000),
            whole.substring(0, whole.length() / 2),
            whole.replace("\"format\":1", "\"format\":2"),
            whole.replace("holders", "others"),
            whole.replace("EXACT", "DECLARED"),
            whole.replaceAll("AT_LEAST \\d+", "AT_LEAST 999"),
            Files.readString(reports.resolve("Tickets/unused/proof.json")))) {
      Files.writeString(file, text);
      assertWithMessage(text)
          .that(check(SAFE, "Lock", "exclusive", NO_ENGINE).status())
          .isEqualTo(Status.UNKNOWN);
    }
    assertThat(check(SAFE, "Lock", "exclusive", SPACER).status()).isEqualTo(Status.HOLDS);
    edit("Lock/exclusive/proof.json", text -> "\uFEFF" + text.replace("\n", "\r\n"));
    assertThat(check(SAFE, "Lock", "exclusive", NO_ENGINE).engine()).isEqualTo(PROOF);
  }

  @Test
  void aRunServesOnlyTheModelThatItIsOf() throws IOException {
    Run found = check(BROKEN, "Lock", "exclusive", Portfolio.standard()).run().orElseThrow();
    Outcome.Reached again =
        (Outcome.Reached) check(BROKEN, "Lock", "exclusive", NO_ENGINE).outcome();
    assertThat(List.of(again.engine(), again.isSmallest(), again.replay().run()))
        .containsExactly(RUN, true, found);
    // The run still fits this one, which has a smaller one too.
    Compiled worse =
        Compiled.of(
            LOCK.replace("holders < 1", "holders < 2").replace("inside) <= 1", "inside) < 1"));
    assertThat(check(worse, "Lock", "exclusive", NO_ENGINE).status()).isEqualTo(Status.UNKNOWN);
    edit("Lock/exclusive/run.json", text -> text.replace("\"clients\":2", "\"clients\":3"));
    assertThat(check(BROKEN, "Lock", "exclusive", NO_ENGINE).status()).isEqualTo(Status.UNKNOWN);
  }
}
