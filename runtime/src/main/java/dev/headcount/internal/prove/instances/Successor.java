package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The state after at most one of some firings. Each part is worked out when it is first read, so
 * what no guard or goal depends on never reaches the solver.
 */
final class Successor implements Structure {
  private static final int MOST_ROWS = 1_000;

  final List<Firing> firings;

  /** That one of the firings is taken. If none is, the state stays as it was. */
  final Term isTaken;

  final Grounding grounding;
  private final Encoding encoding;
  private final Structure before;
  private final Grounding earlier;
  private final Map<List<Object>, Term> cells = new HashMap<>();
  private final Map<Term, List<Row>> tables = new HashMap<>();

  Successor(Encoding encoding, Structure before, List<Firing> candidates) {
    this.encoding = encoding;
    this.before = before;
    this.earlier =
        before instanceof Successor state ? state.grounding : new Grounding(encoding, before);
    this.firings = candidates.stream().filter(firing -> firing.isTaken != FALSE).toList();
    this.grounding = new Grounding(encoding, this);
    Term some = FALSE;
    for (Firing firing : firings) {
      encoding.solver.add(not(and(some, firing.isTaken)));
      some = encoding.name(or(some, firing.isTaken));
    }
    this.isTaken = some;
  }

  /** The firing that the solver's model takes. */
  Optional<Firing> taken() {
    return firings.stream().filter(firing -> encoding.solver.holds(firing.isTaken)).findFirst();
  }

  @Override
  public Term value(Term symbol, List<Term> arguments) {
    StateFunction function = encoding.signature.function(symbol);
    if (function == null) {
      return before.value(symbol, arguments);
    }
    if (encoding.signature.isTable(symbol)) {
      return Grounding.contains(rows(symbol), arguments);
    }
    return function.hasFiniteDomain()
        ? Encoding.byCases(arguments, function.parameters(), at -> cell(function, at))
        : cell(function, arguments);
  }

  /** With no finite domain, this is a chain of updates back to the start. */
  private Term cell(StateFunction function, List<Term> arguments) {
    List<Object> key = List.of(function.symbol(), arguments);
    Term cell = cells.get(key);
    if (cell == null) {
      Ghost ghost = encoding.signature.ghost(function.symbol());
      cell =
          encoding.name(
              ghost == null ? updated(function, arguments) : monitored(ghost, arguments),
              function.symbol());
      cells.put(key, cell);
    }
    return cell;
  }

  private Term updated(StateFunction function, List<Term> arguments) {
    Term old = before.value(function.symbol(), arguments);
    Term value = old;
    for (Firing firing : firings) {
      Update update = firing.update(function.symbol());
      if (update != null) {
        Term own =
            firing.grounding.with(update.function().parameters(), arguments).of(update.value());
        if (before instanceof Origin) {
          // Some start is always taken, so the first needs no test.
          value = firing == firings.get(0) ? own : ite(firing.isTaken, own, value);
        } else if (own != old) {
          value = ite(firing.isTaken, own, value);
        }
      }
    }
    return value;
  }

  private Term monitored(Ghost ghost, List<Term> arguments) {
    List<Term> parameters = ghost.function().parameters();
    return before instanceof Origin
        ? grounding.with(parameters, arguments).of(ghost.initial())
        : ite(
            isTaken,
            earlier.with(parameters, arguments).of(ghost.next()),
            before.value(ghost.function().symbol(), arguments));
  }

  @Override
  public List<Row> rows(Term relation) {
    List<Row> rows = tables.get(relation);
    if (rows == null) {
      rows = new ArrayList<>();
      for (Row row : before.rows(relation)) {
        rows.add(new Row(row.values(), encoding.name(and(row.isPresent(), stays(relation, row)))));
      }
      rows.addAll(gained(relation));
      rows.removeIf(row -> row.isPresent() == FALSE);
      if (rows.size() > MOST_ROWS) {
        throw new Undecided("a set has too many rows");
      }
      tables.put(relation, rows);
    }
    return rows;
  }

  private Term stays(Term relation, Row row) {
    List<Term> conditions = new ArrayList<>();
    for (Firing firing : firings) {
      Update update = firing.update(relation);
      if (update != null) {
        conditions.add(implies(firing.isTaken, holds(firing, update, row.values(), true)));
      }
    }
    return and(conditions);
  }

  private static Term holds(Firing firing, Update update, List<Term> row, boolean heldBefore) {
    return firing.grounding.at(update.function(), row, heldBefore).of(update.value());
  }

  /** Only one firing is taken, so they all share the new rows. */
  private List<Row> gained(Term relation) {
    List<Row> slots = new ArrayList<>();
    for (Firing firing : firings) {
      Update update = firing.update(relation);
      if (update == null) {
        continue;
      }
      List<Row> candidates = new ArrayList<>();
      update
          .added()
          .forEach(
              rows ->
                  list(firing.grounding, rows.domains(), rows.row(), firing.isTaken, candidates));
      int slot = 0;
      for (Row row : candidates) {
        Term stays = holds(firing, update, row.values(), true);
        Term isGained =
            and(
                row.isPresent(),
                holds(firing, update, row.values(), false),
                stays == TRUE ? TRUE : or(stays, not(before.value(relation, row.values()))));
        if (isGained != FALSE) {
          put(slots, slot++, new Row(row.values(), isGained), firing.isTaken);
        }
      }
    }
    List<Term> columns = requireNonNull(encoding.signature.function(relation)).parameters();
    return slots.stream()
        .map(
            row ->
                new Row(
                    IntStream.range(0, columns.size())
                        .mapToObj(i -> encoding.name(row.values().get(i), columns.get(i)))
                        .toList(),
                    encoding.name(row.isPresent())))
        .toList();
  }

  private static void put(List<Row> slots, int slot, Row row, Term when) {
    if (slot == slots.size()) {
      slots.add(row);
      return;
    }
    Row other = slots.get(slot);
    slots.set(
        slot,
        new Row(
            IntStream.range(0, row.values().size())
                .mapToObj(i -> ite(when, row.values().get(i), other.values().get(i)))
                .toList(),
            or(row.isPresent(), other.isPresent())));
  }

  private static void list(
      Grounding scope, List<Term> domains, List<Term> row, Term condition, List<Row> into) {
    if (domains.isEmpty()) {
      into.add(new Row(scope.of(row), condition));
      return;
    }
    for (Row each : scope.rowsOf(domains.get(0))) {
      list(
          scope.with(domains.get(0).args(), each.values()),
          domains.subList(1, domains.size()),
          row,
          and(condition, each.isPresent()),
          into);
    }
  }
}
