package dev.headcount.internal.prove;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.prove.engine.Witness;
import java.util.List;

/** What the portfolio concludes. */
public sealed interface Decision {
  record Proved(String engine, Certificate certificate) implements Decision {}

  /** The witness is a path of its system. Whether it is a real run is for replay to say. */
  record Reached(String engine, Witness witness) implements Decision {}

  /** No bad state was found within the task's bound on processes, by a complete search. */
  record NoneThatSmall() implements Decision {}

  /** No answer, with what each engine said. */
  record Open(boolean outOfTime, List<String> causes) implements Decision {}
}
