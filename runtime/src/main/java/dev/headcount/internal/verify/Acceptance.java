package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.LocalStateClosure;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.examine.CrossExamination;
import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.instances.FirstStates;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Problem;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a certificate must still get through to decide a property. Safe for many threads. */
final class Acceptance {
  private static final int MOST_EXAMINED_PROCESSES = 500;
  private static final String INDUCTION = "induction";
  private static final String RANKING = "ranking";

  private static final String NO_FIRST_STATE =
      "a proof was found, but no initial state was, so it may hold vacuously. Check that the"
          + " @Initial methods can be met with a few processes";

  private final CompiledModel model;
  private final Specification sliced;
  private final Bytecode code;
  private final CrossExamination crossExamination;
  private @Nullable LocalStateClosure closure;

  private volatile @Nullable FirstStates firstStates;

  Acceptance(CompiledModel model, Specification sliced, Bytecode code) {
    this.model = model;
    this.sliced = sliced;
    this.code = code;
    this.crossExamination = new CrossExamination(model, code, this::smallestStart);
  }

  /** The outcome for a proof on counters. Advice is worked out only for one that stands. */
  Outcome of(Property property, Decision.Proved proof, Supplier<String> advice, Budget budget) {
    Certificate certificate = proof.certificate();
    return examined(
        () -> crossExamination.of(property, certificate, budget),
        agreed -> {
          try {
            return new Outcome.Unreachable(
                proof.engine(),
                certificate,
                certificate.claim().instance() == null ? closure(budget) : null,
                agreed,
                advice.get());
          } catch (Certificate.Refused e) {
            return misread("a local state has no counter; " + e.getMessage() + ".");
          }
        });
  }

  /** The outcome for a proof by induction, which would hold of a model that cannot start, too. */
  Outcome of(Property property, RelationalCertificate certificate, Budget budget) {
    return examined(
        () ->
            crossExamination.of(
                property, certificate.properties(), certificate.invariant(), budget),
        agreed -> ifItStarts(INDUCTION, certificate, agreed));
  }

  /** The outcome for a proof of liveness. */
  Outcome of(Property property, LivenessCertificate certificate, Budget budget) {
    return examined(
        () -> crossExamination.of(property, certificate, budget),
        agreed -> ifItStarts(RANKING, certificate, agreed));
  }

  private static Outcome ifItStarts(String engine, CheckedProof proof, Examination.Agreed agreed) {
    return agreed.states() == 0
        ? new Outcome.Unknown(NO_FIRST_STATE)
        : new Outcome.Unreachable(engine, proof, null, agreed, "");
  }

  private Outcome examined(
      Supplier<Examination> examiner, Function<Examination.Agreed, Outcome> ifAgreed) {
    Examination examination;
    try {
      examination = examiner.get();
    } catch (Undecided e) {
      return new Outcome.Unknown(
          "a proof was found, but could not be cross-examined: "
              + e.reason()
              + ". Raise the limit (-Dheadcount.timeout=SECONDS, or --timeout)");
    }
    if (examination instanceof Examination.Refuted refuted) {
      return new Outcome.Reached(
          Outcome.Reached.CROSS_EXAMINATION,
          Replay.play(code, refuted.run()),
          refuted.isSmallest());
    }
    if (examination instanceof Examination.Differs differs) {
      return misread(differs.where());
    }
    return ifAgreed.apply((Examination.Agreed) examination);
  }

  private static Outcome misread(String where) {
    return new Outcome.Unknown(
        "Headcount misread the model, so its proof does not count: "
            + where
            + "\n\nIf a clean build does not mend this, please report it with the model.");
  }

  private synchronized LocalStateClosure closure(Budget budget) {
    if (closure == null) {
      Abstraction abstraction = model.abstraction();
      closure =
          LocalStateClosure.check(
              sliced,
              abstraction == null
                  ? List.of(model.states())
                  : List.of(model.states(), abstraction.states()),
              budget);
    }
    return closure;
  }

  /**
   * Starts on another thread what can be done of a cross-examination before there is a proof.
   * Whoever needs it meets any failure again.
   */
  void anticipate(Property liveness, Budget budget) {
    var unused =
        Job.start(
            "lassos",
            budget,
            () -> {},
            part -> Optional.of(crossExamination.ofRuns(liveness, part)));
  }

  /** The transitions that the sample of the bytecode takes. */
  Set<String> takenTransitions(Budget budget) {
    return crossExamination.takenTransitions(budget);
  }

  FirstStates firstStates(Budget budget) {
    FirstStates known = firstStates;
    if (known == null) {
      known = FirstStates.of(model.relational(), budget);
      firstStates = known;
    }
    return known;
  }

  /**
   * A first state with the fewest processes, and with some in every group if there is one, unless
   * it is too large for the JVM to be given.
   */
  private Optional<Run> smallestStart(Budget budget) {
    if (model.fit() != CompiledModel.Fit.SAME) {
      return firstStates(budget) instanceof FirstStates.Found found
          ? Optional.of(found.start())
          : Optional.empty();
    }
    Problem starts = Problem.of(model.exact().assuming(Set.of()), List.of(), List.of());
    Problem anyStart =
        new Problem(starts.variables(), starts.initial(), List.of(), starts.monitors(), TRUE, TRUE);
    try {
      Term processes = Arithmetic.sum(sliced.sizes());
      Problem populated =
          anyStart.startingIn(and(sliced.sizes().stream().map(Arithmetic::positive).toList()));
      return Unrolling.search(populated, processes, 0, budget)
          .or(() -> Unrolling.search(anyStart, processes, 0, budget))
          .map(trace -> new Witness(anyStart, null, trace, true, true))
          .filter(witness -> witness.processes(sliced) <= MOST_EXAMINED_PROCESSES)
          .flatMap(witness -> Concretization.of(model, witness, "", budget));
    } catch (Concretization.TooLarge e) {
      return Optional.empty();
    }
  }
}
