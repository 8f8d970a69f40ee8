package dev.headcount.processor.cli;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Checks models side by side, and their properties too. The results come in the order of the
 * source.
 */
final class ParallelChecks implements AutoCloseable {
  /** A result with its words. */
  record Explained(CompiledModel model, VerificationResult result, String explanation) {}

  private record Pending(
      List<CompletableFuture<Explained>> results, CompletableFuture<List<String>> warnings) {}

  private final ExecutorService forModels;
  private final ExecutorService forProperties;
  private final Function<CompiledModel, ReportingVerifier> verifiers;
  private final Duration limit;

  ParallelChecks(int jobs, Function<CompiledModel, ReportingVerifier> verifiers, Duration limit) {
    this.forModels = Executors.newFixedThreadPool(jobs, work -> DeepStack.thread("model", work));
    this.forProperties =
        Executors.newFixedThreadPool(jobs, work -> DeepStack.thread("property", work));
    this.verifiers = verifiers;
    this.limit = limit;
  }

  /** Tells each result, and after a model's last one its warnings, on this thread. */
  void run(
      List<CompiledModel> models,
      Function<CompiledModel, List<Property>> wanted,
      Consumer<Explained> results,
      Consumer<String> warnings) {
    for (Pending model : models.stream().map(each -> start(each, wanted.apply(each))).toList()) {
      model.results().forEach(result -> results.accept(DeepStack.await(result)));
      DeepStack.await(model.warnings()).forEach(warnings);
    }
  }

  private Pending start(CompiledModel model, List<Property> properties) {
    List<CompletableFuture<Explained>> results =
        properties.stream().map(property -> new CompletableFuture<Explained>()).toList();
    CompletableFuture<List<String>> warnings =
        CompletableFuture.supplyAsync(() -> check(model, properties, results), forModels);
    return new Pending(
        results.stream().map(result -> orFailure(result, warnings)).toList(), warnings);
  }

  /** A model whose check fails gives no more results. */
  private static <T> CompletableFuture<T> orFailure(
      CompletableFuture<T> result, CompletableFuture<?> whole) {
    return result.applyToEither(whole.thenCompose(ended -> result), Function.identity());
  }

  /** The first property goes alone, since it does the work that the others share. */
  private List<String> check(
      CompiledModel model, List<Property> properties, List<CompletableFuture<Explained>> results) {
    ReportingVerifier verifier = verifiers.apply(model);

    for (int i = 0; i < properties.size(); i++) {
      Property property = properties.get(i);
      CompletableFuture<Explained> started =
          results
              .get(i)
              .completeAsync(
                  () -> {
                    VerificationResult result = verifier.check(property, limit);
                    return new Explained(model, result, verifier.explain(result));
                  },
                  forProperties);
      if (i == 0) {
        verifier.sample();
        DeepStack.await(started);
      }
    }
    results.forEach(DeepStack::await);
    return verifier.warnings();
  }

  @Override
  public void close() {
    forModels.shutdownNow();
    forProperties.shutdownNow();
  }
}
