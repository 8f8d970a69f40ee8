package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.lasso.LassoExamination;
import dev.headcount.internal.lasso.StateGraphs;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cross-examines the proofs of one model, which share a sample. Safe for many threads. */
public final class CrossExamination {
  private final CompiledModel model;
  private final Bytecode code;
  private final Function<Budget, Optional<Run>> someStart;
  private final Map<String, AtomicReference<@Nullable LassoExamination>> runs =
      new ConcurrentHashMap<>();
  private @Nullable Examiner asCompiled;
  private @Nullable Examiner withoutOverflow;

  /**
   * The function gives a run with no steps, for a model whose small instances have no first state.
   */
  public CrossExamination(
      CompiledModel model, Bytecode code, Function<Budget, Optional<Run>> someStart) {
    this.model = model;
    this.code = code;
    this.someStart = someStart;
  }

  /**
   * Holds the proof that a property's goal is unreachable against the bytecode. A proof says
   * nothing about overflow, so what differs is looked for again in a copy of the code that cannot
   * overflow.
   */
  public Examination of(Property property, Certificate certificate, Budget budget) {
    return of(examiner -> examiner.examine(property, certificate.claim(), budget), budget);
  }

  /**
   * The same for a proof on the relational specification.
   *
   * @param properties all whose goals it shows unreachable, or assumes to be
   * @param invariant what it claims of every reachable state; it may read the ghosts
   */
  public Examination of(Property property, List<String> properties, Term invariant, Budget budget) {
    return of(examiner -> examiner.examine(property, properties, invariant, budget), budget);
  }

  /**
   * The same for a proof of liveness. Small instances are also searched for a fair lasso that
   * refutes it.
   */
  public Examination of(Property property, LivenessCertificate certificate, Budget budget) {
    LassoExamination ofRuns = ofRuns(property, budget);
    Examination ofSteps = of(examiner -> examiner.examine(property, certificate, budget), budget);
    if (ofRuns instanceof LassoExamination.Agreed agreed && agreed.mostProcesses() == 0) {
      ofRuns = ofRuns(property, someDimensions().stream().toList(), budget);
    }
    if (ofRuns instanceof LassoExamination.Refuted refuted) {
      return new Examination.Refuted(refuted.run(), refuted.isSmallest());
    }
    if (ofRuns instanceof LassoExamination.Differs differs) {
      return new Examination.Differs(differs.where());
    }
    LassoExamination.Agreed runs = (LassoExamination.Agreed) ofRuns;
    return ofSteps instanceof Examination.Agreed steps
        ? new Examination.Agreed(
            Math.max(steps.states(), runs.states()),
            runs.states(),
            steps.steps(),
            Math.max(steps.mostProcesses(), runs.mostProcesses()),
            runs.lassos())
        : ofSteps;
  }

  /**
   * The part of that which needs no proof, so that another thread can do it meanwhile. It is done
   * once.
   */
  public LassoExamination ofRuns(Property property, Budget budget) {
    AtomicReference<@Nullable LassoExamination> slot =
        runs.computeIfAbsent(property.name(), name -> new AtomicReference<>());
    synchronized (slot) {
      LassoExamination known = slot.get();
      LassoExamination examination = known == null ? ofRuns(property, List.of(), budget) : known;
      slot.set(examination);
      return examination;
    }
  }

  private LassoExamination ofRuns(Property property, List<Dimensions> suggested, Budget budget) {
    LassoExamination first =
        LassoExamination.of(StateGraphs.asCompiled(code), property, suggested, budget::check);
    return first instanceof LassoExamination.Agreed
        ? first
        : LassoExamination.of(new StateGraphs(code), property, suggested, budget::check);
  }

  private synchronized Optional<Dimensions> someDimensions() {
    return requireNonNull(asCompiled).someDimensions();
  }

  /** The names of the transitions that the sample takes to their end. */
  public synchronized Set<String> takenTransitions(Budget budget) {
    asCompiled = asCompiled == null ? examiner(code, budget) : asCompiled;
    return asCompiled.takenTransitions();
  }

  private synchronized Examination of(Function<Examiner, Examination> examination, Budget budget) {
    asCompiled = asCompiled == null ? examiner(code, budget) : asCompiled;
    Examination first = examination.apply(asCompiled);
    if (first instanceof Examination.Agreed) {
      return first;
    }
    withoutOverflow =
        withoutOverflow == null ? examiner(code.withoutOverflow(), budget) : withoutOverflow;

    // If nothing overflowed, the first sample stands: it saw the classes as the rest of the JVM
    // left them.
    return withoutOverflow.sawOverflow() ? examination.apply(withoutOverflow) : first;
  }

  private Examiner examiner(Bytecode bytecode, Budget budget) {
    return new Examiner(model, Sample.of(bytecode, () -> someStart.apply(budget), budget::check));
  }
}
