package dev.headcount.internal.invariants;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.print.Unwritable;
import dev.headcount.internal.system.LocalState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Describes sets of one group's local states by short tests. It counts its work. */
final class LocalStateTests {
  private static final long MOST_WORK = 2_000_000;

  /** What a cube has for a field that it leaves free. */
  private static final long ANY = -1;

  private final List<Term> fields;
  private final Map<LocalState, long[]> points = new LinkedHashMap<>();
  private long work;

  LocalStateTests(List<LocalState> states) {
    fields = states.stream().flatMap(state -> state.fields().keySet().stream()).distinct().toList();
    states.forEach(
        state ->
            points.put(
                state,
                fields.stream()
                    .mapToLong(field -> requireNonNull(state.fields().get(field)).value())
                    .toArray()));
  }

  /** A test that, of the known local states, just these pass. */
  Term of(Set<LocalState> wanted, Term process) {
    List<long[]> inside = new ArrayList<>();
    List<long[]> outside = new ArrayList<>();
    points.forEach((state, point) -> (wanted.contains(state) ? inside : outside).add(point));
    Term direct = or(tests(cover(inside, outside), process));
    Term contrary = not(or(tests(cover(outside, inside), process)));
    return contrary.size() < direct.size() ? contrary : direct;
  }

  /** Tests that no known local state passes, and that together every other one does. */
  List<Term> unknown(Term process) {
    List<long[]> known = List.copyOf(points.values());
    List<long[]> gaps = new ArrayList<>();
    long[] all = new long[fields.size()];
    Arrays.fill(all, ANY);
    addGaps(all, 0, known, gaps);
    return tests(cover(gaps, known), process);
  }

  private void addGaps(long[] cube, int field, List<long[]> within, List<long[]> gaps) {
    if (within.isEmpty()) {
      gaps.add(cube);
      return;
    }
    for (long value = 0; field < fields.size() && value <= fields.get(field).max(); value++) {
      long[] narrower = cube.clone();
      narrower[field] = value;
      addGaps(
          narrower,
          field + 1,
          within.stream().filter(point -> includes(narrower, point)).toList(),
          gaps);
    }
  }

  /**
   * Cubes that include the first ones and none of the points, each with as few fields as it needs.
   */
  private List<long[]> cover(List<long[]> cubes, List<long[]> avoided) {
    List<long[]> cover = new ArrayList<>();
    for (long[] cube : cubes) {
      if (cover.stream().noneMatch(found -> includes(found, cube))) {
        long[] wide = cube.clone();
        for (int i = wide.length - 1; i >= 0; i--) {
          wide[i] = ANY;
          wide[i] = avoided.stream().anyMatch(point -> includes(wide, point)) ? cube[i] : ANY;
        }
        cover.removeIf(found -> includes(wide, found));
        cover.add(wide);
      }
    }
    return cover;
  }

  private boolean includes(long[] cube, long[] other) {
    if (++work > MOST_WORK) {
      throw new Unwritable("it is about too many local states");
    }
    for (int i = 0; i < cube.length; i++) {
      if (cube[i] != ANY && cube[i] != other[i]) {
        return false;
      }
    }
    return true;
  }

  /** Cubes that differ in one field share a test. */
  private List<Term> tests(List<long[]> cubes, Term process) {
    List<List<Term>> rows =
        cubes.stream()
            .map(
                cube ->
                    IntStream.range(0, cube.length)
                        .mapToObj(
                            i ->
                                cube[i] == ANY
                                    ? TRUE
                                    : FirstOrder.apply(fields.get(i), List.of(process)).is(cube[i]))
                        .toList())
            .toList();
    for (int i = fields.size() - 1; i >= 0; i--) {
      Map<List<Term>, Term> options = new LinkedHashMap<>();
      for (List<Term> row : rows) {
        options.merge(with(row, i, TRUE), row.get(i), Logic::or);
      }
      int field = i;
      rows =
          options.entrySet().stream()
              .map(rest -> with(rest.getKey(), field, rest.getValue()))
              .toList();
    }
    return rows.stream().map(Logic::and).toList();
  }

  private static List<Term> with(List<Term> row, int position, Term test) {
    List<Term> changed = new ArrayList<>(row);
    changed.set(position, test);
    return changed;
  }
}
