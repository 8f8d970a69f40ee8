package dev.headcount.internal.prove.sampling;

import static dev.headcount.internal.logic.Arithmetic.number;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The processes of one instance. */
public record Universe(RelationalSpec spec, Map<String, Integer> sizes) {
  private static final int MOST_KEYS = 20_000;

  /** Every way to share so many processes among the groups. */
  public static List<Universe> withTotal(RelationalSpec spec, int total) {
    List<Universe> universes = new ArrayList<>();
    share(spec, new LinkedHashMap<>(), total, universes);
    return universes;
  }

  private static void share(
      RelationalSpec spec, Map<String, Integer> sizes, int left, List<Universe> into) {
    if (sizes.size() == spec.sorts().size()) {
      if (left == 0) {
        into.add(new Universe(spec, new LinkedHashMap<>(sizes)));
      }
      return;
    }
    Sort sort = spec.sorts().get(sizes.size());
    for (int size = 0; size <= left; size++) {
      if (sort.size().min() <= size && size <= sort.size().max()) {
        sizes.put(sort.name(), size);
        share(spec, sizes, left - size, into);
        sizes.remove(sort.name());
      }
    }
  }

  public int total() {
    return sizes.values().stream().mapToInt(Integer::intValue).sum();
  }

  public int size(String sort) {
    return sizes.getOrDefault(sort, 0);
  }

  public List<Term> members(String sort) {
    int first =
        spec.sorts().stream()
            .map(Sort::name)
            .takeWhile(name -> !name.equals(sort))
            .mapToInt(this::size)
            .sum();
    return IntStream.range(first, first + size(sort)).mapToObj(FirstOrder::process).toList();
  }

  /** The values of a variable for a process. Null stands in if there is none. */
  public List<Term> processesFor(Term variable) {
    return IntStream.range(variable.min() < 0 || total() == 0 ? -1 : 0, total())
        .mapToObj(FirstOrder::process)
        .toList();
  }

  /** The arguments at which the relation of a set or a map with a finite domain may be true. */
  public List<List<Term>> keys(Location collection) {
    List<List<Term>> owners =
        spec.ownerOf(collection)
            .map(sort -> members(sort.name()).stream().map(List::of).toList())
            .orElse(List.of(List.of()));
    List<Term> columns = collection.functions().get(0).parameters();
    Type key = collection.keyType();
    return product(
        owners, values(key, columns.subList(columns.size() - key.width(), columns.size())));
  }

  /** Each value of a type with no numbers in it, as constants for its leaves. */
  private List<List<Term>> values(Type type, List<Term> leaves) {
    if (type instanceof Type.Union union) {
      return IntStream.range(0, union.variants().size())
          .boxed()
          .flatMap(variant -> values(union, variant, leaves).stream())
          .toList();
    }
    Term leaf = leaves.get(0);
    Stream<Term> values =
        type instanceof Type.Reference reference
            ? Stream.concat(
                Stream.of(FirstOrder.NULL).filter(none -> reference.isNullable()),
                spec.sortsOf(reference).stream().flatMap(sort -> members(sort.name()).stream()))
            : LongStream.rangeClosed(leaf.min(), leaf.max()).mapToObj(leaf::constant);
    return values.map(List::of).toList();
  }

  private List<List<Term>> values(Type.Union union, int variant, List<Term> leaves) {
    int from = union.offsetOf(variant);
    List<Term> head = new ArrayList<>(leaves.subList(0, from).stream().map(Type::blank).toList());
    if (union.hasTag()) {
      head.set(0, number(variant));
    }
    List<List<Term>> rows = List.of(head);
    for (Type.Component component : union.variants().get(variant).components()) {
      rows =
          product(
              rows,
              values(component.type(), leaves.subList(from, from + component.type().width())));
      from += component.type().width();
    }
    return product(rows, List.of(leaves.stream().skip(from).map(Type::blank).toList()));
  }

  private static List<List<Term>> product(List<List<Term>> heads, List<List<Term>> tails) {
    if ((long) heads.size() * tails.size() > MOST_KEYS) {
      throw new Undecided("a set can have too many different elements to list");
    }
    return heads.stream()
        .flatMap(
            head ->
                tails.stream().map(tail -> Stream.concat(head.stream(), tail.stream()).toList()))
        .toList();
  }

  /** Each way to take a member of each of some groups. */
  public List<List<Term>> tuples(List<String> sorts) {
    List<List<Term>> tuples = List.of(List.of());
    for (String sort : sorts) {
      tuples = product(tuples, members(sort).stream().map(List::of).toList());
    }
    return tuples;
  }
}
