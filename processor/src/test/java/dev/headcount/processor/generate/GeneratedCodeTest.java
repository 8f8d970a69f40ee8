package dev.headcount.processor.generate;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.check.CounterSystem;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedCodeTest {
  @Test
  void theSameSourceGivesTheSameBytes() throws IOException {
    List<Path> sources =
        List.of(
            Compiled.EXAMPLES.resolve("gallery/PhaseKing.java"),
            Compiled.EXAMPLES.resolve("models/OneThird.java"),
            Compiled.EXAMPLES.resolve("models/TwoPhaseCommit.java"));
    System.gc();
    Compiled again = Compiled.ofFiles(sources, "-encoding", "UTF-8").orFail();
    for (String name : List.of("gallery/PhaseKing", "models/OneThird", "models/TwoPhaseCommit")) {
      for (String file : List.of(name + "CounterSystem.java", name + "SafetyTest.java")) {
        assertThat(Files.readString(again.folder().resolve(file)))
            .isEqualTo(Files.readString(Compiled.examples().folder().resolve(file)));
      }
    }
  }

  /**
   * The Java in a generated class and its data are two renderings of one system. Real steps must
   * pass both, and near misses must get one answer.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "OneThird",
        "TwoPhaseCommit",
        "Mesi",
        "CappedQuorum",
        "CoarseCounters",
        "ByzantineBroadcast"
      })
  void theJavaAgreesWithTheData(String name) throws Exception {
    Class<?> generated = Compiled.examples().loader().loadClass("models." + name + "CounterSystem");
    Class<?> stateType = Compiled.examples().loader().loadClass(generated.getName() + "$State");
    CounterSystem data = Compiled.examples().system(generated.getName());
    TransitionSystem system = Compiled.examples().model(name).declared().assuming(Set.of());
    List<Term> both =
        Stream.concat(system.variables().stream(), system.variables().stream().map(Term::primed))
            .toList();
    Random random = new Random(1);
    Set<Boolean> answers = new HashSet<>();
    try (Solver solver = new Solver(Budget.of(Duration.ofMinutes(1)))) {
      solver.add(
          and(
              system.conservation(),
              or(system.steps().stream().map(system::relation).toList()),
              and(
                  both.stream()
                      .map(
                          variable ->
                              Arithmetic.inRangeOf(
                                  Term.variable("small", 0, 4),
                                  variable.isBoolean() ? ZERO : variable))
                      .toList())));
      for (int i = 0; i < 40; i++) {
        if (!solver.check(
            solver.flagFor(
                i % 4 == 0
                    ? system.initial()
                    : both.get(random.nextInt(both.size())).is(random.nextInt(3))))) {
          continue;
        }
        Map<Term, Long> values = solver.values(both);
        if (i % 2 == 1) {
          values.merge(
              system.variables().get(system.variables().size() - 1 - random.nextInt(2)).primed(),
              -1L,
              Long::sum);
        }
        Object now = state(stateType, system.variables().stream().map(values::get).toList());
        Object next =
            state(
                stateType,
                system.variables().stream()
                    .map(variable -> values.get(variable.primed()))
                    .toList());
        Object canStep =
            generated.getMethod("canStep", stateType, stateType).invoke(null, now, next);
        assertThat(canStep).isEqualTo(data.canStep(valuesOf(now), valuesOf(next)));
        assertThat(i % 2 == 1 || canStep.equals(true)).isTrue();
        assertThat(generated.getMethod("isInitial", stateType).invoke(null, now))
            .isEqualTo(data.isInitial(valuesOf(now)));
        answers.add((Boolean) canStep);
      }
    }
    assertThat(answers).containsExactly(true, false);
  }

  private static Object state(Class<?> type, List<Long> values)
      throws ReflectiveOperationException {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    return type.getConstructor(types)
        .newInstance(
            IntStream.range(0, types.length)
                .mapToObj(
                    i ->
                        types[i].isEnum()
                            ? types[i].getEnumConstants()[values.get(i).intValue()]
                            : types[i] == boolean.class
                                ? (Object) (values.get(i) == 1)
                                : (Object) values.get(i))
                .toArray());
  }

  @SuppressWarnings("unchecked")
  private static Map<String, Long> valuesOf(Object state) throws ReflectiveOperationException {
    return (Map<String, Long>) state.getClass().getMethod("values").invoke(state);
  }
}
