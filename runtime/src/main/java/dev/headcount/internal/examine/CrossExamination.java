package dev.headcount.internal.examine;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cross-examines the proofs of one model, which share a sample. Safe for many threads. */
public final class CrossExamination {
  private final CompiledModel model;
  private final Bytecode code;
  private final Function<Budget, Optional<Run>> someStart;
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
  public synchronized Examination of(Property property, Certificate certificate, Budget budget) {
    asCompiled = asCompiled == null ? examiner(code, budget) : asCompiled;
    Examination first = asCompiled.examine(property, certificate.claim(), budget);
    if (first instanceof Examination.Agreed) {
      return first;
    }
    withoutOverflow =
        withoutOverflow == null ? examiner(code.withoutOverflow(), budget) : withoutOverflow;

    // If nothing overflowed, the first sample stands: it saw the classes as the rest of the JVM
    // left them.
    return withoutOverflow.sawOverflow()
        ? withoutOverflow.examine(property, certificate.claim(), budget)
        : first;
  }

  private Examiner examiner(Bytecode bytecode, Budget budget) {
    return new Examiner(model, Sample.of(bytecode, () -> someStart.apply(budget), budget::check));
  }
}
