package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.certify.Question;
import dev.headcount.internal.certify.UnsolvableStateEquation;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.equation.StateEquationSolving;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Trace;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No verdict without evidence: tampered proofs are refused, and engines that lie get nowhere. */
class EvidenceTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private static Question question(String model, String property) {
    CompiledModel compiled = Compiled.examples().model(model);
    TransitionSystem system = compiled.exact().assuming(Set.of());
    return new Question(
        Slice.of(compiled.spec()),
        List.of(property),
        List.of(),
        system,
        Problem.of(system, List.of(property), List.of()));
  }

  private static String refusal(Question question, Proof proof) {
    return assertThrows(
            Certificate.Refused.class, () -> Certificate.check(question, proof, Budget.of(LIMIT)))
        .getMessage();
  }

  private static Proof proofOf(String model, String property, Engine engine) {
    Outcome.Unreachable outcome = (Outcome.Unreachable) check(model, property, engine).outcome();
    return ((Certificate) outcome.certificate()).proof();
  }

  private static Engine engine(Function<Task, Finding> answer) {
    return new Engine() {
      @Override
      public String name() {
        return "liar";
      }

      @Override
      public boolean applies(Task task) {
        return true;
      }

      @Override
      public Finding run(Task task, Budget budget) {
        return answer.apply(task);
      }
    };
  }

  private static VerificationResult check(String name, String property, Engine... engines) {
    CompiledModel model = Compiled.examples().model(name);
    return Compiled.examples()
        .inspect(model, new Portfolio(List.of(engines)))
        .check(model.spec().property(property), LIMIT);
  }

  @Test
  void eachObligationOfAnInvariantCanFail() {
    Question question = question("OneThird", "agreement");
    assertThat(refusal(question, new InductiveInvariant(FALSE))).contains("first state");
    assertThat(refusal(question, new InductiveInvariant(not(question.problem().bad()))))
        .contains("Every step");
    assertThat(refusal(question, new InductiveInvariant(TRUE))).contains("excludes the bad states");
    assertThat(refusal(question, new InductiveInvariant(Term.flag("oracle"))))
        .contains("not in the state");
  }

  @Test
  void viewsAreRefusedWhenTamperedWithOrMovedToTheBuggyModel() {
    List<ExcludedViews.View> views =
        ((ExcludedViews) proofOf("GermanDirectory", "coherence", new ViewLearning())).excluded();
    Question question = question("GermanDirectory", "coherence");
    assertThat(Certificate.check(question, new ExcludedViews(views), Budget.of(LIMIT)).text())
        .contains("named processes");
    assertThat(refusal(question, new ExcludedViews(views.subList(0, 1)))).contains("is false");
    Rewriter moved = byNameIn(Compiled.examples().model("GermanDirectoryImpatient").spec());
    assertThat(
            refusal(
                question("GermanDirectoryImpatient", "coherence"),
                new ExcludedViews(
                    views.stream()
                        .map(
                            view ->
                                new ExcludedViews.View(view.roles(), moved.apply(view.formula())))
                        .toList())))
        .contains("Every step");
  }

  /** Each model has variables of its own, so a formula must be restated on the other's. */
  private static Rewriter byNameIn(Specification spec) {
    Map<String, Term> variables = new HashMap<>();
    spec.scalars().forEach(variable -> variables.put(variable.name(), variable));
    spec.roles()
        .forEach(
            role -> role.fields().forEach(field -> variables.put(field.name(), field.variable())));
    return new Rewriter(
        term ->
            term.op() == Term.Op.FIELD
                ? Processes.field(variables.get(term.name()), (int) term.value())
                : term.isVariable() ? variables.get(term.name()) : null);
  }

  @Test
  void theLemmasConditionsAreChecked() {
    assertThat(refusal(question("CappedQuorum", "oneWinner"), new ExcludedViews(List.of())))
        .contains("not shown by a few processes");
    assertThat(
            refusal(
                question("Mesi", "writerIsAlone"),
                new ExcludedViews(
                    List.of(new ExcludedViews.View(List.of(), Term.flag("caches[1] exists"))))))
        .contains("a view is not");
    assertThat(refusal(question("OneThird", "agreement"), new UnsolvableStateEquation(List.of())))
        .contains("does not add constants");
    assertThat(
            refusal(
                question("CappedQuorum", "oneWinner"),
                new UnsolvableStateEquation(List.of(Term.flag("no threshold")))))
        .contains("No run reaches a bad state");
  }

  @Test
  void aStateEquationWithoutItsCutsIsRefused() {
    assertThat(
            ((UnsolvableStateEquation)
                    proofOf("ReliableBroadcast", "integrity", new StateEquationSolving()))
                .cuts())
        .isNotEmpty();
    assertThat(
            refusal(
                question("ReliableBroadcast", "integrity"), new UnsolvableStateEquation(List.of())))
        .contains("is false");
  }

  static Stream<Engine> liars() {
    return Stream.of(
        engine(task -> new Finding.Safe(new InductiveInvariant(TRUE))),
        engine(task -> new Finding.Searched()),
        engine(
            task ->
                new Finding.Unsafe(
                    new Witness(task.problem(), null, new Trace(Map.of(), List.of()), true, true))),
        engine(
            task -> {
              throw new IllegalStateException("broken");
            }));
  }

  @ParameterizedTest
  @MethodSource("liars")
  void aLiarAloneGivesUnknownAndBesideAnHonestEngineIsOverruled(Engine liar) {
    assertThat(check("OneThirdMajority", "agreement", liar).status())
        .isEqualTo(VerificationResult.Status.UNKNOWN);
    assertThat(Explanation.of(check("OneThird", "agreement", liar)))
        .containsMatch("is unknown: .*liar");
    assertThat(check("OneThirdMajority", "agreement", liar, new Unrolling()).status())
        .isEqualTo(VerificationResult.Status.VIOLATED);
    assertThat(check("OneThird", "agreement", liar, new Spacer()).status())
        .isEqualTo(VerificationResult.Status.HOLDS);
  }

  @Test
  void aPathOfAForgedSystemIsStoppedByTheReplay() {
    Engine forger =
        engine(
            task -> {
              Instance instance = Instance.closed(task.spec(), Map.of("caches", 1));
              Problem honest = Problem.of(instance.system(), List.of(), List.of());
              Problem forged =
                  new Problem(
                      honest.variables(), honest.initial(), honest.steps(), List.of(), TRUE, TRUE);
              return new Finding.Unsafe(
                  new Witness(
                      forged,
                      instance,
                      Unrolling.search(forged, ZERO, 0, Budget.of(LIMIT)).orElseThrow(),
                      true,
                      true));
            });
    assertThat(Explanation.of(check("Mesi", "writerIsAlone", forger)))
        .containsMatch("is unknown: .*the property's method did not agree");
  }

  @Test
  void anEngineThatIgnoresItsBudgetDoesNotHoldUpTheVerdict() {
    CountDownLatch release = new CountDownLatch(1);
    Engine stuck =
        engine(
            task -> {
              try {
                release.await();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
              return new Finding.Searched();
            });
    CompiledModel model = Compiled.examples().model("Mesi");
    List<String> progress = new CopyOnWriteArrayList<>();
    VerificationResult result =
        new ReportingVerifier(
                model,
                Compiled.examples().loader(),
                new Portfolio(List.of(stuck)),
                Compiled.freshFolder(),
                progress::add)
            .check(model.spec().property("writerIsAlone"), Duration.ofSeconds(6));
    release.countDown();
    assertThat(Explanation.of(result))
        .startsWith("Mesi.writerIsAlone is unknown: no answer within 6.0 s");
    assertThat(progress)
        .containsExactly("Headcount: Mesi.writerIsAlone after 5 s: searching for a proof or a run");
  }

  @Test
  void aRunThatCouldNotBeShrunkSaysSo() {
    Engine once =
        engine(
            task -> {
              if (task.isBounded()) {
                throw new Undecided("no time");
              }
              return new Unrolling().run(task, Budget.of(LIMIT));
            });
    assertThat(Explanation.of(check("OneThirdMajority", "agreement", once)))
        .endsWith("there may be a smaller one.");
  }

  @Test
  void manyChecksAtOnceAgreeAndLeaveNoThreads() throws Exception {
    CompiledModel model = Compiled.examples().model("OneThirdMajority");
    ReportingVerifier shared = Compiled.examples().inspect(model, Portfolio.standard());
    ExecutorService pool = Executors.newFixedThreadPool(4);
    List<Callable<VerificationResult>> checks =
        Collections.nCopies(8, model.spec().properties()).stream()
            .flatMap(List::stream)
            .<Callable<VerificationResult>>map(property -> () -> shared.check(property, LIMIT))
            .toList();
    for (Future<VerificationResult> result : pool.invokeAll(checks)) {
      assertWithMessage(Explanation.of(result.get())).that(result.get().isAsDeclared()).isTrue();
    }
    pool.shutdown();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("headcount-")) {
        thread.join(LIMIT.toMillis());
        assertWithMessage(thread.getName()).that(thread.isAlive()).isFalse();
      }
    }
  }
}
