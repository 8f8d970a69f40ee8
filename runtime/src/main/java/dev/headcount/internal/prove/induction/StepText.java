package dev.headcount.internal.prove.induction;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.CounterexampleToInduction.Line;
import dev.headcount.internal.prove.induction.Structure.Cell;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Puts a step into the user's names, with just the fields that its guard and the property read. */
final class StepText {
  private static final String SHARED = "shared";

  private final RelationalSpec spec;
  private final ValueText text;
  private final Structure state;
  private final Move move;
  private final Property property;
  private final Action.Flat flat;
  private final Set<Cell> reasons = new HashSet<>();
  private final Set<Term> watched;
  private final List<Line> before = new ArrayList<>();
  private final List<Line> changes = new ArrayList<>();

  StepText(RelationalSpec spec, ValueText text, Structure state, Move move, Property property) {
    this.spec = spec;
    this.text = text;
    this.state = state;
    this.move = move;
    this.property = property;
    this.flat = move.action().flatten();
    this.watched = Subterms.symbols(List.of(property.target()));
    state.explain(move.guard(), reasons);
    state.explain(move.after(property.target()), reasons);
  }

  CounterexampleToInduction describe() {
    List<String> actors =
        move.action().actors().stream()
            .map(actor -> text.process(state.value(actor.variable())))
            .toList();
    Map<String, Integer> sizes = new LinkedHashMap<>();
    addOwner(SHARED, List.of(), spec.fields(), false);
    for (Sort sort : spec.sorts()) {
      sizes.put(sort.name(), (int) state.value(sort.size()));
      for (List<Long> member : state.rows(sort.contains(FirstOrder.process(0)))) {
        String name = text.process(member.get(0));
        addOwner(name, member, sort.fields(), actors.contains(name));
      }
    }
    addLine(before, "history", history());
    changes.sort(
        Comparator.comparingInt(
            line -> actors.contains(line.owner()) ? actors.indexOf(line.owner()) : actors.size()));
    List<Line> step = new ArrayList<>();
    addLine(step, "chooses", choices());
    step.addAll(changes);
    if (move.kind() == Move.Kind.BREACH) {
      step.add(new Line("fails", List.of("at " + move.action().site())));
    }
    return new CounterexampleToInduction(
        property.name(), property.kind() == Property.Kind.REACHABLE, sizes, before, label(), step);
  }

  private static void addLine(List<Line> lines, String owner, List<String> fields) {
    if (!fields.isEmpty()) {
      lines.add(new Line(owner, fields));
    }
  }

  private String label() {
    String arguments =
        move.action().parameters().stream()
            .filter(parameter -> !parameter.isActor())
            .map(each -> each.name() + "=" + text.of(each.type(), state.value(each.variable())))
            .collect(joining(", "));
    return move.action().name() + (arguments.isEmpty() ? "" : "(" + arguments + ")");
  }

  private List<String> choices() {
    return move.action().choices().stream()
        .filter(
            choice -> choice.isElement() && state.value(flat.versions().apply(choice.made())) == 1)
        .map(
            choice ->
                text.of(choice.type(), choice.leaves().stream().mapToLong(state::value).toArray()))
        .toList();
  }

  private List<String> history() {
    List<String> values = new ArrayList<>();
    for (Ghost ghost : spec.ghosts()) {
      Term symbol = ghost.function().symbol();
      reasons.stream()
          .filter(cell -> cell.function() == symbol)
          .map(
              cell -> {
                long value = valueOf(Update.none(ghost.function()), cell.arguments());
                return symbol.name()
                    + (cell.arguments().isEmpty()
                        ? ""
                        : cell.arguments().stream().map(text::process).toList())
                    + "="
                    + (symbol.isBoolean()
                        ? String.valueOf(value == 1)
                        : symbol.sort() == Term.Sort.PROCESS
                            ? text.process(value)
                            : String.valueOf(value));
              })
          .sorted()
          .forEach(values::add);
    }
    return values;
  }

  /** The owner is a process's number, or nothing for the protocol. */
  private void addOwner(String name, List<Long> owner, List<Location> fields, boolean isActor) {
    List<String> values = new ArrayList<>();
    List<String> changed = new ArrayList<>();
    for (Location field : fields) {
      List<Term> symbols = field.functions().stream().map(StateFunction::symbol).toList();
      boolean isRead =
          reasons.stream()
              .anyMatch(
                  cell ->
                      symbols.contains(cell.function())
                          && cell.arguments().stream().limit(owner.size()).toList().equals(owner));
      if (!isRead && Collections.disjoint(symbols, watched)) {
        continue;
      }
      List<Update> unchanged = field.functions().stream().map(Update::none).toList();
      List<Update> updates = field.functions().stream().map(this::update).toList();
      List<String> old = items(field, unchanged, owner);
      List<String> next = items(field, updates, owner);
      if (isRead || (field.isCollection() && !old.equals(next))) {
        values.add(field.name() + "=" + (field.isCollection() ? braces(old) : old.get(0)));
      }
      if (field.isCollection()) {
        addDifference(field.name() + " loses ", old, next, changed);
        addDifference(field.name() + " gains ", next, old, changed);
      } else if (!old.equals(next)) {
        changed.add(field.name() + " " + old.get(0) + " → " + next.get(0));
      }
    }
    if (!owner.isEmpty() || !values.isEmpty()) {
      before.add(new Line(name, values));
    }
    if (isActor || !changed.isEmpty()) {
      changes.add(new Line(name, changed));
    }
  }

  private static String braces(List<String> items) {
    return "{" + String.join(", ", items) + "}";
  }

  private static void addDifference(
      String verb, List<String> some, List<String> others, List<String> into) {
    String rest = some.stream().filter(item -> !others.contains(item)).collect(joining(" and "));
    if (!rest.isEmpty()) {
      into.add(verb + rest);
    }
  }

  private Update update(StateFunction function) {
    return flat.updates().stream()
        .filter(update -> move.changesState() && update.function().equals(function))
        .findFirst()
        .orElse(Update.none(function));
  }

  /** A field's one value, or its elements or entries, given an update for each of its functions. */
  private List<String> items(Location field, List<Update> updates, List<Long> owner) {
    if (!field.isCollection()) {
      return List.of(text.of(field.type(), valuesOf(updates, owner)));
    }
    List<String> items = new ArrayList<>();
    for (List<Long> row : candidates(updates.get(0))) {
      if (row.subList(0, owner.size()).equals(owner) && valueOf(updates.get(0), row) == 1) {
        long[] key = row.stream().skip(owner.size()).mapToLong(Long::longValue).toArray();
        items.add(
            field.type() instanceof Type.MapOf map
                ? text.of(map.key(), key) + "=" + text.of(map.value(), valuesOf(updates, row), 1)
                : text.of(((Type.SetOf) field.type()).element(), key));
      }
    }
    return items.stream().distinct().sorted().toList();
  }

  private long[] valuesOf(List<Update> updates, List<Long> arguments) {
    return updates.stream().mapToLong(update -> valueOf(update, arguments)).toArray();
  }

  private long valueOf(Update update, List<Long> arguments) {
    return state.value(update.at(literals(update.function().parameters(), arguments)));
  }

  private static List<Term> literals(List<Term> variables, List<Long> values) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> variables.get(i).constant(values.get(i)))
        .toList();
  }

  /** Rows among which are all that a relation has after an update. */
  private List<List<Long>> candidates(Update update) {
    List<List<Long>> rows = new ArrayList<>();
    if (update.function().hasFiniteDomain()) {
      addRows(update, List.of(), rows);
    } else {
      update.candidates().forEach(source -> addRows(source.domains(), source.row(), rows));
    }
    return rows;
  }

  private void addRows(List<Term> domains, List<Term> row, List<List<Long>> into) {
    if (domains.isEmpty()) {
      into.add(row.stream().map(state::value).toList());
      return;
    }
    List<Term> variables = domains.get(0).args();
    for (List<Long> values : state.rows(domains.get(0))) {
      Rewriter onRow = FirstOrder.substituting(variables, literals(variables, values));
      addRows(domains.subList(1, domains.size()), row.stream().map(onRow::apply).toList(), into);
    }
  }

  private void addRows(Update update, List<Long> prefix, List<List<Long>> into) {
    List<Term> parameters = update.function().parameters();
    if (prefix.size() == parameters.size()) {
      into.add(prefix);
      return;
    }
    Term next = parameters.get(prefix.size());
    List<Long> values = new ArrayList<>();
    if (next.sort() == Term.Sort.PROCESS) {
      LongStream.range(next.min(), 0).forEach(values::add);
      spec.sorts().forEach(sort -> state.rows(sort.contains(next)).forEach(values::addAll));
    } else {
      LongStream.rangeClosed(next.min(), next.max()).forEach(values::add);
    }
    for (long own : values) {
      addRows(update, Stream.concat(prefix.stream(), Stream.of(own)).toList(), into);
    }
  }
}
