package dev.headcount.internal.diagram;

import dev.headcount.internal.draw.BarChart;
import dev.headcount.internal.draw.Ink;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.draw.Picture;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.statechart.Statechart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The picture of a run: a sequence diagram, or with many processes, how many are in each state. */
public final class RunPicture {
  private static final int MOST_LANES = 7;
  private static final int MOST_BARS = 200;
  private static final int MOST_PANELS = 6;

  private final Replay replay;
  private final List<Visit> path;
  private final StateColours colours;
  private final String title;
  private final List<String> notes;

  /** The notes stand under a sequence diagram. */
  public RunPicture(Replay replay, StateColours colours, String title, List<String> notes) {
    this.notes = notes;
    this.replay = replay;
    this.path = replay.end().path();
    this.colours = colours;
    this.title = title;
  }

  /** Nothing, if there are many processes and no states to count them by. */
  public Optional<Picture> draw() {
    return replay.run().processes() <= MOST_LANES
        ? Optional.of(new RunSequence(this).sequence().picture())
        : Optional.of(counters()).filter(chart -> !chart.panels().isEmpty()).map(BarChart::picture);
  }

  String title() {
    return title;
  }

  List<Visit> path() {
    return path;
  }

  Run.Move move(int step) {
    return replay.run().moves().get(step);
  }

  StateColours colours() {
    return colours;
  }

  /** The first of the steps that repeat, or 0 if none does. */
  int loop() {
    return replay.loop().filter(loop -> loop.steps() > 0).map(loop -> loop.start() + 1).orElse(0);
  }

  /** What the last state is called. */
  String lastLabel() {
    return replay.loop().map(loop -> loop.steps() == 0 ? "stops" : "again").orElse("end");
  }

  boolean starves(int process) {
    return replay.loop().filter(loop -> loop.starving().contains(process)).isPresent();
  }

  List<Line> ending() {
    return Stream.concat(Stream.of(verdict()), notes.stream().map(Line::plain)).toList();
  }

  private Line verdict() {
    Property property = replay.spec().property(replay.run().property());
    int steps = replay.run().steps();
    if (replay.loop().isPresent()) {
      String fate =
          loop() == 0
              ? "The run stays here"
              : loop() == steps
                  ? "Step " + steps + " repeats"
                  : "Steps " + loop() + "-" + steps + " repeat";
      return Line.bold(fate + " for ever, so " + property.name() + " is false").in(Ink.BAD);
    }
    if (property.kind() == Property.Kind.REACHABLE) {
      return Line.bold(property.name() + " is true here").in(Ink.GOOD);
    }
    String thrown =
        replay.failure().map(failure -> " throws " + failure.getClass().getSimpleName()).orElse("");
    return Line.bold(
            replay.end().failsAssertion()
                ? "Step " + steps + thrown
                : property.name() + (thrown.isEmpty() ? " is false" : thrown) + " here")
        .in(Ink.BAD);
  }

  /**
   * The charts of a group, or with null of the protocol, in which this run moves, with flags last.
   * If it moves in none, the group's first.
   */
  List<Statechart> charts(@Nullable Sort sort) {
    List<Integer> owners = sort == null ? List.of(Layout.PROTOCOL) : members(sort);
    List<Statechart> all = colours.charts(sort);
    List<Statechart> moving =
        all.stream()
            .filter(chart -> owners.stream().anyMatch(owner -> moves(chart, owner)))
            .sorted(Comparator.comparing(StateColours::isFlag))
            .toList();
    return moving.isEmpty() ? all.stream().limit(sort == null ? 0 : 1).toList() : moving;
  }

  private boolean moves(Statechart chart, int owner) {
    int first = chart.stateOf(path.get(0), owner);
    return path.stream().anyMatch(visit -> chart.stateOf(visit, owner) != first);
  }

  private List<Integer> members(Sort sort) {
    return replay.end().layout().members(sort.name()).boxed().toList();
  }

  private BarChart counters() {
    int steps = replay.run().steps();
    int stride = steps / MOST_BARS + 1;
    List<Integer> times =
        IntStream.rangeClosed(0, steps)
            .filter(step -> step % stride == 0 || step == steps || step == loop())
            .boxed()
            .toList();
    return new BarChart(
        title,
        times,
        replay.spec().sorts().stream()
            .filter(sort -> !members(sort).isEmpty())
            .flatMap(
                sort ->
                    charts(sort).stream()
                        .limit(MOST_PANELS)
                        .map(chart -> panel(sort, chart, times)))
            .toList(),
        times.indexOf(loop()));
  }

  private BarChart.Panel panel(Sort sort, Statechart chart, List<Integer> times) {
    List<Integer> members = members(sort);
    Map<Integer, int[]> counts = new TreeMap<>();
    for (int bar = 0; bar < times.size(); bar++) {
      for (int member : members) {
        counts
            .computeIfAbsent(
                chart.stateOf(path.get(times.get(bar)), member), state -> new int[times.size()])[
            bar]++;
      }
    }
    List<BarChart.Series> series = new ArrayList<>();
    counts.forEach(
        (state, byTime) ->
            series.add(
                new BarChart.Series(
                    state < 0 ? "other" : colours.entry(chart, state).text(),
                    colours.of(chart, state),
                    Arrays.stream(byTime).boxed().toList())));
    return new BarChart.Panel(
        sort.name() + " in each state, after each step", members.size(), series);
  }
}
