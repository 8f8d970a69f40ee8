package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.prove.sampling.World;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Any state of an instance, reachable or not, in which each set with numbers has few elements. */
final class FreeState implements Structure {
  /** A place for one element of a set, or for one key of a map with its value. */
  private record Slot(Term isUsed, List<Term> key, List<Term> value) {}

  final Grounding grounding;
  private final Encoding encoding;
  private final Origin origin;
  private final Map<Term, Location> collections = new HashMap<>();
  private final IdentityHashMap<Location, List<Slot>> slots = new IdentityHashMap<>();
  private final Map<List<Object>, Term> cells = new LinkedHashMap<>();

  FreeState(Encoding encoding, int elements) {
    this.encoding = encoding;
    this.origin = new Origin(encoding);
    this.grounding = new Grounding(encoding, this);
    Universe universe = encoding.universe;
    RelationalSpec spec = universe.spec();
    spec.ghosts()
        .forEach(
            ghost -> universe.tuples(ghost.sorts()).forEach(at -> declare(ghost.function(), at)));
    for (Location field : spec.locations()) {
      if (field.kind() == Location.Kind.PARAMETER || field.functions().isEmpty()) {
        continue;
      }
      if (encoding.signature.isTable(field.variable())) {
        declareSlots(field, elements);
        continue;
      }
      for (List<Term> at :
          field.isCollection()
              ? universe.keys(field)
              : universe.tuples(spec.ownerOf(field).map(Sort::name).stream().toList())) {
        field.functions().forEach(function -> declare(function, at));
        encoding.solver.add(typing(field, at));
      }
    }
  }

  private void declare(StateFunction function, List<Term> at) {
    cells.put(List.of(function.symbol(), at), encoding.any(function.symbol()));
  }

  private Term typing(Location field, List<Term> at) {
    return grounding
        .with(field.functions().get(0).parameters(), at)
        .of(encoding.universe.spec().typing(field));
  }

  private void declareSlots(Location field, int elements) {
    List<StateFunction> functions = field.functions();
    functions.forEach(function -> collections.put(function.symbol(), field));
    List<Slot> own =
        Stream.generate(
                () ->
                    new Slot(
                        encoding.flag(),
                        functions.get(0).parameters().stream().map(encoding::any).toList(),
                        functions.stream()
                            .skip(1)
                            .map(function -> encoding.any(function.symbol()))
                            .toList()))
            .limit(elements)
            .toList();
    slots.put(field, own);
    for (int i = 0; i < elements; i++) {
      Slot slot = own.get(i);
      List<Term> conditions = new ArrayList<>(List.of(typing(field, slot.key())));
      encoding
          .universe
          .spec()
          .ownerOf(field)
          .ifPresent(
              sort ->
                  conditions.add(
                      Encoding.isAmong(slot.key().get(0), encoding.universe.members(sort.name()))));
      for (Slot earlier : own.subList(0, i)) {
        conditions.add(and(earlier.isUsed(), not(FirstOrder.allEqual(earlier.key(), slot.key()))));
      }
      // Of the orders of the same elements, most need not be tried.
      if (i > 0) {
        conditions.add(atMost(firstNumber(own.get(i - 1)), firstNumber(slot)));
      }
      encoding.solver.add(implies(slot.isUsed(), and(conditions)));
    }
  }

  private static Term firstNumber(Slot slot) {
    return slot.key().stream().filter(leaf -> leaf.min() == Term.NO_MIN).findFirst().orElse(ZERO);
  }

  @Override
  public Term value(Term symbol, List<Term> arguments) {
    StateFunction function = encoding.signature.function(symbol);
    if (function == null || origin.isConstant(symbol)) {
      return origin.value(symbol, arguments);
    }
    Location collection = collections.get(symbol);
    if (collection == null) {
      return Encoding.byCases(
          arguments,
          function.parameters(),
          at -> cells.getOrDefault(List.of(symbol, at), Type.blank(symbol)));
    }
    int leaf = collection.functions().indexOf(function);
    Term value = Type.blank(symbol);
    for (Slot slot : requireNonNull(slots.get(collection))) {
      value =
          ite(
              and(slot.isUsed(), FirstOrder.allEqual(slot.key(), arguments)),
              leaf == 0 ? TRUE : slot.value().get(leaf - 1),
              value);
    }
    return value;
  }

  @Override
  public List<Row> rows(Term relation) {
    return requireNonNull(slots.get(collections.get(relation))).stream()
        .map(slot -> new Row(slot.key(), slot.isUsed()))
        .toList();
  }

  /** The state that it is in the solver's model. */
  State in(World world) {
    return world.state((symbol, at) -> encoding.solver.value(value(symbol, at)), this::contents);
  }

  private List<long[]> contents(Location collection) {
    List<StateFunction> functions = collection.functions();
    List<Slot> own =
        slots.containsKey(collection)
            ? slots.get(collection)
            : encoding.universe.keys(collection).stream()
                .map(
                    key ->
                        new Slot(
                            value(collection.variable(), key),
                            key,
                            functions.stream()
                                .skip(1)
                                .map(function -> value(function.symbol(), key))
                                .toList()))
                .toList();
    return own.stream()
        .filter(slot -> encoding.solver.holds(slot.isUsed()))
        .map(
            slot ->
                Stream.concat(slot.key().stream(), slot.value().stream())
                    .mapToLong(encoding.solver::value)
                    .toArray())
        .toList();
  }
}
