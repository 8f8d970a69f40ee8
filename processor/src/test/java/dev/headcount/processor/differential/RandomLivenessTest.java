package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.base.Throwables;
import dev.headcount.internal.liveness.CounterProver;
import dev.headcount.internal.liveness.CounterSystems;
import dev.headcount.internal.liveness.SpecificationProver;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the verdicts on liveness against an explicit search for fair cycles. This is a quick,
 * seeded sample; {@code main} runs any range of seeds.
 */
class RandomLivenessTest {
  private static final int MOST_PROCESSES = 3;
  private static final Duration LIMIT = Duration.ofSeconds(Long.getLong("limit", 2));
  private static final Path KEPT = Path.of("target", "random-liveness");

  /** One model, with the instances that the oracle could explore, the smallest first. */
  private static final class Trial {
    private final RandomLiveModel model;
    private final Compiled compiled;
    private final Map<String, Integer> tally;
    private final Map<Dimensions, StateGraph> graphs = new LinkedHashMap<>();
    private final List<String> doubts = new ArrayList<>();

    Trial(RandomLiveModel model, Map<String, Integer> tally) {
      this.model = model;
      this.compiled = Compiled.of(model.source());
      this.tally = tally;
    }

    private void count(String what, int number) {
      tally.merge(what, number, Integer::sum);
    }

    void run() {
      RelationalSpec spec = compiled.model().relational();
      assertThat(
              spec.fairness().stream()
                  .map(
                      fair ->
                          Map.entry(
                              fair.method(),
                              fair.isStrong()
                                  ? RandomLiveModel.Fairness.STRONG
                                  : RandomLiveModel.Fairness.WEAK))
                  .toList())
          .containsExactlyElementsIn(
              model.transitions.entrySet().stream()
                  .filter(stated -> stated.getValue() != RandomLiveModel.Fairness.NONE)
                  .toList());
      Bytecode code = Bytecode.of(spec, compiled.loader());
      for (int total = 0; total <= MOST_PROCESSES; total++) {
        for (Map<String, Integer> sizes : Dimensions.distributions(spec.sorts(), total).toList()) {
          for (long t = 0; t <= (model.hasThreshold() ? 2 : 0); t++) {
            Dimensions dimensions =
                new Dimensions(sizes, model.hasThreshold() ? Map.of("t", t) : Map.of());
            explore(dimensions)
                .ifPresent(
                    graph -> {
                      graphs.put(dimensions, graph);
                      count(
                          "enabledness compared",
                          EnablednessComparison.of(code, dimensions, graph));
                    });
          }
        }
      }
      ReportingVerifier verifier = compiled.inspect(compiled.model(), Portfolio.standard());
      model.properties.forEach(
          (name, formula) -> compare(verifier.check(spec.property(name), LIMIT), formula));
    }

    private <T> Optional<T> unlessTooLarge(Supplier<T> work) {
      try {
        return Optional.of(work.get());
      } catch (StateGraph.TooLarge e) {
        count("searches too large for the oracle", 1);
        return Optional.empty();
      }
    }

    private Optional<StateGraph> explore(Dimensions dimensions) {
      try {
        Class<?> type = compiled.loader().loadClass("Live");
        return unlessTooLarge(
            () -> new StateGraph(type, model, dimensions.sizes(), dimensions.parameters()));
      } catch (ClassNotFoundException e) {
        throw new LinkageError(e.toString(), e);
      }
    }

    /** The smallest instance in which a formula fails on a fair run. */
    private Optional<Dimensions> refute(
        LiveFormula formula, Map<String, RandomLiveModel.Fairness> fairness) {
      return graphs.keySet().stream()
          .filter(dimensions -> fails(graphs.get(dimensions), formula, fairness).orElse(false))
          .findFirst();
    }

    private Optional<Boolean> fails(
        StateGraph graph, LiveFormula formula, Map<String, RandomLiveModel.Fairness> fairness) {
      return unlessTooLarge(() -> new FairCycles(graph, formula).exists(fairness));
    }

    /** In a check the search for lassos usually ends first, and so would hide a wrong proof. */
    private boolean isProvedAlone(String name) {
      CompiledModel read = compiled.model();
      RelationalSpec spec = read.relational();
      Temporal formula = new Futures(spec).expand(spec.property(name).formula());
      Budget budget = Budget.of(LIMIT);
      try {
        if (read.fit() == CompiledModel.Fit.COARSE) {
          var unused = SpecificationProver.prove(spec, name, formula, Map.of(), budget);
          return true;
        }
        try (CounterProver prover =
            new CounterProver(
                new CounterSystems(read), formula, List.of(), Portfolio.standard(), budget)) {
          if (prover.findStop().isEmpty()) {
            var unused = prover.prove(name);
            return true;
          }
        }
      } catch (Undecided e) {
        if (budget.isSpent()) {
          count("false, and the prover alone ran out of time", 1);
          return false;
        }
      }
      count("false, and the prover alone gave up", 1);
      return false;
    }

    private void compare(VerificationResult result, LiveFormula formula) {
      String said = Explanation.of(result);
      assertThat(said).doesNotContainMatch("failed[:;]|was refused|does not follow|misread");
      assertWithMessage(said).that(result.engine()).isNotEqualTo(Outcome.Reached.CROSS_EXAMINATION);
      Optional<Dimensions> smallest = refute(formula, model.transitions);
      smallest.ifPresent(
          known ->
              assertWithMessage(
                      "Whether %s, which fails with %s, has a certificate", result.title(), known)
                  .that(isProvedAlone(result.property().name()))
                  .isFalse());
      if (result.outcome() instanceof Outcome.Reached reached) {
        Run run = reached.replay().run();
        Dimensions dimensions = new Dimensions(run.groups(), run.parameters());
        Optional<Boolean> fails =
            Optional.ofNullable(graphs.get(dimensions))
                .or(() -> explore(dimensions))
                .flatMap(graph -> fails(graph, formula, model.transitions));
        assertWithMessage("The oracle has no such run: %s", said)
            .that(fails)
            .isNotEqualTo(Optional.of(false));
        if (reached.isSmallest()) {
          smallest.ifPresent(
              known ->
                  assertWithMessage("It fails with %s, but: %s", known, said)
                      .that(run.processes())
                      .isAtMost(known.processes()));
        }
        count(
            "VIOLATED"
                + (reached.isSmallest() ? "" : ", perhaps not the smallest")
                + (fails.isEmpty() ? ", beyond the oracle" : ""),
            1);
      } else if (result.outcome() instanceof Outcome.Unknown unknown) {
        String cause =
            unknown
                .cause()
                .replaceFirst("(?s).*?No proof: ", "")
                .replaceAll("(?s)[.(:\n].*", "")
                .replaceAll("\\d+", "N");
        count(
            "UNKNOWN, " + (smallest.isPresent() ? "false" : "true") + " for the oracle: " + cause,
            1);
        doubts.add(
            smallest.map(known -> "It fails with " + known).orElse("The oracle finds no run")
                + ", but: "
                + said);
      } else {
        assertWithMessage("The oracle has a run, but: %s", said)
            .that(smallest)
            .isEqualTo(Optional.empty());
        count(
            refute(formula, Map.of()).isPresent()
                ? "HOLDS, by fairness"
                : "HOLDS, even without fairness",
            1);
      }
    }
  }

  /**
   * In few models does the strength of a fairness decide a verdict (8, 15, 22, 23), or a fair
   * transition count a round's choices (1, 6), so these seeds are picked.
   */
  static LongStream sample() {
    return LongStream.of(1, 2, 6, 8, 15, 22, 23);
  }

  @ParameterizedTest
  @MethodSource("sample")
  void agreeWithAnExplicitSearch(long seed) {
    Map<String, Integer> tally = new TreeMap<>();
    compare(seed, tally);
    assertThat(tally.get("enabledness compared")).isGreaterThan(0);
  }

  /** Gives the explanation of each unknown verdict. */
  private static List<String> compare(long seed, Map<String, Integer> tally) {
    RandomLiveModel model = new RandomLiveModel(seed);
    try {
      return DeepStack.call(
          () -> {
            Trial trial = new Trial(model, tally);
            trial.run();
            return trial.doubts;
          });
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("Seed " + seed + ": " + e + "\n" + model.source(), e);
    }
  }

  /**
   * Compares the models of the seeds from the first argument up to the second, and keeps those with
   * a difference or an unknown verdict.
   */
  public static void main(String[] arguments) throws IOException {
    Map<String, Integer> tally = new TreeMap<>();
    for (long seed = Long.parseLong(arguments[0]); seed < Long.parseLong(arguments[1]); seed++) {
      System.err.print(seed + "\r");
      try {
        keep("unknown", seed, compare(seed, tally));
        tally.merge("models that agree", 1, Integer::sum);
      } catch (AssertionError e) {
        System.out.println(e.getMessage());
        keep("different", seed, List.of(Throwables.getStackTraceAsString(e.getCause())));
        tally.merge("failures", 1, Integer::sum);
      }
    }
    tally.forEach((what, number) -> System.out.printf("%8d %s%n", number, what));
    System.exit(tally.containsKey("failures") ? 1 : 0);
  }

  private static void keep(String kind, long seed, List<String> remarks) throws IOException {
    if (!remarks.isEmpty()) {
      Path folder = Files.createDirectories(KEPT.resolve(kind + "-" + seed));
      Files.writeString(folder.resolve("Live.java"), new RandomLiveModel(seed).source());
      Files.write(folder.resolve("remarks.txt"), remarks);
    }
  }
}
