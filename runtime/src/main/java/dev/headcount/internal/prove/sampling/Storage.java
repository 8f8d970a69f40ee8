package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a {@link State} keeps each function. A set or a map is a <i>table</i> of rows: the
 * arguments, and then a map's value. Any other function takes only processes, and has a cell for
 * each tuple.
 */
final class Storage {
  /** For the relation of a table, in place of a column. */
  static final int PRESENCE = -1;

  record Column(int table, int position) {}

  /** A function with cells, and the group of each of its arguments. */
  record Dense(StateFunction function, List<String> sorts) {}

  final RelationalSpec spec;
  final List<Dense> dense = new ArrayList<>();
  final List<Location> tables = new ArrayList<>();
  final Map<Term, Integer> denseIndex = new HashMap<>();
  final Map<Term, Column> columns = new HashMap<>();

  Storage(RelationalSpec spec) {
    this.spec = spec;
    spec.sorts().forEach(sort -> add(new StateFunction(sort.size(), List.of()), List.of()));
    for (Location field : spec.locations()) {
      List<StateFunction> functions = field.functions();
      if (field.isCollection()) {
        int arity = functions.get(0).parameters().size();
        for (int i = 0; i < functions.size(); i++) {
          columns.put(
              functions.get(i).symbol(),
              new Column(tables.size(), i == 0 ? PRESENCE : arity + i - 1));
        }
        tables.add(field);
      } else {
        List<String> owner = spec.ownerOf(field).map(Sort::name).stream().toList();
        functions.forEach(function -> add(function, owner));
      }
    }
    spec.ghosts().forEach(ghost -> add(ghost.function(), ghost.sorts()));
  }

  private void add(StateFunction function, List<String> sorts) {
    denseIndex.put(function.symbol(), dense.size());
    dense.add(new Dense(function, sorts));
  }

  boolean isInState(Term symbol) {
    return denseIndex.containsKey(symbol) || columns.containsKey(symbol);
  }
}
