package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits the state into cells that counters can take. A cell is a function at one key. If the key
 * has a process in it, the cell is a field of that process. A shared reference is a flag on each
 * process.
 */
final class Cells {
  /**
   * The last value of a bounded number. No local state may have it, which a solver checks with the
   * others.
   */
  static final String OUT_OF_RANGE = "out of range";

  private static final int MOST_CELLS = 200;

  /** Literal leaves, of which one may instead be the variable for a member of a group. */
  record Key(List<Term> leaves, @Nullable Sort sort) {}

  /**
   * A function at a key.
   *
   * @param symbol the field that holds it, less the offset; for a reference, a variable that stands
   *     for it
   */
  record Cell(Key key, Term symbol, long offset) {}

  /** Each new field, as a term on the model's own state. */
  final List<Update> definitions = new ArrayList<>();

  final List<Location> shared = new ArrayList<>();
  final Map<String, List<Location>> local = new HashMap<>();

  /** For each reference, its flag in each group that it may point to. */
  final Map<Term, Map<String, Term>> flags = new HashMap<>();

  private final RelationalSpec spec;
  private final Map<Term, List<Cell>> cells = new HashMap<>();
  private final Map<String, Term> members = new HashMap<>();
  private final Map<Term, BoundedNumbers.Range> ranges;
  private final Set<String> names = new HashSet<>();

  /**
   * @throws Misfit if some state has no cells
   */
  Cells(RelationalSpec spec) {
    this.spec = spec;
    spec.sorts()
        .forEach(
            sort -> {
              members.put(sort.name(), Term.process("p", false));
              local.put(sort.name(), new ArrayList<>());
            });
    Map<Location, List<Key>> keys = new LinkedHashMap<>();
    spec.fields().forEach(field -> keys.put(field, keysOf(field, new Key(List.of(), null))));
    spec.sorts()
        .forEach(
            sort ->
                sort.fields()
                    .forEach(
                        field ->
                            keys.put(
                                field,
                                keysOf(field, new Key(List.of(memberOf(sort.name())), sort)))));
    this.ranges = BoundedNumbers.of(spec);
    keys.forEach(
        (field, all) ->
            field
                .functions()
                .forEach(
                    function ->
                        cells.put(
                            function.symbol(),
                            all.stream().map(key -> cell(field, function, key)).toList())));
  }

  Term memberOf(String sort) {
    return requireNonNull(members.get(sort));
  }

  /** Whether a cell holds a bounded number, and the bounds of a value do not keep it in range. */
  boolean mayLeaveRange(Term cell, Term value) {
    return ranges.keySet().stream()
            .flatMap(function -> of(function).orElseThrow().stream())
            .anyMatch(each -> each.symbol() == cell)
        && value.max() >= cell.max();
  }

  /** The cells of a function of the state. */
  Optional<List<Cell>> of(Term function) {
    return Optional.ofNullable(cells.get(function));
  }

  private List<Key> keysOf(Location field, Key owner) {
    List<Key> keys =
        field.type() instanceof Type.SetOf set
            ? product(List.of(owner), valuesOf(set.element()))
            : field.type() instanceof Type.MapOf map
                ? product(List.of(owner), valuesOf(map.key()))
                : List.of(owner);
    if (keys.stream().anyMatch(key -> key.sort() != null)
        && field.functions().stream()
            .anyMatch(function -> function.symbol().sort() == Term.Sort.PROCESS)) {
      throw new Misfit();
    }
    return keys;
  }

  private List<Key> valuesOf(Type type) {
    if (type instanceof Type.Reference reference) {
      return Stream.concat(
              spec.sortsOf(reference).stream()
                  .map(sort -> new Key(List.of(memberOf(sort.name())), sort)),
              Stream.of(new Key(List.of(FirstOrder.NULL), null))
                  .filter(none -> reference.isNullable()))
          .toList();
    }
    if (!(type instanceof Type.Union union)) {
      Term leaf = type.variables("").get(0);
      if (!leaf.hasAtMost(MOST_CELLS)) {
        throw new Misfit();
      }
      return LongStream.rangeClosed(0, leaf.max())
          .mapToObj(value -> new Key(List.of(leaf.constant(value)), null))
          .toList();
    }
    List<Key> all = new ArrayList<>();
    List<Term> blank = union.variables("").stream().map(Type::blank).toList();
    for (int i = 0; i < union.variants().size(); i++) {
      List<Term> head = new ArrayList<>(blank.subList(0, union.offsetOf(i)));
      if (union.hasTag()) {
        head.set(0, number(i));
      }
      List<Key> keys = List.of(new Key(head, null));
      for (Type.Component component : union.variants().get(i).components()) {
        keys = product(keys, valuesOf(component.type()));
      }
      all.addAll(
          product(
              keys, List.of(new Key(blank.subList(union.offsetOf(i + 1), blank.size()), null))));
    }
    return all;
  }

  private static List<Key> product(List<Key> heads, List<Key> tails) {
    if ((long) heads.size() * tails.size() > MOST_CELLS) {
      throw new Misfit();
    }
    return heads.stream()
        .flatMap(
            head ->
                tails.stream()
                    .map(
                        tail -> {
                          if (head.sort() != null && tail.sort() != null) {
                            throw new Misfit();
                          }
                          return new Key(
                              Stream.concat(head.leaves().stream(), tail.leaves().stream())
                                  .toList(),
                              head.sort() == null ? tail.sort() : head.sort());
                        }))
        .toList();
  }

  private Cell cell(Location field, StateFunction function, Key key) {
    Term value = function.at(key.leaves());
    String name =
        function.symbol().name() + (field.isCollection() ? "[" + describe(field, key) + "]" : "");
    if (value.sort() == Term.Sort.PROCESS) {
      Term reference = value.fresh(name);
      Map<String, Term> own = new LinkedHashMap<>();
      spec.sorts()
          .forEach(
              sort ->
                  own.put(
                      sort.name(),
                      add(
                          field,
                          "is " + name,
                          sort,
                          new Type.Bool(),
                          equal(value, memberOf(sort.name())))));
      flags.put(reference, own);
      return new Cell(key, reference, 0);
    }
    if (field.kind() == Location.Kind.PARAMETER) {
      shared.add(field);
      names.add(name);
      return new Cell(key, value, 0);
    }
    BoundedNumbers.Range range =
        ranges.getOrDefault(function.symbol(), new BoundedNumbers.Range(value.min(), value.max()));
    boolean isNumber = range.min() == Term.NO_MIN;
    Type type =
        value.isBoolean()
            ? new Type.Bool()
            : isNumber
                ? new Type.Int(true)
                : field.type() instanceof Type.Enumeration
                    ? field.type()
                    : new Type.Enumeration(
                        "",
                        Stream.concat(
                                LongStream.rangeClosed(range.min(), range.max())
                                    .mapToObj(String::valueOf),
                                Stream.of(OUT_OF_RANGE)
                                    .filter(extra -> ranges.containsKey(function.symbol())))
                            .toList());
    long offset = isNumber ? 0 : range.min();
    return new Cell(
        key,
        add(field, name, key.sort(), type, offset == 0 ? value : minus(value, number(offset))),
        offset);
  }

  /** A key as a value is printed, with "this" for the process that has the cell. */
  private String describe(Location field, Key key) {
    Type type =
        field.type() instanceof Type.MapOf map ? map.key() : ((Type.SetOf) field.type()).element();
    List<Term> leaves =
        key.leaves().subList(key.leaves().size() - type.width(), key.leaves().size());
    return new ValueText(List.of("this"))
        .of(type, leaves.stream().mapToLong(leaf -> leaf.isLiteral() ? leaf.value() : 0).toArray());
  }

  private Term add(Location origin, String label, @Nullable Sort sort, Type type, Term definition) {
    String name = label;
    while (!names.add(sort == null ? name : sort.name() + "/" + name)) {
      name += "'";
    }
    if (definitions.size() >= MOST_CELLS) {
      throw new Misfit();
    }
    StateFunction function =
        new StateFunction(
            type.variables(name).get(0), sort == null ? List.of() : List.of(memberOf(sort.name())));
    definitions.add(new Update(function, definition, List.of()));
    (sort == null ? shared : requireNonNull(local.get(sort.name())))
        .add(
            new Location(
                name,
                sort == null ? Location.Kind.SHARED : Location.Kind.LOCAL,
                origin.site(),
                type,
                List.of(function)));
    return function.symbol();
  }
}
