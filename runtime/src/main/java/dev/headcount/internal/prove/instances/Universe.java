package dev.headcount.internal.prove.instances;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The processes of one instance. */
record Universe(RelationalSpec spec, Map<String, Integer> sizes) {
  /** Every way to share so many processes among the groups. */
  static List<Universe> withTotal(RelationalSpec spec, int total) {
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

  int total() {
    return sizes.values().stream().mapToInt(Integer::intValue).sum();
  }

  int size(String sort) {
    return sizes.getOrDefault(sort, 0);
  }

  List<Term> members(String sort) {
    int first =
        spec.sorts().stream()
            .map(Sort::name)
            .takeWhile(name -> !name.equals(sort))
            .mapToInt(this::size)
            .sum();
    return IntStream.range(first, first + size(sort)).mapToObj(FirstOrder::process).toList();
  }

  /** The values of a variable for a process. Null stands in if there is none. */
  List<Term> processesFor(Term variable) {
    return IntStream.range(variable.min() < 0 || total() == 0 ? -1 : 0, total())
        .mapToObj(FirstOrder::process)
        .toList();
  }
}
