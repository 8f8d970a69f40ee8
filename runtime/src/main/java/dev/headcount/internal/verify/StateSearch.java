package dev.headcount.internal.verify;

import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.replay.BugSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The search of the bytecode by states. */
final class StateSearch implements Search {
  private static final Duration TURN = Duration.ofMillis(30);

  private final Bytecode code;
  private final Findings findings;
  private final List<String> properties;

  /** A model is kept as long as its class, so between checks its states may be collected. */
  private SoftReference<@Nullable BugSearch> resting = new SoftReference<>(null);

  private @Nullable BugSearch working;
  private boolean hasEnded;

  StateSearch(Bytecode code, Findings findings) {
    this.code = code;
    this.findings = findings;
    this.properties = code.spec().stateProperties().stream().map(Property::name).toList();
  }

  private BugSearch search() {
    if (working == null) {
      working = resting.get();
    }
    if (working == null) {
      working = new BugSearch(code, properties);
      resting = new SoftReference<>(working);
      hasEnded = false;
    }
    return working;
  }

  @Override
  public String name() {
    return "state search";
  }

  @Override
  public boolean canServe(Map<String, RunSize> wanted) {
    return !hasEnded || !runsBelow(wanted).isEmpty();
  }

  @Override
  public List<Run> turn(Map<String, RunSize> wanted, Budget budget) {
    BugSearch search = search();
    properties.stream().filter(findings::isClosed).forEach(search::close);
    hasEnded = search.advance(budget.part(TURN)::isSpent) == BugSearch.Progress.ENDED;
    search
        .failure()
        .ifPresent(cause -> properties.forEach(name -> findings.addTrouble(name, cause)));
    return runsBelow(wanted);
  }

  private List<Run> runsBelow(Map<String, RunSize> wanted) {
    List<Run> runs = new ArrayList<>();
    wanted.forEach(
        (property, bound) ->
            search()
                .found(property)
                .map(BugSearch.Found::run)
                .filter(run -> RunSize.of(run).compareTo(bound) < 0)
                .ifPresent(runs::add));
    return runs;
  }

  /** A search that tried only small numbers clears nothing. */
  @Override
  public int stepsCleared(String property, int processes) {
    List<BugSearch.Coverage> coverage = search().coverage(property);
    return processes < coverage.size() && coverage.get(processes).isExhaustive()
        ? coverage.get(processes).steps()
        : -1;
  }

  @Override
  public void rest() {
    working = null;
  }
}
