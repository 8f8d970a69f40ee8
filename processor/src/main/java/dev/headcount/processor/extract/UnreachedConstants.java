package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.SmallCases;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds enum constants that no field ever holds, by induction on the steps. It may miss some. */
final class UnreachedConstants {
  /**
   * A warning must cost little. Past these numbers of terms, whatever a step can write counts as
   * reached.
   */
  private static final int LARGEST_STEP = 200;

  private static final int MOST_WORK = 5_000;

  record Constant(Type.Enumeration type, int ordinal) {}

  private final Map<Term, Type.Enumeration> fields = new HashMap<>();
  private final Set<Constant> unreached = new LinkedHashSet<>();

  private int work;

  private UnreachedConstants(RelationalSpec spec) {
    for (Location field : spec.locations()) {
      if (field.type() instanceof Type.Enumeration type
          && spec.locations().stream().noneMatch(other -> isInside(type, other.type()))) {
        fields.put(field.variable(), type);
        IntStream.range(0, type.constants().size())
            .forEach(ordinal -> unreached.add(new Constant(type, ordinal)));
      }
    }
  }

  /**
   * Of the enums that are the type of a field which a transition or a property uses, and part of no
   * other's.
   */
  static Set<Constant> of(RelationalSpec spec) {
    UnreachedConstants search = new UnreachedConstants(spec);
    List<Action.Flat> actions =
        Stream.concat(spec.start().stream(), spec.transitions().stream())
            .map(UnreachedConstants::withRounds)
            .toList();
    for (int before = -1; before != search.unreached.size() && !search.unreached.isEmpty(); ) {
      before = search.unreached.size();
      actions.forEach(search::take);
    }
    Set<Term> used = usedBy(spec);
    search.unreached.removeIf(
        constant ->
            used.stream().noneMatch(field -> constant.type().equals(search.fields.get(field))));
    return search.unreached;
  }

  /**
   * An action with what each round writes among its updates, since a constant may live only from
   * one round to the next.
   */
  private static Action.Flat withRounds(Action action) {
    Action.Flat flat = action.flatten();
    Stream<Update> between =
        action.rounds().stream()
            .flatMap(round -> round.versions().stream())
            .map(
                version ->
                    new Update(
                        new StateFunction(
                            version.field(), version.definition().function().parameters()),
                        flat.versions().apply(version.definition().value()),
                        List.of()));
    return new Action.Flat(
        flat.guard(), Stream.concat(flat.updates().stream(), between).toList(), flat.versions());
  }

  private static Set<Term> usedBy(RelationalSpec spec) {
    List<Term> terms = new ArrayList<>(spec.properties().stream().map(Property::formula).toList());
    spec.futures().forEach(future -> terms.add(future.body()));
    for (Action transition : spec.transitions()) {
      Action.Flat flat = transition.flatten();
      terms.add(flat.guard());
      flat.updates()
          .forEach(update -> terms.addAll(List.of(update.function().symbol(), update.value())));
    }
    return Subterms.symbols(terms);
  }

  private static boolean isInside(Type part, Type whole) {
    Stream<Type> inner =
        whole instanceof Type.Union union
            ? union.variants().stream()
                .flatMap(variant -> variant.components().stream())
                .map(Type.Component::type)
            : whole instanceof Type.SetOf set
                ? Stream.of(set.element())
                : whole instanceof Type.MapOf map
                    ? Stream.of(map.key(), map.value())
                    : whole instanceof Type.ArrayOf array
                        ? Stream.of(array.item())
                        : Stream.empty();
    return inner.anyMatch(type -> type.equals(part) || isInside(part, type));
  }

  private void take(Action.Flat action) {
    for (Update update : action.updates()) {
      Type.Enumeration type = fields.get(update.function().symbol());
      List<Constant> open =
          unreached.stream()
              .filter(
                  constant ->
                      constant.type().equals(type)
                          && update.value().is(constant.ordinal()) != FALSE)
              .toList();
      if (!open.isEmpty()) {
        int size = Subterms.all(List.of(action.guard(), update.value())).size();
        work += size > LARGEST_STEP ? 0 : size * open.size();
        if (size > LARGEST_STEP || work > MOST_WORK) {
          open.forEach(unreached::remove);
          continue;
        }
        Term premises = and(action.guard(), holdsNone(List.of(action.guard(), update.value())));
        open.stream()
            .filter(constant -> SmallCases.mayHold(update.value().is(constant.ordinal()), premises))
            .forEach(unreached::remove);
      }
    }
  }

  /** That no field which some terms read has a constant that is still unreached. */
  private Term holdsNone(List<Term> terms) {
    return and(
        Subterms.all(terms).stream()
            .filter(term -> term.isVariable() || term.op() == Term.Op.APPLY)
            .flatMap(
                read ->
                    unreached.stream()
                        .filter(constant -> constant.type().equals(fields.get(read.function())))
                        .map(constant -> not(read.is(constant.ordinal()))))
            .toList());
  }
}
