package dev.headcount.internal.diagram;

import static java.util.Objects.requireNonNullElse;

import dev.headcount.internal.diagram.Deliveries.Delivery;
import dev.headcount.internal.draw.Colour;
import dev.headcount.internal.draw.Ink;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.draw.Sequence;
import dev.headcount.internal.draw.Sequence.Box;
import dev.headcount.internal.draw.Sequence.Point;
import dev.headcount.internal.draw.Sequence.Row;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.replay.Changes;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.statechart.Statechart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run as a sequence: a lane for each process, and a last one for the protocol's own fields and
 * steps. Sets of messages alone need none, since the arrows show them.
 */
final class RunSequence {
  /** A longer run shows so many steps at each end, and at the start of its loop. */
  private static final int STEPS_AT_AN_END = 20;

  private static final int MOST_LINES = 14;
  private static final int LONGEST_TEXT = 160;

  private final RunPicture run;
  private final List<Visit> path;
  private final Layout layout;
  private final StateColours colours;
  private final List<Delivery> deliveries;

  /** The process of each lane. */
  private final List<Integer> owners = new ArrayList<>();

  /** For those that have one, the chart whose states colour the lane. */
  private final Map<Integer, Statechart> leads = new LinkedHashMap<>();

  RunSequence(RunPicture run) {
    this.run = run;
    this.path = run.path();
    this.layout = path.get(0).layout();
    this.colours = run.colours();
    this.deliveries = Deliveries.of(path, this::isShown);
    IntStream.range(0, layout.processes()).forEach(owners::add);
    if (owners.isEmpty()
        || fields(Layout.PROTOCOL).stream().anyMatch(field -> !Deliveries.holdsMessages(field))
        || deliveries.stream()
            .anyMatch(message -> message.sent() == 0 && message.owner() == Layout.PROTOCOL)
        || !layout.dimensions().parameters().isEmpty()
        || IntStream.range(1, path.size())
            .anyMatch(step -> takers(step).contains(Layout.PROTOCOL))) {
      owners.add(Layout.PROTOCOL);
    }
    for (int owner : owners) {
      run.charts(sortOf(owner)).stream().findFirst().ifPresent(chart -> leads.put(owner, chart));
    }
  }

  private boolean isShown(int step) {
    return path.size() <= 3 * STEPS_AT_AN_END
        || step <= STEPS_AT_AN_END
        || step >= path.size() - STEPS_AT_AN_END
        || (step >= run.loop() && step < run.loop() + STEPS_AT_AN_END);
  }

  Sequence sequence() {
    List<Row> rows = new ArrayList<>(List.of(whole(false)));
    int[] rowOfStep = new int[path.size()];
    for (int step = 1; step < path.size(); step++) {
      if (isShown(step)) {
        rows.add(
            takers(step).isEmpty()
                ? new Row(step + " " + Run.STUTTER, List.of(), colours(path.get(step)))
                : new Row(String.valueOf(step), boxes(step), colours(path.get(step))));
      } else if (isShown(step + 1)) {
        rows.add(gap(step));
      }
      rowOfStep[step] = isShown(step) || isShown(step + 1) ? rows.size() - 1 : rows.size();
    }
    rows.add(whole(true));
    return new Sequence(
        run.title(),
        owners.size(),
        rows,
        messages(rowOfStep),
        rowOfStep[run.loop()],
        run.ending(),
        legend());
  }

  /** For the steps up to one that are not shown. */
  private Row gap(int last) {
    int first = last;
    while (!isShown(first - 1)) {
      first--;
    }
    List<Line> note = List.of(Line.faint("not shown"));
    return new Row(
        first + "-" + last,
        IntStream.range(0, owners.size())
            .mapToObj(lane -> new Box(lane, note, null, false))
            .toList(),
        colours(path.get(last)));
  }

  private @Nullable Sort sortOf(int owner) {
    return owner == Layout.PROTOCOL ? null : layout.sortOf(owner);
  }

  private List<Location> fields(int owner) {
    return owner == Layout.PROTOCOL
        ? layout.spec().fields(Location.Kind.SHARED)
        : layout.sortOf(owner).fields();
  }

  private List<Colour> colours(Visit visit) {
    return owners.stream()
        .map(owner -> requireNonNullElse(colour(visit, owner), Colour.NEUTRAL))
        .toList();
  }

  private @Nullable Colour colour(Visit visit, int owner) {
    Statechart lead = leads.get(owner);
    return lead == null ? null : colours.of(lead, lead.stateOf(visit, owner));
  }

  /** The colour of a field's state, where the lane's own cannot stand for all. */
  private @Nullable Colour swatch(Visit visit, int owner, Location field) {
    List<Statechart> charts =
        colours.charts(sortOf(owner)).stream()
            .filter(chart -> !StateColours.isFlag(chart))
            .toList();
    return charts.stream()
        .filter(
            chart ->
                charts.size() > 1
                    && chart.facets().size() == 1
                    && chart.facets().get(0).field().equals(field))
        .findFirst()
        .map(chart -> colours.of(chart, chart.stateOf(visit, owner)))
        .orElse(null);
  }

  /** Each lane's name, with its first or its last state. */
  private Row whole(boolean isLast) {
    Visit visit = path.get(isLast ? path.size() - 1 : 0);
    List<Box> boxes = new ArrayList<>();
    for (int owner : owners) {
      List<Line> lines = new ArrayList<>();
      if (owner == Layout.PROTOCOL) {
        lines.add(Line.bold("shared"));
        layout
            .dimensions()
            .parameters()
            .forEach((name, value) -> lines.add(Line.faint(name + "=" + value)));
      } else {
        String name = layout.text().process(owner);
        lines.add(
            isLast && run.starves(owner)
                ? Line.bold(name + " starves").in(Ink.BAD)
                : Line.bold(name));
      }
      for (Location field : fields(owner)) {
        int cell = layout.cell(owner, field.name());
        int messages =
            visit.steps() > 0 && Deliveries.holdsMessages(field)
                ? layout.entries(visit.state(), cell).size()
                : 0;
        String text =
            messages > 1
                ? field.name() + " holds " + messages + " records"
                : field.name() + "=" + layout.text(visit.state(), cell);
        lines.add(Line.plain(shortened(text)).with(swatch(visit, owner, field)));
      }
      boxes.add(new Box(boxes.size(), capped(lines), colour(visit, owner), false));
    }
    return new Row(isLast ? run.lastLabel() : "start", boxes, colours(visit));
  }

  private Action action(int step) {
    String name = path.get(step).transition();
    return layout.spec().transitions().stream()
        .filter(action -> action.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * In whose lanes a step stands: that of its first process parameter, else those of the processes
   * that it changes if it is a round or there is just one, else the protocol's. Nobody takes a
   * stutter.
   */
  private List<Integer> takers(int step) {
    Visit visit = path.get(step);
    if (visit.transition().equals(Run.STUTTER)) {
      return List.of();
    }
    if (visit.actor() != Layout.PROTOCOL) {
      return List.of(visit.actor());
    }
    List<Integer> changed =
        IntStream.range(0, layout.processes())
            .filter(process -> !changes(step, process).isEmpty())
            .boxed()
            .toList();
    boolean isRound = !action(step).rounds().isEmpty();
    return !changed.isEmpty()
            && (isRound ? changes(step, Layout.PROTOCOL).isEmpty() : changed.size() == 1)
        ? changed
        : List.of(Layout.PROTOCOL);
  }

  private List<Box> boxes(int step) {
    Visit visit = path.get(step);
    List<Integer> takers = takers(step);
    List<Box> boxes = new ArrayList<>();
    for (int lane = 0; lane < owners.size(); lane++) {
      int owner = owners.get(lane);
      List<Line> lines = new ArrayList<>();
      if (takers.contains(owner)) {
        lines.add(Line.bold(call(step)));
        if (visit.failsAssertion()) {
          lines.add(Line.plain("fails").in(Ink.BAD));
        }
      }
      lines.addAll(changes(step, owner));
      if (owner == takers.get(0) && !owners.contains(Layout.PROTOCOL)) {
        lines.addAll(changes(step, Layout.PROTOCOL));
      }
      if (owner == takers.get(0)) {
        deliveries.stream()
            .filter(message -> message.sent() == step)
            .forEach(
                message ->
                    lines.add(Line.plain(shortened(sending(message, owner))).in(Ink.MESSAGE)));
      }
      if (!lines.isEmpty()) {
        boxes.add(new Box(lane, capped(lines), colour(visit, owner), takers.contains(owner)));
      }
    }
    return boxes;
  }

  private String sending(Delivery message, int sender) {
    if (message.owner() == Layout.PROTOCOL) {
      return "sends " + message.text(layout.text(), sender);
    }
    return message.owner() == sender
        ? message.field().name() + " gains " + message.text(layout.text())
        : "sends "
            + message.text(layout.text(), sender)
            + " to "
            + layout.text().process(message.owner());
  }

  /** The method, with its arguments but for the process that takes it. */
  private String call(int step) {
    Action action = action(step);
    StringJoiner arguments = new StringJoiner(", ", "(", ")").setEmptyValue("");
    for (int i = 0; i < action.parameters().size(); i++) {
      Action.Parameter parameter = action.parameters().get(i);
      String value = run.move(step).arguments().get(i);
      if (!parameter.isActor()) {
        arguments.add(parameter.name() + "=" + value);
      } else if (!parameter.equals(action.actors().get(0))) {
        arguments.add(parameter.name() + "=" + layout.text().process(Integer.parseInt(value)));
      }
    }
    return action.site().member() + arguments;
  }

  /** The messages that a set gains stand with their sender instead. */
  private List<Line> changes(int step, int owner) {
    Changes changes = new Changes(path.get(step - 1), path.get(step), owner);
    List<Line> lines = new ArrayList<>();
    for (Location field : fields(owner)) {
      for (String change :
          Deliveries.holdsMessages(field) ? changes.losses(field) : changes.of(field)) {
        lines.add(Line.plain(shortened(change)).with(swatch(path.get(step), owner, field)));
      }
    }
    return lines;
  }

  /** What a process adds to a set of its own is no message. */
  private List<Sequence.Message> messages(int[] rowOfStep) {
    List<Sequence.Message> messages = new ArrayList<>();
    for (Delivery delivery : deliveries) {
      int sender = delivery.sent() == 0 ? delivery.owner() : takers(delivery.sent()).get(0);
      List<Sequence.Receipt> receipts = new ArrayList<>();
      for (int step : delivery.received()) {
        List<Integer> takers = takers(step);
        int receiver = takers.contains(delivery.owner()) ? delivery.owner() : takers.get(0);
        if (delivery.owner() == Layout.PROTOCOL
            || delivery.owner() != sender
            || receiver != sender) {
          receipts.add(
              new Sequence.Receipt(
                  shortened(delivery.text(layout.text(), sender, receiver)),
                  new Point(rowOfStep[step], owners.indexOf(receiver))));
        }
      }
      if (!receipts.isEmpty()) {
        messages.add(
            new Sequence.Message(
                new Point(rowOfStep[delivery.sent()], owners.indexOf(sender)), receipts));
      }
    }
    return messages;
  }

  /** The states that colour a lane at some time. */
  private List<Line> legend() {
    Set<Line> entries = new LinkedHashSet<>();
    leads.forEach(
        (owner, chart) ->
            IntStream.range(0, path.size())
                .filter(this::isShown)
                .map(step -> chart.stateOf(path.get(step), owner))
                .filter(state -> state >= 0)
                .sorted()
                .forEach(state -> entries.add(colours.entry(chart, state).in(Ink.FAINT))));
    return List.copyOf(entries);
  }

  private static String shortened(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_TEXT
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_TEXT)) + " …";
  }

  private static List<Line> capped(List<Line> lines) {
    return lines.size() <= MOST_LINES + 1
        ? lines
        : Stream.concat(
                lines.stream().limit(MOST_LINES),
                Stream.of(Line.faint("… and " + (lines.size() - MOST_LINES) + " more")))
            .toList();
  }
}
