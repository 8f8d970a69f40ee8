package dev.headcount.internal.lasso;

import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Rota;
import dev.headcount.internal.spec.Property;
import java.util.List;
import java.util.Optional;

/** Examines the liveness properties of just one instance, as its classes were compiled. */
public final class InstanceLassos {
  /**
   * What came of one property.
   *
   * @param isComplete whether the search ended by itself
   */
  public record Result(LassoExamination examination, boolean isComplete) {}

  private static final int LASSOS = 200;

  private final Bytecode code;
  private final StateGraph graph;
  private final Runnable poll;

  /** The window is that of an {@link Explorer}. The poll may throw to stop the search. */
  public InstanceLassos(Bytecode code, Dimensions dimensions, int window, Runnable poll) {
    this.code = code;
    this.graph = new StateGraph(meter -> new Explorer(code, dimensions, window, meter));
    this.poll = poll;
  }

  /** Searches about so many states, or as many as fit into memory. */
  public Result examine(Property property, int mostStates) {
    Violation violation = Violation.of(code.spec(), property);
    Product product = new Product(graph, violation);
    Optional<Lasso> lasso = Optional.empty();
    boolean isCut = false;
    while (lasso.isEmpty() && !product.isComplete() && !isCut) {
      poll.run();
      product.grow(Rota.TURN);
      isCut = product.nodes().size() > mostStates || product.bytes() > 2 * StateGraphs.MOST_BYTES;
      lasso = isCut || product.isWorthALook() ? product.look(poll) : lasso;
    }
    Comparison comparison = new Comparison(code, property, violation, poll);
    List<StateGraph> graphs = List.of(graph);
    Optional<LassoExamination> confirmed =
        lasso.flatMap(found -> comparison.confirm(graphs, found, false));
    return new Result(
        confirmed.orElseGet(() -> comparison.sample(graphs, LASSOS, 50 * Rota.TURN)),
        lasso.isPresent() ? confirmed.isPresent() : product.isComplete());
  }
}
