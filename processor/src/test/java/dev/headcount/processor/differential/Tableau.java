package dev.headcount.processor.differential;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The automaton for the runs of one instance on which a property is false or throws. Its states are
 * sets of obligations, as in Gerth, Peled, Vardi and Wolper's construction, with a bit for each.
 */
final class Tableau {
  /** A formula without quantifiers, in negation normal form. */
  private sealed interface Ground {}

  /** The states in which it holds. */
  private record Now(BitSet states) implements Ground {}

  private record Past(int monitor, boolean holds) implements Ground {}

  private record Junction(boolean isAnd, List<Ground> parts) implements Ground {}

  private record Ahead(boolean isAlways, Ground body) implements Ground {}

  private record Monitor(String operator, BitSet states) {}

  /** The value means something only where it does not throw. */
  private record Meaning(Ground value, Ground throwsWhen) {}

  private static final Ground FALSE = new Junction(false, List.of());

  private final StateGraph graph;
  private final List<Monitor> monitors = new ArrayList<>();
  private final List<Ahead> obligations = new ArrayList<>();
  private final IdentityHashMap<Ahead, Long> bits = new IdentityHashMap<>();
  private final Ground failure;

  Tableau(StateGraph graph, LiveFormula property) {
    this.graph = graph;
    Meaning meaning = meaning(property, Map.of());
    this.failure = or(meaning.throwsWhen(), not(meaning.value()));
  }

  private Meaning meaning(LiveFormula formula, Map<String, Integer> bound) {
    if (formula instanceof LiveFormula.Atom atom) {
      List<Integer> arguments = atom.processes().stream().map(bound::get).toList();
      BitSet holds = new BitSet();
      BitSet fails = new BitSet();
      for (int state = 0; state < graph.states.size(); state++) {
        Optional<Boolean> result = graph.test(state, atom.method(), arguments);
        holds.set(state, result.orElse(false));
        fails.set(state, result.isEmpty());
      }
      return new Meaning(
          atom.past().isEmpty()
              ? new Now(holds)
              : new Past(place(monitors, new Monitor(atom.past(), holds)), true),
          fails.isEmpty() ? FALSE : new Now(fails));
    }
    if (formula instanceof LiveFormula.Not not) {
      Meaning body = meaning(not.body(), bound);
      return new Meaning(not(body.value()), body.throwsWhen());
    }
    if (formula instanceof LiveFormula.Ahead ahead) {
      Meaning body = meaning(ahead.body(), bound);
      return new Meaning(
          new Ahead(ahead.isAlways(), body.value()),
          body.throwsWhen().equals(FALSE) ? FALSE : new Ahead(false, body.throwsWhen()));
    }
    if (formula instanceof LiveFormula.Binary both) {
      return binary(both, bound);
    }
    if (formula instanceof LiveFormula.Query query) {
      List<Meaning> each = new ArrayList<>();
      for (int process : graph.groups.get(query.group())) {
        Map<String, Integer> inner = new HashMap<>(bound);
        inner.put(query.variable(), process);
        each.add(meaning(query.body(), inner));
      }
      Ground value =
          new Junction(query.method().equals("all"), each.stream().map(Meaning::value).toList());
      return new Meaning(
          query.method().equals("none") ? not(value) : value,
          or(each.stream().map(Meaning::throwsWhen).toArray(Ground[]::new)));
    }
    BitSet stuck = new BitSet();
    IntStream.range(0, graph.states.size())
        .forEach(state -> stuck.set(state, graph.edges.get(state).isEmpty()));
    return new Meaning(new Now(stuck), FALSE);
  }

  private Meaning binary(LiveFormula.Binary both, Map<String, Integer> bound) {
    if (both.operator().equals("leadsTo")) {
      return meaning(
          new LiveFormula.Ahead(
              true,
              new LiveFormula.Binary(
                  "||",
                  new LiveFormula.Not(both.left()),
                  new LiveFormula.Ahead(false, both.right()))),
          bound);
    }
    Meaning left = meaning(both.left(), bound);
    Meaning right = meaning(both.right(), bound);
    Ground a = left.value();
    Ground b = right.value();
    return switch (both.operator()) {
      case "&&" -> new Meaning(and(a, b), or(left.throwsWhen(), and(a, right.throwsWhen())));
      case "||" -> new Meaning(or(a, b), or(left.throwsWhen(), and(not(a), right.throwsWhen())));
      default ->
          new Meaning(
              or(and(a, b), and(not(a), not(b))), or(left.throwsWhen(), right.throwsWhen()));
    };
  }

  private static Ground and(Ground left, Ground right) {
    return right.equals(FALSE) ? FALSE : new Junction(true, List.of(left, right));
  }

  private static Ground or(Ground... parts) {
    return new Junction(false, Stream.of(parts).filter(part -> !part.equals(FALSE)).toList());
  }

  private Ground not(Ground formula) {
    if (formula instanceof Now now) {
      BitSet others = (BitSet) now.states().clone();
      others.flip(0, graph.states.size());
      return new Now(others);
    }
    if (formula instanceof Junction junction) {
      return new Junction(!junction.isAnd(), junction.parts().stream().map(this::not).toList());
    }
    return formula instanceof Past past
        ? new Past(past.monitor(), !past.holds())
        : new Ahead(!((Ahead) formula).isAlways(), not(((Ahead) formula).body()));
  }

  private static <T> int place(List<T> all, T item) {
    if (!all.contains(item)) {
      all.add(item);
    }
    if (all.size() > Long.SIZE) {
      throw new StateGraph.TooLarge();
    }
    return all.indexOf(item);
  }

  /** The value of each history operator in the first state. */
  long firstMemory() {
    return memory(
        (monitor, old) -> !monitor.operator().equals("previously") && monitor.states().get(0), 0);
  }

  long memoryAfter(long memory, int from, int to) {
    return memory(
        (monitor, old) ->
            switch (monitor.operator()) {
              case "once" -> old || monitor.states().get(to);
              case "previously" -> monitor.states().get(from);
              default -> old;
            },
        memory);
  }

  private long memory(BiPredicate<Monitor, Boolean> value, long old) {
    long memory = 0;
    for (int i = 0; i < monitors.size(); i++) {
      memory |= value.test(monitors.get(i), (old >> i & 1) == 1) ? 1L << i : 0;
    }
    return memory;
  }

  /** The least sets of obligations that the first state can leave to the second. */
  List<Long> start() {
    return expand(failure, 0, firstMemory());
  }

  /** The same for a state that was left some. */
  List<Long> step(long due, int state, long memory) {
    return expand(
        new Junction(
            true,
            IntStream.range(0, obligations.size())
                .filter(i -> (due >> i & 1) == 1)
                .<Ground>mapToObj(obligations::get)
                .toList()),
        state,
        memory);
  }

  /** The obligations that a run may not put off for ever. */
  long eventualities() {
    return obligations.stream().filter(ahead -> !ahead.isAlways()).mapToLong(this::bit).sum();
  }

  private long bit(Ahead ahead) {
    return bits.computeIfAbsent(ahead, key -> 1L << place(obligations, key));
  }

  private List<Long> expand(Ground formula, int state, long memory) {
    if (formula instanceof Ahead ahead) {
      return combine(ahead.isAlways(), expand(ahead.body(), state, memory), List.of(bit(ahead)));
    }
    if (formula instanceof Junction junction) {
      List<Long> ways = junction.isAnd() ? List.of(0L) : List.of();
      for (Ground part : junction.parts()) {
        ways = combine(junction.isAnd(), ways, expand(part, state, memory));
      }
      return ways;
    }
    boolean holds =
        formula instanceof Past past
            ? ((memory >> past.monitor() & 1) == 1) == past.holds()
            : ((Now) formula).states().get(state);
    return holds ? List.of(0L) : List.of();
  }

  private static List<Long> combine(boolean isAnd, List<Long> left, List<Long> right) {
    Set<Long> ways = new LinkedHashSet<>();
    if (isAnd) {
      left.forEach(one -> right.forEach(other -> ways.add(one | other)));
    } else {
      ways.addAll(left);
      ways.addAll(right);
    }
    if (ways.size() > 256) {
      throw new StateGraph.TooLarge();
    }
    List<Long> least = new ArrayList<>();
    for (long way : ways) {
      if (ways.stream().noneMatch(other -> other != way && (other & way) == other)) {
        least.add(way);
      }
    }
    return least;
  }
}
