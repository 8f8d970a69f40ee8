package dev.headcount.internal.verify;

import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.prove.instances.FirstStates;
import dev.headcount.internal.prove.instances.InstanceSearch;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Induction and the searches of small instances, which need no counters, and what they know of one
 * model. Safe for many threads.
 */
final class RelationalVerification {
  private static final Duration USUAL_EXPLANATION = Duration.ofSeconds(3);
  private static final Duration LONGEST_EXPLANATION = Duration.ofSeconds(15);

  private final RelationalSpec spec;
  private final Acceptance acceptance;
  private final Findings findings;
  private final InductionProver prover;
  private final List<Searcher> searchers;
  private final Map<String, RelationalCertificate> certificates = new ConcurrentHashMap<>();
  private final Map<String, String> explanations = new ConcurrentHashMap<>();

  RelationalVerification(
      RelationalSpec spec, Bytecode code, Acceptance acceptance, Findings findings) {
    this.spec = spec;
    this.acceptance = acceptance;
    this.findings = findings;
    this.prover = new InductionProver(spec);
    this.searchers =
        Stream.of(new SymbolicSearch(new InstanceSearch(spec)), new StateSearch(code, findings))
            .map(search -> new Searcher(search, code, findings))
            .toList();
  }

  List<Searcher> searchers() {
    return searchers;
  }

  /** The properties for which a search may still be of use. */
  List<String> open() {
    return spec.stateProperties().stream()
        .map(Property::name)
        .filter(name -> !findings.isClosed(name))
        .toList();
  }

  /** Why nothing can be decided, if the model has no first state at a small size. */
  Optional<String> conflict(Budget budget) {
    return acceptance.firstStates(budget) instanceof FirstStates.None none
        ? Optional.of(
            Wording.noFirstState(
                spec.sorts().isEmpty()
                    ? ""
                    : " with up to " + Wording.processes(spec, none.processes()),
                none.conflict()))
        : Optional.empty();
  }

  /** What comes of a proof by induction. If there is none, the step that breaks it is noted. */
  Optional<Outcome> prove(Property property, Budget budget) {
    String name = property.name();
    if (!certificates.containsKey(name)) {
      keep(prover.proveStated(name, budget.part(budget.remaining(), 2)));
    }
    if (!certificates.containsKey(name)) {
      keep(prover.proveWithGuesses(name, budget.part(budget.remaining().minus(reserve(budget)))));
    }
    RelationalCertificate certificate = certificates.get(name);
    if (certificate != null) {
      return Optional.of(acceptance.of(property, certificate, budget));
    }
    prover
        .explain(
            name,
            budget.part(budget.remaining().multipliedBy(3).dividedBy(4)).part(LONGEST_EXPLANATION))
        .ifPresent(step -> explanations.put(name, step.text(name)));
    return Optional.empty();
  }

  /**
   * What inference leaves for the step that breaks induction: an eighth, or more of a short limit.
   */
  private static Duration reserve(Budget budget) {
    Duration least = budget.part(USUAL_EXPLANATION, 3).remaining();
    return Collections.max(List.of(least, budget.remaining().dividedBy(8)));
  }

  private void keep(Map<String, RelationalCertificate> proved) {
    certificates.putAll(proved);
    proved.keySet().forEach(findings::close);
  }

  boolean hasSeenGoal(String property) {
    return prover.hasSeenGoal(property);
  }

  boolean isProved(String property) {
    return certificates.containsKey(property);
  }

  /** The steps up to which no run with exactly so many processes exists, or -1. */
  private int stepsCleared(String property, int processes) {
    return processes < findings.leastProcesses(property)
        ? Search.ALL
        : searchers.stream()
            .mapToInt(searcher -> searcher.stepsCleared(property, processes))
            .max()
            .orElse(-1);
  }

  boolean hasFewestSteps(Run run) {
    return stepsCleared(run.property(), run.processes()) >= run.steps() - 1;
  }

  boolean isSmallest(Run run) {
    return hasFewestSteps(run)
        && IntStream.range(0, run.processes())
            .allMatch(processes -> stepsCleared(run.property(), processes) == Search.ALL);
  }

  /** How far the searches got. */
  String searched(Property property) {
    return Wording.searched(spec, property, processes -> stepsCleared(property.name(), processes));
  }

  /** The step that breaks induction, if one was found. */
  Optional<String> explanation(Property property) {
    return Optional.ofNullable(explanations.get(property.name()));
  }
}
