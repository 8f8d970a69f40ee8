package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.Product;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.eliminate.TrackingCounters;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.prove.induction.LemmaSearch;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each rule of a derivation, with a true use and with false ones, on counters and on the
 * specification.
 */
class LivenessCertificateTest {
  private static final CompiledModel MODEL =
      Compiled.of(
              """
              @Protocol class Chores {
                @Process static class Node { @Local boolean done; @Local boolean blink; }
                final Group<Node> nodes = Group.of(Node::new);
                @Shared int clock;
                @Shared boolean open;
                @Fair @Transition void work(Node p) { p.done = true; }
                @Fair @Transition void blink(Node p) { p.blink = !p.blink; }
                @Transition void tick() { clock++; open = !open; }
                @Liveness boolean each() { return nodes.all(p -> always(() -> eventually(() -> p.done)) || eventually(() -> always(() -> p.done))); }
                @Liveness boolean all() { return eventually(() -> nodes.all(p -> p.done)); }
                @Liveness boolean never() { return nodes.size() == 0 || eventually(() -> clock < 0); }
                @Liveness boolean some() { return nodes.any(p -> !eventually(() -> p.done) || eventually(() -> p.blink && clock < 0)); }
              }\
              """)
          .model();

  private static final RelationalSpec SPEC = MODEL.relational();
  private static final Term CLOCK = field("clock").variable();
  private static final Term OPEN = field("open").variable();
  private static final Derivation EVIDENT = new Derivation.Evident();

  enum Form {
    COUNTERS,
    SPECIFICATION
  }

  private static Location field(String name) {
    return SPEC.locations().stream()
        .filter(field -> field.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Term isDone(Term process) {
    return field("done").functions().get(0).at(List.of(process));
  }

  private static Budget budget() {
    return Budget.of(Duration.ofMinutes(1));
  }

  private static Product product(Form form, String property) {
    FairRuns runs =
        FairRuns.violating(
            SPEC, new Futures(SPEC).expand(SPEC.property(property).formula()), term -> term);
    LemmaSearch search = new LemmaSearch(budget());
    return form == Form.COUNTERS
        ? new CounterProduct(
            runs, pins -> TrackingCounters.of(MODEL, pins, runs.observed()).orElseThrow(), TRUE)
        : new SpecificationProduct(
            runs, List.of(), (spec, formulas) -> search.find(spec, formulas).orElse(List.of()));
  }

  private static Term nextPin(Product product) {
    return product.pinning("nodes").runs().lastPin().process();
  }

  /** That a method is never taken by the last pin of a product, which ends the case. */
  private static Derivation unmet(Product product, String method) {
    List<Requirement> all = product.runs().requirements();
    return new Derivation.Unmet(
        IntStream.range(0, all.size())
            .filter(i -> method.equals(all.get(i).method()))
            .max()
            .orElseThrow(),
        EVIDENT);
  }

  private static Derivation everyoneWorks(Product product, Term test) {
    Derivation ofOne =
        new Derivation.Split(
            isDone(nextPin(product)), EVIDENT, unmet(product.pinning("nodes"), "work"));
    return new Derivation.Each("nodes", test, ofOne, EVIDENT);
  }

  private static LivenessCertificate check(Product product, Derivation derivation) {
    return LivenessCertificate.check("claim", List.of(), product, derivation, budget());
  }

  private static void assertRefused(String why, Product product, Derivation derivation) {
    assertThat(assertThrows(Certificate.Refused.class, () -> check(product, derivation)))
        .hasMessageThat()
        .contains(why);
  }

  @ParameterizedTest
  @EnumSource
  void whatHoldsForAnyOneMemberHoldsForAll(Form form) {
    Product product = product(form, "all");
    LivenessCertificate certificate =
        check(product, everyoneWorks(product, isDone(nextPin(product))));
    assertThat(Scripts.run(certificate.text(), budget())).containsExactly("unsat");
    assertThat(certificate.description()).contains("So in the end always: nodes.all(p -> p.done)");
    assertRefused("No state is left", product, EVIDENT);
    assertRefused("No state is left", product, everyoneWorks(product, TRUE));
    assertRefused(
        "for the pinned process", product, everyoneWorks(product, not(isDone(nextPin(product)))));
  }

  @ParameterizedTest
  @EnumSource
  void aRankIsNaturalAndNeverRises(Form form) {
    Product product = product(form, "all");
    Derivation rest = everyoneWorks(product, isDone(nextPin(product)));
    Term member = Term.process("p", false);
    Term left = FirstOrder.count(FirstOrder.member("nodes", member), not(isDone(member)));
    assertThat(check(product, new Derivation.Rank(left, rest)).text()).contains("never rises");
    assertRefused("The rank", product, new Derivation.Rank(times(-1, CLOCK), rest));
    assertRefused("The rank", product, new Derivation.Rank(indicator(OPEN), rest));
  }

  @ParameterizedTest
  @EnumSource
  void aCaseMustBeStable(Form form) {
    Product product = product(form, "all");
    Derivation rest = everyoneWorks(product, isDone(nextPin(product)));
    assertThat(check(product, new Derivation.Split(atLeast(CLOCK, ONE), rest, rest)).text())
        .contains("stays true");
    assertRefused("stays true", product, new Derivation.Split(OPEN, rest, rest));
    assertRefused(
        "No state is left", product, new Derivation.Split(atLeast(CLOCK, ONE), rest, EVIDENT));
  }

  /** Nothing else reads the field that the step changes. */
  @ParameterizedTest
  @EnumSource
  void aStepThatOnlyBlinksIsTaken(Form form) {
    Product product = product(form, "never");
    assertRefused(
        "the fairness of blink",
        product,
        new Derivation.Each("nodes", FALSE, unmet(product.pinning("nodes"), "blink"), EVIDENT));
  }

  @ParameterizedTest
  @EnumSource
  void aTransitionThatIsDisabledNeedNotBeTaken(Form form) {
    Product idle = product(form, "each");
    assertThat(check(idle, unmet(idle, "work")).text())
        .contains("the fairness of work for pinned1");
    Product product = product(form, "never");
    assertRefused(
        "the fairness of work",
        product,
        new Derivation.Each("nodes", FALSE, unmet(product.pinning("nodes"), "work"), EVIDENT));
  }

  @ParameterizedTest
  @EnumSource
  void aTermSpeaksOnlyOfItsOwnPinsAndBits(Form form) {
    Product product = product(form, "some");
    String why = "not in the state";
    assertRefused(why, product, new Derivation.Split(isDone(nextPin(product)), EVIDENT, EVIDENT));
    assertRefused(why, product, new Derivation.Rank(Term.natural("free"), EVIDENT));
    assertRefused(why, product, new Derivation.Rank(OPEN, EVIDENT));
    List<Term> bits = product.pinning("nodes").runs().tableau().bits();
    assertThat(bits.size()).isGreaterThan(product.runs().tableau().bits().size());
    assertRefused(
        why, product, new Derivation.Each("nodes", bits.get(bits.size() - 1), EVIDENT, EVIDENT));
  }

  @Test
  void aLemmaOnCountersMustAnswerItsQuestion() {
    CounterProduct product = (CounterProduct) product(Form.COUNTERS, "all");
    Term early = greater(ZERO, CLOCK);
    Certificate lemma =
        Certificate.check(product.reaching(early), new InductiveInvariant(not(early)), budget());
    assertThrows(Certificate.Refused.class, () -> product.exclude(TRUE, lemma));
    CounterProduct other = (CounterProduct) product(Form.COUNTERS, "never");
    assertThrows(Certificate.Refused.class, () -> other.exclude(early, lemma));
    product.exclude(early, lemma);
    assertThat(check(product, everyoneWorks(product, isDone(nextPin(product)))).lemmaTexts())
        .containsExactly("lemma-1.smt2", lemma.text());
  }

  @Test
  void soMustOneOnTheSpecification() {
    SpecificationProduct product = (SpecificationProduct) product(Form.SPECIFICATION, "all");
    Term early = greater(ZERO, CLOCK);
    RelationalSpec question = product.reaching(early);
    String name = question.properties().get(0).name();
    RelationalCertificate lemma =
        new InductionProver(question).proveStated(name, budget()).get(name);
    assertThrows(Certificate.Refused.class, () -> product.exclude(TRUE, lemma));
    assertThrows(Certificate.Refused.class, () -> product.assume(lemma));
    product.exclude(early, lemma);
    assertThat(product.facts()).hasSize(1);
  }
}
