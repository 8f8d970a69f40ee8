package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An action, ready for an evaluator's current state. */
final class PreparedAction {
  private record Write(int function, PreparedTerm parameters, PreparedTerm value) {}

  /** The new contents of a set or a map: the relation, and then each leaf of a value. */
  private record Refill(
      int table, boolean isFinite, List<Write> functions, List<PreparedRows> added) {}

  final Inputs inputs;
  private final StateEvaluator evaluator;
  private final PreparedTerm guard;
  private final List<Write> writes = new ArrayList<>();
  private final List<Refill> refills = new ArrayList<>();

  /** It makes some further updates along with the action's own. */
  PreparedAction(StateEvaluator evaluator, Dice dice, Action action, List<Update> further) {
    Action.Flat flat = action.flatten();
    this.evaluator = evaluator;
    this.inputs = new Inputs(evaluator, dice, action, flat.versions());
    this.guard = evaluator.prepare(flat.guard());
    Map<Term, Update> updates = new LinkedHashMap<>();
    Stream.concat(flat.updates().stream(), further.stream())
        .forEach(update -> updates.put(update.function().symbol(), update));
    updates.values().stream()
        .filter(update -> evaluator.storage.denseIndex.containsKey(update.function().symbol()))
        .forEach(update -> writes.add(write(evaluator, update)));
    List<Location> tables = evaluator.storage.tables;
    for (int table = 0; table < tables.size(); table++) {
      List<StateFunction> functions = tables.get(table).functions();
      if (functions.stream().anyMatch(function -> updates.containsKey(function.symbol()))) {
        List<Update> own =
            functions.stream()
                .map(function -> updates.getOrDefault(function.symbol(), Update.none(function)))
                .toList();
        refills.add(
            new Refill(
                table,
                functions.get(0).hasFiniteDomain(),
                own.stream().map(update -> write(evaluator, update)).toList(),
                own.get(0).added().stream()
                    .map(rows -> new PreparedRows(evaluator, rows, flat.versions()))
                    .toList()));
      }
    }
  }

  private static Write write(StateEvaluator evaluator, Update update) {
    return new Write(
        evaluator.storage.denseIndex.getOrDefault(update.function().symbol(), -1),
        evaluator.prepare(update.function().atParameters()),
        evaluator.prepare(update.value()));
  }

  /** Changes a dense function of the evaluator's state in place. */
  static void apply(StateEvaluator evaluator, Update update) {
    apply(write(evaluator, update), evaluator.state());
  }

  private static void apply(Write write, State into) {
    for (long[] at : into.world.arguments[write.function()]) {
      write.parameters().bind(at);
      into.cells[into.world.cell(write.function(), at)] = write.value().value();
    }
  }

  /** Whether it can be taken with its current inputs. */
  boolean isEnabled() {
    return guard.holds();
  }

  State take() {
    State before = evaluator.state();
    State after =
        new State(
            before.world,
            before.cells.clone(),
            refills.isEmpty() ? before.tables : before.tables.clone(),
            before.depth + 1);
    for (Write write : writes) {
      apply(write, after);
    }
    for (Refill refill : refills) {
      refill(refill, before, after);
    }
    return after;
  }

  private static void refill(Refill refill, State before, State after) {
    int table = refill.table();
    List<long[]> keys =
        new ArrayList<>(
            Arrays.asList(refill.isFinite() ? before.world.keys[table] : before.tables[table]));
    int distinct = keys.size();
    if (!refill.isFinite()) {
      refill.added().forEach(rows -> rows.addTo(keys));
    }
    Write relation = refill.functions().get(0);
    int arity = relation.parameters().arity();
    List<long[]> rows = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      long[] key = keys.get(i);
      relation.parameters().bind(key);
      if (relation.value().holds()
          && (i < distinct
              || rows.stream().noneMatch(row -> Arrays.equals(row, 0, arity, key, 0, arity)))) {
        rows.add(withValue(key, arity, refill.functions()));
      }
    }
    after.tables[table] = rows.toArray(long[][]::new);
  }

  private static long[] withValue(long[] key, int arity, List<Write> functions) {
    long[] row = functions.size() == 1 ? key : Arrays.copyOf(key, arity + functions.size() - 1);
    for (int i = 1; i < functions.size(); i++) {
      row[arity + i - 1] = functions.get(i).value().value();
    }
    return row;
  }
}
