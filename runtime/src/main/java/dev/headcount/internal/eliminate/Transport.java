package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.WeightedProcess;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Sends the processes of some sources to targets, each only along a way whose guard holds. This is
 * a transport problem, and its solutions are exactly the outcomes of a round.
 */
final class Transport {
  /** Gale's condition has a conjunct for each set of sources. */
  private static final int MOST_IN_CLOSED_FORM = 7;

  /** Sources with the same ways are one source. */
  private final Map<Map<Map<Term, Term>, Term>, Linear> sources = new LinkedHashMap<>();

  private final Map<Map<Term, Term>, Linear> arrivals = new LinkedHashMap<>();
  private final List<Term> constraints;
  private final Supplier<Term> freshCount;

  /** A problem whose constraints go into the list. */
  Transport(List<Term> constraints, Supplier<Term> freshCount) {
    this.constraints = constraints;
    this.freshCount = freshCount;
  }

  /** Adds so many processes, with the guard of each target that they may go to. */
  void add(Term weight, Map<Map<Term, Term>, Term> ways) {
    sources.computeIfAbsent(ways, key -> new Linear()).add(1, weight);
  }

  /**
   * How many arrive at each target. In closed form, the only new variables are one for each target.
   */
  List<WeightedProcess> solve(boolean closedForm) {
    Map<Map<Map<Term, Term>, Term>, Term> branching = new LinkedHashMap<>();
    sources.forEach(
        (ways, sum) -> {
          Term weight = sum.build();
          if (ways.size() > 1) {
            branching.put(ways, weight);
            return;
          }
          constraints.add(implies(Arithmetic.positive(weight), or(ways.values())));
          ways.keySet().forEach(target -> arrive(target, weight));
        });
    if (closedForm && branching.size() <= MOST_IN_CLOSED_FORM) {
      byGale(List.copyOf(branching.entrySet()));
    } else {
      branching.forEach(this::byFlows);
    }
    return arrivals.entrySet().stream()
        .map(arrival -> new WeightedProcess(arrival.getValue().build(), arrival.getKey()))
        .toList();
  }

  private void arrive(Map<Term, Term> target, Term count) {
    arrivals.computeIfAbsent(target, key -> new Linear()).add(1, count);
  }

  private void byFlows(Map<Map<Term, Term>, Term> ways, Term weight) {
    Linear sent = new Linear();
    ways.forEach(
        (target, guard) -> {
          Term flow = freshCount.get();
          constraints.add(implies(Arithmetic.positive(flow), guard));
          sent.add(1, flow);
          arrive(target, flow);
        });
    constraints.add(equal(sent.build(), weight));
  }

  /**
   * Gale: there are flows iff the totals agree and every set of sources fits into the targets that
   * it has an open way to.
   */
  private void byGale(List<Map.Entry<Map<Map<Term, Term>, Term>, Term>> branching) {
    Map<Map<Term, Term>, Term> demands = new LinkedHashMap<>();
    branching.forEach(
        source ->
            source
                .getKey()
                .keySet()
                .forEach(target -> demands.computeIfAbsent(target, key -> freshCount.get())));
    demands.forEach(this::arrive);
    constraints.add(
        equal(
            Arithmetic.sum(demands.values()),
            Arithmetic.sum(branching.stream().map(Map.Entry::getValue).toList())));
    for (int subset = 1; subset < 1 << branching.size(); subset++) {
      int members = subset;
      List<Map.Entry<Map<Map<Term, Term>, Term>, Term>> chosen =
          IntStream.range(0, branching.size())
              .filter(i -> (members >> i & 1) == 1)
              .mapToObj(branching::get)
              .toList();
      Linear room = new Linear();
      demands.forEach(
          (target, demand) ->
              room.add(
                  1,
                  ite(
                      or(
                          chosen.stream()
                              .map(source -> source.getKey().getOrDefault(target, FALSE))
                              .toList()),
                      demand,
                      ZERO)));
      constraints.add(
          atMost(Arithmetic.sum(chosen.stream().map(Map.Entry::getValue).toList()), room.build()));
    }
  }
}
