package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.replay.ActionMatcher;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Condition;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a step of the bytecode is just what the relational specification computes from the
 * same arguments and choices, and that the state that it leads to is well typed.
 */
final class ActionCheck {
  /** A relation with a finite domain is compared everywhere if that is at most so many rows. */
  private static final int MOST_ROWS = 256;

  private final RelationalSpec spec;
  private final TermEvaluator evaluator;
  private final ActionMatcher matcher;
  private final IdentityHashMap<Location, Term> typings = new IdentityHashMap<>();

  ActionCheck(RelationalSpec spec, TermEvaluator evaluator) {
    this.spec = spec;
    this.evaluator = evaluator;
    this.matcher = new ActionMatcher(spec, evaluator);
    spec.locations().forEach(field -> typings.put(field, spec.typing(field)));
  }

  /**
   * Checks the way from a visit's parent, or from the initializers.
   *
   * @throws Difference if it is not the specification's
   */
  void check(Visit visit) {
    ActionMatcher.Match match = matcher.match(visit).orElse(null);
    if (visit.failsAssertion()) {
      if (match == null) {
        throw new Difference(
            name(visit) + " throws or fails an assert, where none was read.", visit);
      }
      return;
    }
    if (match == null) {
      throw new Difference(
          visit.steps() == 0
              ? "the initializers give a first state that the proof leaves out."
              : name(visit) + " takes a step that the proof leaves out.",
          visit);
    }
    if (!match.isExact()) {
      throw new Difference(name(visit) + " makes other choices than were read.", visit);
    }
    Map<Term, Update> updates = new HashMap<>();
    match.flat().updates().forEach(update -> updates.put(update.function().symbol(), update));
    forEachField(visit, (field, owners) -> checkUpdates(visit, field, owners, updates));
    evaluator.load(visit);
    forEachField(visit, (field, owners) -> checkTyping(visit, field, owners));
    for (Condition initial : visit.steps() == 0 ? spec.initials() : List.<Condition>of()) {
      if (!evaluator.holds(initial.term())) {
        throw new Difference(
            "the @Initial " + initial.name() + " and the formula that was read for it disagree.",
            visit);
      }
    }
  }

  private String name(Visit visit) {
    return spec.transitions().stream()
        .filter(method -> visit.steps() > 0 && method.name().equals(visit.transition()))
        .map(method -> method.name() + " (" + method.site() + ")")
        .findFirst()
        .orElse("the start");
  }

  /** Each field comes with its owners, as the first arguments of its functions. */
  private void forEachField(Visit visit, BiConsumer<Location, List<long[]>> action) {
    for (Location field : spec.fields(Location.Kind.SHARED)) {
      action.accept(field, List.<long[]>of(new long[0]));
    }
    for (Sort sort : spec.sorts()) {
      List<long[]> owners =
          visit.layout().members(sort.name()).mapToObj(process -> new long[] {process}).toList();
      sort.fields().forEach(field -> action.accept(field, owners));
    }
  }

  private void checkUpdates(
      Visit visit, Location field, List<long[]> owners, Map<Term, Update> updates) {
    List<long[]> rows =
        field.isCollection()
            ? rows(visit, field, owners, updates.get(field.functions().get(0).symbol()))
            : owners;
    Visit parent = visit.parent();
    for (StateFunction function : field.functions()) {
      Update update = updates.get(function.symbol());
      if (update == null && parent == null) {
        throw new Difference("no first value was read for " + field.name() + ".", visit);
      }
      for (long[] row : rows) {
        long read =
            update == null
                ? evaluator.valueIn(requireNonNull(parent), function.symbol(), row)
                : evaluator.valueAt(update.value(), update.function().parameters(), row);
        if (read != evaluator.valueIn(visit, function.symbol(), row)) {
          throw otherValue(visit, field);
        }
      }
    }
  }

  private Difference otherValue(Visit visit, Location field) {
    return new Difference(
        (visit.steps() == 0 ? "the initializers give a first state" : name(visit) + " takes a step")
            + " that leaves "
            + field.name()
            + " otherwise than was read.",
        visit);
  }

  /** The arguments at which a set or a map has something before or after, or was read to. */
  private List<long[]> rows(
      Visit visit, Location field, List<long[]> owners, @Nullable Update update) {
    StateFunction relation = field.functions().get(0);
    Visit parent = visit.parent();
    List<long[]> before = parent == null ? List.of() : evaluator.rows(relation.symbol(), parent);
    List<long[]> after = evaluator.rows(relation.symbol(), visit);
    List<long[]> rows = new ArrayList<>(before);
    if (update != null && relation.hasFiniteDomain()) {
      rows.addAll(everyRow(relation, owners, visit.layout().processes()));
    } else if (update != null) {
      update.added().forEach(source -> addRows(source, 0, rows));
      // A proof looks for a relation's new rows among these alone.
      Set<LongBuffer> listed = rows.stream().map(LongBuffer::wrap).collect(Collectors.toSet());
      if (!after.stream().map(LongBuffer::wrap).allMatch(listed::contains)) {
        throw otherValue(visit, field);
      }
    }
    rows.addAll(after);
    return rows;
  }

  private void addRows(Update.Rows source, int depth, List<long[]> rows) {
    if (depth == source.domains().size()) {
      rows.add(source.row().stream().mapToLong(evaluator::value).toArray());
      return;
    }
    Term domain = source.domains().get(depth);
    for (long[] values : evaluator.rows(domain)) {
      for (int i = 0; i < values.length; i++) {
        evaluator.bind(domain.arg(i), values[i]);
      }
      addRows(source, depth + 1, rows);
    }
  }

  /** None if there are too many. */
  private static List<long[]> everyRow(StateFunction relation, List<long[]> owners, int processes) {
    List<long[]> rows = owners;
    while (!rows.isEmpty() && rows.get(0).length < relation.parameters().size()) {
      Term parameter = relation.parameters().get(rows.get(0).length);
      long max = parameter.sort() == Term.Sort.PROCESS ? processes - 1L : parameter.max();
      if (max - parameter.min() >= MOST_ROWS / rows.size()) {
        return List.of();
      }
      List<long[]> longer = new ArrayList<>();
      for (long[] row : rows) {
        for (long value = parameter.min(); value <= max; value++) {
          long[] next = Arrays.copyOf(row, row.length + 1);
          next[row.length] = value;
          longer.add(next);
        }
      }
      rows = longer;
    }
    return rows;
  }

  /** Where a set or a map has nothing, its functions are blank by construction. */
  private void checkTyping(Visit visit, Location field, List<long[]> owners) {
    if (field.functions().isEmpty()) {
      return;
    }
    StateFunction first = field.functions().get(0);
    for (long[] row : field.isCollection() ? evaluator.rows(first.symbol(), visit) : owners) {
      boolean fits =
          evaluator.valueAt(requireNonNull(typings.get(field)), first.parameters(), row) == 1;
      for (int i = 0; i < row.length; i++) {
        fits &= isInRange(first.parameters().get(i), row[i]);
      }
      for (StateFunction function : field.functions()) {
        fits &= isInRange(function.symbol(), evaluator.valueIn(visit, function.symbol(), row));
      }
      if (!fits) {
        throw new Difference(field.name() + " holds a value that it was read not to.", visit);
      }
    }
  }

  private static boolean isInRange(Term variable, long value) {
    return variable.min() <= value && value <= variable.max();
  }
}
