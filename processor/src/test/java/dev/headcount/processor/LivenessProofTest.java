package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.liveness.CounterProver;
import dev.headcount.internal.liveness.CounterSystems;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kinds of protocol whose liveness is proved, and what is said of the others. */
class LivenessProofTest {
  private static final Compiled MODELS =
      Compiled.of(
          """
          /** Others go on for ever while one waits. */
          @Protocol class Chatter {
            enum Phase { A, B, C }
            @Process static class Node { @Local Phase phase = Phase.A; @Local boolean beat; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared int clock;
            @Fair @Transition void tick() { clock++; }
            @Fair @Transition void beat(Node n) { n.beat = !n.beat; }
            @Fair @Transition void start(Node n) { assume(n.phase == Phase.A); n.phase = Phase.B; }
            @Fair(strong = true) @Transition void end(Node n) { assume(n.phase == Phase.B && n.beat); n.phase = Phase.C; }
            @Liveness boolean allEnd() { return eventually(() -> always(() -> nodes.all(n -> n.phase == Phase.C))); }
            @Liveness boolean timePasses() { return eventually(() -> clock > 1_000); }
            @Liveness boolean assumingEach() {
              return !nodes.all(n -> eventually(() -> n.phase == Phase.C && n.beat)) || eventually(() -> nodes.none(n -> n.phase == Phase.A));
            }
          }

          /** The retries are chosen anew in each round, so the rank is lexicographic. */
          @Protocol class Rounds {
            @Process static class Node { @Local boolean sent; }
            final Group<Node> nodes = Group.of(Node::new);
            @Parameter int rounds;
            @Shared int round;
            @Shared int retries;
            @Fair @Transition void send(Node n) { assume(round < rounds); n.sent = true; }
            @Transition void lose(Node n) { assume(retries > 0 && n.sent); retries--; n.sent = false; }
            @Fair @Transition void next() { assume(round < rounds && nodes.all(n -> n.sent)); round++; retries = chooseInt(); nodes.forEach(n -> n.sent = false); }
            @Liveness boolean ends() { return eventually(() -> round == rounds); }
          }

          @Protocol class Mail {
            record Letter(Node from, int number) {}
            @Process static class Node { @Local int number; @Local boolean waiting; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared final Set<Letter> requests = new HashSet<>();
            @Shared final Set<Letter> answers = new HashSet<>();
            @Transition void ask(Node n) { assume(!n.waiting); n.number++; n.waiting = true; requests.add(new Letter(n, n.number)); }
            @Fair @Transition void serve(Node n) { assume(requests.remove(new Letter(n, n.number))); answers.add(new Letter(n, n.number)); }
            @Fair @Transition void hear(Node n) { assume(answers.contains(new Letter(n, n.number))); n.waiting = false; }
            @Liveness boolean answered() { return nodes.all(n -> leadsTo(() -> n.waiting, () -> !n.waiting)); }
            @Liveness boolean remembered() { return nodes.all(n -> leadsTo(() -> n.waiting, () -> once(() -> answers.contains(new Letter(n, n.number))))); }
          }

          /** In a small instance its invariant implies more than it does for all sizes. */
          @Protocol class Tickets {
            enum Phase { IDLE, WAITING, INSIDE }
            @Process static class Node { @Local Phase phase = Phase.IDLE; @Local int ticket; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared int next;
            @Shared int serving;
            @Transition void draw(Node n) { assume(n.phase == Phase.IDLE); n.ticket = next++; n.phase = Phase.WAITING; }
            @Fair @Transition void enter(Node n) { assume(n.phase == Phase.WAITING && n.ticket <= serving); n.phase = Phase.INSIDE; }
            @Fair @Transition void leave(Node n) { assume(n.phase == Phase.INSIDE); serving++; n.phase = Phase.IDLE; }
            boolean isOut(int ticket) { return ticket == next || nodes.any(n -> n.phase != Phase.IDLE && n.ticket == ticket); }
            @Invariant boolean noGap() { return isOut(serving) && nodes.all(n -> n.phase == Phase.IDLE || isOut(n.ticket + 1)); }
            @Liveness boolean served() { return nodes.all(n -> leadsTo(() -> n.phase == Phase.WAITING, () -> n.phase == Phase.INSIDE)); }
          }

          /** One step lets in any number of readers, which no factor of a rank can outweigh. */
          @Protocol class Phases {
            enum Phase { IDLE, WAITING, INSIDE }
            @Process static class Reader { @Local Phase phase = Phase.IDLE; }
            @Process static class Writer { @Local Phase phase = Phase.IDLE; }
            final Group<Reader> readers = Group.of(Reader::new);
            final Group<Writer> writers = Group.of(Writer::new);
            @Transition void read(Reader r) { assume(r.phase == Phase.IDLE); r.phase = writers.all(w -> w.phase == Phase.IDLE) ? Phase.INSIDE : Phase.WAITING; }
            @Fair @Transition void endRead(Reader r) { assume(r.phase == Phase.INSIDE); r.phase = Phase.IDLE; }
            @Transition void ask(Writer w) { assume(w.phase == Phase.IDLE); w.phase = Phase.WAITING; }
            @Fair(strong = true) @Transition void write(Writer w) { assume(w.phase == Phase.WAITING && writers.none(o -> o.phase == Phase.INSIDE) && readers.none(r -> r.phase == Phase.INSIDE)); w.phase = Phase.INSIDE; }
            @Fair @Transition void endWrite(Writer w) { assume(w.phase == Phase.INSIDE); w.phase = Phase.IDLE; readers.forEach(r -> { if (r.phase == Phase.WAITING) r.phase = Phase.INSIDE; }); }
            @Liveness boolean writes() { return writers.all(w -> leadsTo(() -> w.phase == Phase.WAITING, () -> w.phase == Phase.INSIDE)); }
          }
          /** Those ahead get fewer only since no stamp is ahead of the clock, and one is first since they are finitely many. */
          @Protocol class Stamps {
            enum Phase { IDLE, WAITING, INSIDE }
            @Process static class Node { @Local Phase phase = Phase.IDLE; @Local int stamp; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared int clock;
            @Transition void ask(Node n) { assume(n.phase == Phase.IDLE); n.phase = Phase.WAITING; n.stamp = ++clock; }
            @Fair @Transition void enter(Node n) { assume(n.phase == Phase.WAITING && nodes.none(o -> o.phase != Phase.IDLE && o.stamp < n.stamp)); n.phase = Phase.INSIDE; }
            @Fair @Transition void leave(Node n) { assume(n.phase == Phase.INSIDE); n.phase = Phase.IDLE; }
            @Liveness boolean served() { return nodes.all(n -> leadsTo(() -> n.phase == Phase.WAITING, () -> n.phase == Phase.INSIDE)); }
          }
          @Protocol class Gossip {
            @Process static class Node { @Local int best = chooseInt(); @Local Node source; }
            final Group<Node> nodes = Group.of(Node::new);
            @Fair @Transition void pull(Node n, Node from) { assume(from.best > n.best); n.best = from.best; n.source = from; }
            @Liveness boolean convergesInACrowd() { return nodes.size() < 4 || converges(); }
            @Liveness boolean converges() { return eventually(() -> always(() -> nodes.all(a -> nodes.all(b -> a.best == b.best)))); }
          }
          /** The rank counts messages, and the end needs invariants that nobody states. */
          @Protocol class Ballots {
            record Promise(Node from, int ballot) {}
            @Process static class Node { @Local int promised; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared final Set<Integer> prepared = new HashSet<>();
            @Shared final Set<Promise> promises = new HashSet<>();
            @Shared int ballot;
            @Shared boolean stable;
            @Transition void prepare(boolean last) { assume(!stable); prepared.add(++ballot); stable = last; }
            @Fair @Transition void promise(Node n) { int asked = chooseFrom(prepared); assume(asked > n.promised); n.promised = asked; promises.add(new Promise(n, asked)); }
            /** The name is free, since the model has no assert. */
            @Safety boolean assertions() { return ballot >= 0; }
            @Liveness boolean gathers() { return leadsTo(() -> stable, () -> nodes.all(n -> promises.contains(new Promise(n, ballot)))); }
          }
          /** A step that no set of two elements shows. */
          @Protocol class Batches {
            @Shared final Set<Integer> jobs = new HashSet<>();
            @Shared boolean flushed;
            @Transition void submit(int job) { jobs.add(job); }
            @Fair @Transition void flush() { assume(jobs.size() >= 3); flushed = true; }
            @Liveness boolean flushes() { return leadsTo(() -> jobs.size() >= 3, () -> flushed); }
          }
          /** Its run stops, and is too large for the search by states. */
          @Protocol(violates = "allPass") class Turnstile {
            @Process static class Node { @Local boolean passed; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared int turns;
            @Fair @Transition void pass(Node n) { assume(!n.passed && turns < 70); n.passed = true; turns++; }
            @Liveness boolean allPass() { return nodes.all(n -> eventually(() -> n.passed)); }
            @Liveness boolean firstPasses() { return leadsTo(() -> nodes.any(n -> !n.passed), () -> turns > 0); }
            @Liveness boolean jamClears() { return leadsTo(() -> turns > 70, () -> turns == 0); }
          }

          /** A lasso would need a thousand nodes, and they do not stop. */
          @Protocol class Crowd {
            @Process static class Node { @Local boolean up; }
            final Group<Node> nodes = Group.of(Node::new);
            @Shared boolean done;
            @Fair @Transition void wave(Node n) { n.up = !n.up; }
            @Fair @Transition void finish() { assume(nodes.size() < 1_000); done = true; }
            @Liveness boolean ends() { return eventually(() -> done); }
          }\
          """);

  private static VerificationResult check(String model, String property) {
    return MODELS.check(MODELS.model(model), property);
  }

  @ParameterizedTest
  @CsvSource({
    "Chatter, allEnd, Take any pinned1 of nodes",
    "Chatter, timePasses, 1001 - clock",
    "Chatter, assumingEach, Take any pinned1 of nodes",
    "Rounds, ends, retries",
    "Phases, writes, the fairness of write for pinned1",
    "Tickets, served, pinned1.ticket - serving",
    "Stamps, served, pinned1.stamp > p.stamp",
    "Gossip, converges, the fairness of pull for pinned1",
    "Gossip, convergesInACrowd, the fairness of pull for pinned1",
    "Ballots, gathers, prepared.stream()",
    "Batches, flushes, the fairness of flush",
    "Mail, answered, the fairness of serve for pinned1",
    "Mail, remembered, the fairness of serve for pinned1"
  })
  void isProved(String model, String property, String reason) {
    VerificationResult result = check(model, property);
    assertWithMessage(Explanation.of(result))
        .that(result.status())
        .isEqualTo(VerificationResult.Status.HOLDS);
    Outcome.Unreachable proof = (Outcome.Unreachable) result.outcome();
    assertThat(String.join("\n", proof.certificate().description())).contains(reason);
    assertThat(proof.examination().lassos()).isGreaterThan(0);
  }

  @Test
  void countersFindALargeRunThatStops() {
    Outcome.Reached reached = (Outcome.Reached) check("Turnstile", "allPass").outcome();
    assertThat(reached.replay().run().processes()).isEqualTo(71);
    assertThat(reached.replay().run().loop()).isEqualTo(0);
    assertThat(reached.isSmallest()).isTrue();
  }

  @Test
  void onlyAPremiseThatIsNeverMetIsWarnedOf() {
    CompiledModel model = MODELS.model("Turnstile");
    ReportingVerifier verifier = MODELS.inspect(model, Portfolio.standard());
    for (String property : List.of("firstPasses", "jamClears")) {
      assertThat(
              verifier
                  .check(model.spec().property(property), ReportingVerifier.DEFAULT_LIMIT)
                  .isAsDeclared())
          .isTrue();
    }
    assertThat(verifier.warnings()).hasSize(1);
    assertThat(verifier.warnings().get(0))
        .contains(
            "[Headcount:Vacuous] Turnstile.jamClears holds only because its premise is never met");
  }

  @Test
  void anUnknownSaysWhatGoesOnForEver() {
    CompiledModel model = MODELS.model("Crowd");
    Temporal formula =
        new Futures(model.relational()).expand(model.relational().property("ends").formula());
    try (CounterProver prover =
        new CounterProver(
            new CounterSystems(model),
            formula,
            List.of(),
            Portfolio.standard(),
            Budget.of(ReportingVerifier.DEFAULT_LIMIT))) {
      assertThat(assertThrows(Undecided.class, () -> prover.prove("ends")))
          .hasMessageThat()
          .contains("while wave goes on for ever could not be ruled out");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "@Local Node friend;"})
  void aModelThatCannotStartIsNotProved(String field) {
    Outcome outcome =
        Compiled.of(
                """
                @Protocol class Unborn {
                  @Process static class Node { @Local boolean done; %s }
                  final Group<Node> nodes = Group.of(Node::new);
                  @Initial boolean headStart() { return nodes.any(n -> n.done); }
                  @Fair @Transition void work(Node n) { n.done = true; }
                  @Liveness boolean ends() { return eventually(() -> nodes.all(n -> n.done)); }
                }\
                """
                    .formatted(field))
            .check("ends")
            .outcome();
    assertThat(((Outcome.Unknown) outcome).cause()).contains("the @Initial method headStart");
  }

  @Test
  void theLemmasAreSavedBesideTheCertificate() throws IOException {
    Outcome.Unreachable proof = (Outcome.Unreachable) check("Turnstile", "firstPasses").outcome();
    Path folder = MODELS.folder().resolve("reports/Turnstile/firstPasses");
    assertThat(Files.readString(folder.resolve("certificate.smt2"))).contains("lemma-1.smt2");
    assertThat(Files.readString(folder.resolve("lemma-1.smt2")))
        .isEqualTo(proof.certificate().lemmaTexts().get("lemma-1.smt2"));
  }
}
