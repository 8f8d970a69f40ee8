package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.replay.BreadthFirstSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SmallestRuns;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.Compiled;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A quick, seeded sample. {@code main} runs any range of seeds; docs/contributing.md has the
 * command.
 */
class RandomModelsTest {
  /** What is decided within it depends on the machine, so no test may ask for a verdict by then. */
  private static final Duration SHORT_LIMIT = Duration.ofSeconds(1);

  static LongStream sample() {
    return LongStream.range(0, 40);
  }

  static LongStream dataSample() {
    return LongStream.range(0, 10);
  }

  static LongStream smallSample() {
    return LongStream.range(40, 48);
  }

  @ParameterizedTest
  @MethodSource("sample")
  void agreeWithTheJvm(long seed) {
    assertThat(compare(seed, new TreeMap<>())).isGreaterThan(0);
  }

  @ParameterizedTest
  @MethodSource("dataSample")
  void agreeWithTheJvmOnData(long seed) {
    assertThat(compareData(seed, new TreeMap<>())).isGreaterThan(0);
  }

  @ParameterizedTest
  @MethodSource("smallSample")
  void noRenamingChangesAVerdict(long seed) {
    String source = new RandomModel(seed).source();
    String renamed = Renaming.apply(source, seed);
    List<VerificationResult> before =
        checkAll(Compiled.of(source), ReportingVerifier.DEFAULT_LIMIT);
    List<VerificationResult> after =
        checkAll(Compiled.of(renamed), ReportingVerifier.DEFAULT_LIMIT);
    assertThat(after).hasSize(before.size());
    for (int i = 0; i < before.size(); i++) {
      assertWithMessage(
              "Seed %s: %s\n%s\n%s",
              seed, Explanation.of(before.get(i)), Explanation.of(after.get(i)), renamed)
          .that(after.get(i).status())
          .isEqualTo(before.get(i).status());
    }
  }

  /** No check may end in a fault, or need the cross-examination to put it right. */
  private static List<VerificationResult> checkAll(Compiled compiled, Duration limit) {
    ReportingVerifier verifier = compiled.inspect(compiled.model(), Portfolio.standard());
    List<VerificationResult> results =
        compiled.model().spec().properties().stream()
            .map(property -> verifier.check(property, limit))
            .toList();
    results.forEach(
        result ->
            assertThat(Explanation.of(result))
                .doesNotContainMatch("failed[:;]|was refused|does not follow|misread"));
    return results;
  }

  private static int compare(long seed, Map<String, Integer> tally) {
    String source = Renaming.apply(new RandomModel(seed).source(), seed);
    try {
      Compiled compiled = Compiled.of(source);
      assertThat(compiled.model().fit()).isEqualTo(CompiledModel.Fit.SAME);
      int comparisons =
          DeepStack.call(
              () ->
                  JvmComparison.ofSmallInstances(
                      compiled.model(),
                      compiled.loader(),
                      compiled.model().states().size() <= 4
                              && !compiled.model().spec().hasIntArrays()
                          ? 3
                          : 2));
      compareVerdicts(compiled, tally);
      return comparisons;
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("Seed " + seed + ": " + e + "\n" + source, e);
    }
  }

  private static int compareData(long seed, Map<String, Integer> tally) {
    String source = new RandomDataModel(seed).source();
    try {
      Compiled compiled = Compiled.of(source);
      tally.merge("fit " + compiled.model().fit(), 1, Integer::sum);
      int comparisons =
          DeepStack.call(() -> RelationalComparison.of(compiled.model(), compiled.loader()));
      compareVerdicts(compiled, tally);
      return comparisons;
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("Seed " + seed + " with data: " + e + "\n" + source, e);
    }
  }

  /** An unknown verdict's cause, without what is particular to the model. */
  private static String causeOf(VerificationResult result) {
    return result.outcome() instanceof Outcome.Unknown unknown
        ? unknown
            .cause()
            .replaceAll("(?s)[.(:\n].*", "")
            .replaceAll("^(true|false) in all runs.*", "no run and no proof")
            .replaceAll("\\d+", "N")
        : result.engine();
  }

  /** No run that the explorer finds may be proved away or be smaller than the one reported. */
  private static void compareVerdicts(Compiled compiled, Map<String, Integer> tally) {
    Specification spec = compiled.model().spec();
    Bytecode code = Bytecode.of(compiled.model().relational(), compiled.loader());
    SmallestRuns runs = new SmallestRuns(code.spec());
    Bytecode exact = code.withoutOverflow();
    for (Map<String, Integer> sizes :
        IntStream.rangeClosed(0, 2)
            .boxed()
            .flatMap(total -> Instance.distributions(spec.roles(), total).stream())
            .toList()) {
      JvmComparison.smallParameters(spec)
          .forEach(
              parameters ->
                  new BreadthFirstSearch(
                          new Explorer(exact, new Dimensions(sizes, parameters), 2, work -> {}),
                          runs)
                      .search(100));
    }
    for (VerificationResult result : checkAll(compiled, SHORT_LIMIT)) {
      Property property = result.property();
      tally.merge(
          result.outcome().getClass().getSimpleName() + " " + causeOf(result), 1, Integer::sum);
      Comparator<Run> bySize = Comparator.comparingInt(Run::processes).thenComparingInt(Run::steps);
      runs.runFor(property.name())
          .ifPresent(
              known -> {
                assertWithMessage("%s has the run %s", property.name(), known)
                    .that(result.outcome())
                    .isNotInstanceOf(Outcome.Unreachable.class);
                if (result.outcome() instanceof Outcome.Reached reached && reached.isSmallest()) {
                  assertWithMessage(
                          "%s has the run %s, but: %s",
                          property.name(), known, Explanation.of(result))
                      .that(bySize.compare(reached.replay().run(), known))
                      .isAtMost(0);
                }
              });
    }
  }

  /**
   * Compares the models of the seeds from the first argument up to the second. Those of an odd seed
   * have data.
   */
  public static void main(String[] arguments) {
    Map<String, Integer> tally = new TreeMap<>();
    for (long seed = Long.parseLong(arguments[0]); seed < Long.parseLong(arguments[1]); seed++) {
      System.err.print(seed + "\r");
      try {
        tally.merge(
            "comparisons",
            seed % 2 == 0 ? compare(seed, tally) : compareData(seed, tally),
            Integer::sum);
        tally.merge("models that agree", 1, Integer::sum);
      } catch (AssertionError e) {
        System.out.println(e.getMessage());
        tally.merge("failures", 1, Integer::sum);
      }
    }
    System.out.println(tally);
    System.exit(tally.containsKey("failures") ? 1 : 0);
  }
}
