package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The ways to make an element of a set, or a key of a map, out of some operands. */
final class Keys {
  private static final int BEAM = 400;
  private static final int MOST = 48;

  /** For each further process or message that a key takes its numbers from. */
  private static final int COST_OF_MIXING = 8;

  /** For each process that a key names again. */
  private static final int COST_OF_REPEATING = 12;

  /** The arguments of a collection's functions. */
  record Key(List<Operand> operands) {
    List<Term> terms() {
      return operands.stream().map(Operand::term).toList();
    }

    /** What it costs beyond its operands. */
    int surcharge() {
      long owners =
          operands.stream().filter(Operand::isNumber).map(Operand::owner).distinct().count();
      List<Term> processes =
          operands.stream().filter(each -> !each.sorts().isEmpty()).map(Operand::term).toList();
      return COST_OF_MIXING * (int) Math.max(0, owners - 1)
          + COST_OF_REPEATING * (processes.size() - Set.copyOf(processes).size());
    }

    int cost() {
      return surcharge() + operands.stream().mapToInt(Operand::cost).sum();
    }

    private Key with(Operand next) {
      return new Key(Stream.concat(operands.stream(), Stream.of(next)).toList());
    }
  }

  private final RelationalSpec spec;
  private final Kinship kinship;
  private final List<Operand> operands;
  private final List<Term> columns;

  private Keys(RelationalSpec spec, Kinship kinship, List<Operand> operands, List<Term> columns) {
    this.spec = spec;
    this.kinship = kinship;
    this.operands = operands;
    this.columns = columns;
  }

  /** The cheapest of those that pass a test. */
  static List<Key> of(
      RelationalSpec spec,
      Kinship kinship,
      Location collection,
      List<Operand> operands,
      Predicate<Key> test) {
    Keys keys = new Keys(spec, kinship, operands, collection.functions().get(0).parameters());
    List<Key> empty = List.of(new Key(List.of()));
    List<Key> owners =
        spec.ownerOf(collection)
            .map(sort -> extend(empty, keys.members(List.of(sort))))
            .orElse(empty);
    return cheapest(keys.extend(owners, collection.keyType()).stream().filter(test), MOST);
  }

  private List<Key> extend(List<Key> heads, Type type) {
    if (heads.isEmpty()) {
      return heads;
    }
    if (type instanceof Type.Union union) {
      return IntStream.range(0, union.variants().size())
          .boxed()
          .flatMap(variant -> extend(heads, union, variant).stream())
          .toList();
    }
    Term column = columns.get(heads.get(0).operands().size());
    if (type instanceof Type.Reference reference) {
      List<Operand> options = new ArrayList<>(members(spec.sortsOf(reference)));
      if (reference.isNullable()) {
        options.add(Operand.constant(FirstOrder.NULL));
      }
      return extend(heads, options);
    }
    Stream<Operand> constants =
        type instanceof Type.Int
            ? Stream.empty()
            : LongStream.rangeClosed(column.min(), column.max())
                .mapToObj(value -> Operand.constant(column.constant(value)));
    Stream<Operand> kin =
        operands.stream()
            .filter(
                each ->
                    each.term().sort() == Term.Sort.INTEGER
                        && kinship.of(each.term().function()) == kinship.of(column));
    return extend(heads, Stream.concat(constants, kin).toList());
  }

  private List<Key> extend(List<Key> heads, Type.Union union, int variant) {
    int start = heads.get(0).operands().size();
    List<Key> keys =
        union.hasTag() ? extend(heads, List.of(Operand.constant(number(variant)))) : heads;
    keys = blankUpTo(keys, start + union.offsetOf(variant));
    for (Type.Component component : union.variants().get(variant).components()) {
      keys = extend(keys, component.type());
    }
    return blankUpTo(keys, start + union.width());
  }

  private List<Key> blankUpTo(List<Key> heads, int end) {
    List<Key> keys = heads;
    while (!keys.isEmpty() && keys.get(0).operands().size() < end) {
      keys =
          extend(
              keys,
              List.of(Operand.constant(Type.blank(columns.get(keys.get(0).operands().size())))));
    }
    return keys;
  }

  /** The processes that may be from some groups, each defined only where it is. */
  private List<Operand> members(List<Sort> sorts) {
    return operands.stream()
        .filter(each -> !Collections.disjoint(each.sorts(), sorts))
        .map(
            each ->
                new Operand(
                    each.term(),
                    or(sorts.stream().map(each::isIn).toList()),
                    each.sorts(),
                    each.owner(),
                    each.cost() + (each.term().op() == Term.Op.APPLY ? COST_OF_MIXING : 0)))
        .toList();
  }

  private static List<Key> extend(List<Key> heads, List<Operand> options) {
    return cheapest(
        heads.stream()
            .flatMap(
                head ->
                    options.stream()
                        .filter(next -> !next.isNumber() || !head.operands().contains(next))
                        .map(head::with)),
        BEAM);
  }

  private static List<Key> cheapest(Stream<Key> keys, int most) {
    return keys.map(key -> Map.entry(key.cost(), key))
        .sorted(Map.Entry.comparingByKey())
        .limit(most)
        .map(Map.Entry::getValue)
        .toList();
  }
}
