package dev.headcount.processor.cli;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.lasso.InstanceLassos;
import dev.headcount.internal.lasso.LassoExamination;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.replay.BreadthFirstSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Pumping;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SmallestRuns;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.command.BadInput;
import dev.headcount.processor.command.Compilation;
import dev.headcount.processor.command.ExitCode;
import dev.headcount.processor.command.PropertyFilter;
import dev.headcount.processor.command.SourceOptions;
import dev.headcount.processor.command.Subcommand;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headcount explore}. */
@Command(
    name = "explore",
    description =
        "Runs the models' bytecode every way at small sizes. It needs no solver, and proves nothing"
            + " about larger ones.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:no undeclared violation at these sizes",
      "1:an undeclared violation",
      "2:a compile or usage error",
      "3:none, but a search was cut short or had no state"
    })
final class ExploreCommand extends Subcommand {
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private PropertyFilter properties = new PropertyFilter();

  @Option(
      names = "--processes",
      paramLabel = "N",
      description =
          "Try every size up to N processes in the groups that --set leaves open (default: 3).")
  private int processes = 3;

  @Option(
      names = "--set",
      paramLabel = "NAME=N",
      description = "Fix a group's size or a parameter.")
  private Map<String, Integer> fixed = new LinkedHashMap<>();

  @Option(
      names = "--window",
      paramLabel = "N",
      description =
          "Open parameters and unbounded choices go N past their least or zero (default: 2).")
  private int window = 2;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "The most states in one instance (default: 200000).")
  private int mostStates = 200_000;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "The time limit for each model (default: 60).")
  private double timeout = ReportingVerifier.DEFAULT_LIMIT.toSeconds();

  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(3);
  private static final int STATES_BETWEEN_LOOKS = 2_000;

  private Supplier<String> progress = () -> "";
  private long lastProgress;
  private boolean differs;
  private boolean incomplete;

  @Override
  public Integer call() throws IOException {
    if (processes < 0 || processes > 64 || window < 0 || window > 1_000 || mostStates < 1) {
      throw new BadInput(
          "--processes goes from 0 to 64, --window from 0 to 1000, and --max-states from 1 up");
    }
    Duration limit = seconds("--timeout", timeout);
    try (Compilation compilation = sources.compile(err())) {
      fixed.forEach((name, value) -> checkSetting(compilation, name, value));
      for (CompiledModel model : properties.models(compilation.models())) {
        try {
          explore(
              Bytecode.of(model.relational(), compilation.loader()),
              properties.of(model),
              Budget.of(limit));
        } catch (Undecided | ReplayMismatch | Explorer.Failure e) {
          out().println(model.relational().simpleName() + ": stopped, " + e.getMessage());
          incomplete = true;
        }
      }
    }
    return differs ? ExitCode.DIFFERS : incomplete ? ExitCode.UNKNOWN : ExitCode.AS_DECLARED;
  }

  private static void checkSetting(Compilation compilation, String name, int value) {
    List<Term> variables =
        compilation.models().stream()
            .map(CompiledModel::relational)
            .flatMap(
                spec ->
                    Stream.concat(
                        spec.sorts().stream().map(sort -> Term.variable(sort.name(), 0, 10_000)),
                        spec.fields(Location.Kind.PARAMETER).stream().map(Location::variable)))
            .filter(variable -> variable.name().equals(name))
            .toList();
    if (variables.isEmpty()) {
      throw new BadInput("--set " + name + ": no model has a group or a parameter of that name");
    }
    if (variables.stream().anyMatch(variable -> value < variable.min() || value > variable.max())) {
      throw new BadInput("--set " + name + "=" + value + ": that is out of its range");
    }
  }

  private void explore(Bytecode code, List<Property> wanted, Budget budget) {
    RelationalSpec spec = code.spec();
    lastProgress = System.nanoTime();
    // Of the properties that are not wanted, nothing is left to say.
    Set<String> reported = new HashSet<>();
    spec.properties().forEach(property -> reported.add(property.name()));
    wanted.forEach(property -> reported.remove(property.name()));
    int instances = 0;
    List<Sort> open =
        spec.sorts().stream().filter(sort -> !fixed.containsKey(sort.name())).toList();
    for (Map<String, Integer> openSizes :
        IntStream.rangeClosed(0, processes)
            .boxed()
            .flatMap(total -> Dimensions.distributions(open, total))
            .toList()) {
      Map<String, Integer> sizes = new LinkedHashMap<>();
      spec.sorts()
          .forEach(
              sort ->
                  sizes.put(
                      sort.name(),
                      openSizes.getOrDefault(sort.name(), fixed.getOrDefault(sort.name(), 0))));
      for (Map<String, Long> parameters : parameterValues(spec, budget)) {
        instances += explore(code, new Dimensions(sizes, parameters), reported, budget) ? 1 : 0;
      }
    }
    incomplete |= instances == 0;
    String without =
        spec.properties().stream()
            .map(Property::name)
            .filter(name -> !reported.contains(name))
            .collect(joining(", "));
    if (!without.isEmpty()) {
      out()
          .println(
              spec.simpleName()
                  + ": "
                  + (instances == 0
                      ? "no initial state at these sizes; raise --processes or --window"
                      : "no run at these sizes for " + without));
    }
  }

  /**
   * Whether the instance has a state. The runs that it shows are reported even if the search is
   * stopped.
   */
  private boolean explore(
      Bytecode code, Dimensions dimensions, Set<String> reported, Budget budget) {
    Explorer explorer =
        new Explorer(
            code,
            dimensions,
            window,
            work -> {
              budget.check();
              showProgress();
            });
    String title = code.spec().simpleName() + " with " + dimensions + ": ";
    Optional<Pumping.Pump> pump = Optional.empty();
    SmallestRuns runs = new SmallestRuns(code.spec());
    BreadthFirstSearch search = new BreadthFirstSearch(explorer, runs);
    progress =
        () ->
            title
                + search.states()
                + " states so far, "
                + Math.max(0, search.depth())
                + " steps deep";
    try {
      for (int states = 0; !search.isComplete() && states <= mostStates; states = search.states()) {
        search.search((int) Math.min(mostStates, (long) states + STATES_BETWEEN_LOOKS));
        if (pump.isEmpty() && Integer.bitCount(search.states() / STATES_BETWEEN_LOOKS) <= 1) {
          pump = search.frontier().flatMap(visit -> Pumping.find(explorer, visit));
          pump.ifPresent(found -> err().println(title + describe(found)));
        }
      }
    } finally {
      incomplete |= !search.isComplete();
      if (search.states() > 0) {
        out()
            .println(
                title
                    + search.states()
                    + " states"
                    + (search.isComplete() ? "" : ", cut short")
                    + (explorer.wasWindowed() ? ", with unbounded choices cut to the window" : "")
                    + pump.filter(found -> !search.isComplete())
                        .map(
                            found ->
                                "; "
                                    + found.field()
                                    + " seems unbounded, so the states have no end")
                        .orElse(""));
      }
      for (Property property : code.spec().properties()) {
        runs.runFor(property.name())
            .filter(run -> reported.add(property.name()))
            .ifPresent(run -> report(code, property, run));
      }
    }
    if (search.states() > 0) {
      exploreLassos(code, dimensions, reported, budget, title);
    }
    return search.states() > 0;
  }

  private void exploreLassos(
      Bytecode code, Dimensions dimensions, Set<String> reported, Budget budget, String title) {
    InstanceLassos lassos =
        new InstanceLassos(
            code,
            dimensions,
            window,
            () -> {
              budget.check();
              showProgress();
            });
    for (Property property : code.spec().properties()) {
      if (!property.isLiveness() || reported.contains(property.name())) {
        continue;
      }
      progress = () -> title + "looking for a lasso for " + property.name();
      InstanceLassos.Result result = lassos.examine(property, mostStates);
      if (result.examination() instanceof LassoExamination.Refuted refuted) {
        reported.add(property.name());
        report(code, property, refuted.run());
      } else if (result.examination() instanceof LassoExamination.Differs difference) {
        reported.add(property.name());
        incomplete = true;
        out()
            .println(
                "\n"
                    + title
                    + "the search for "
                    + property.name()
                    + " cannot be trusted. "
                    + difference.where()
                    + "\n"
                    + "Unless a number overflows there, Headcount misread the model; please report"
                    + " it.\n");
      } else if (!result.isComplete()) {
        incomplete = true;
        out().println(title + "the search for a lasso for " + property.name() + " was cut short");
      }
    }
  }

  private static String describe(Pumping.Pump pump) {
    return pump.field()
        + " seems unbounded: repeating "
        + String.join(", ", pump.transitions())
        + " moved it further "
        + pump.repeats()
        + " times in a row. The search goes on to --max-states; lower that to get to larger sizes"
        + " sooner.";
  }

  private void showProgress() {
    if (System.nanoTime() - lastProgress > PROGRESS_INTERVAL.toNanos()) {
      lastProgress = System.nanoTime();
      err().println(progress.get());
    }
  }

  private void report(Bytecode code, Property property, Run run) {
    differs |= property.kind() != Property.Kind.REACHABLE && !property.expectedToFail();
    out().println("\n" + RunExplanation.of(Replay.play(code, run)) + "\n");
  }

  private List<Map<String, Long>> parameterValues(RelationalSpec spec, Budget budget) {
    List<Map<String, Long>> all = List.of(Map.of());
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      long least =
          fixed.containsKey(parameter.name())
              ? fixed.get(parameter.name())
              : parameter.variable().min();
      List<Map<String, Long>> longer = new ArrayList<>();
      for (Map<String, Long> values : all) {
        budget.check();
        for (int extra = 0; extra <= (fixed.containsKey(parameter.name()) ? 0 : window); extra++) {
          longer.add(new LinkedHashMap<>(values));
          longer.get(longer.size() - 1).put(parameter.name(), least + extra);
        }
      }
      if (longer.size() > 100_000) {
        throw new BadInput(
            "the parameters have too many combinations; fix some with --set, or lower --window");
      }
      all = longer;
    }
    return all;
  }
}
