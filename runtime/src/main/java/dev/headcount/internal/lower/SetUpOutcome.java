package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Describes the states that a start with a {@code void} {@code @Initial} makes, by a formula on the
 * cells.
 */
final class SetUpOutcome {
  private static final int MOST_VALUES = 64;
  private static final int MOST_MEMBER_CASES = 256;

  private final RelationalSpec spec;
  private final Cells cells;
  private final UnaryOperator<Term> encoding;
  private final UnaryOperator<List<Update>> cellsAfter;

  SetUpOutcome(
      RelationalSpec spec,
      Cells cells,
      UnaryOperator<Term> encoding,
      UnaryOperator<List<Update>> cellsAfter) {
    this.spec = spec;
    this.cells = cells;
    this.encoding = encoding;
    this.cellsAfter = cellsAfter;
  }

  /**
   * A start reads no earlier state, so a field stands for its own last version. What reads that
   * version then does not depend on what the members chose.
   *
   * @throws Misfit if the choices cannot be eliminated
   */
  Term of(Action start) {
    Map<Term, Update> updates = new LinkedHashMap<>();
    start.updates().forEach(update -> updates.put(update.function().symbol(), update));
    List<Update> versions = new ArrayList<>();
    for (Stage round : start.rounds()) {
      Substitution earlier = new Substitution(List.copyOf(versions));
      for (Stage.Version version : round.versions()) {
        Update definition = version.definition().map(earlier::apply);
        StateFunction field = requireNonNull(updates.get(version.field())).function();
        if (start
            .updates()
            .contains(new Update(field, definition.function().at(field.parameters()), List.of()))) {
          updates.put(
              version.field(), new Update(field, definition.at(field.parameters()), List.of()));
          definition =
              new Update(
                  definition.function(), field.at(definition.function().parameters()), List.of());
        }
        versions.add(definition);
      }
    }
    Substitution read = new Substitution(versions);
    List<Update> values =
        cellsAfter.apply(updates.values().stream().map(update -> update.map(read::apply)).toList());
    // The first local states are all that are in range, so no check would see one that is not.
    if (values.stream()
        .anyMatch(value -> cells.mayLeaveRange(value.function().symbol(), value.value()))) {
      throw new Misfit();
    }
    List<Term> conjuncts =
        new ArrayList<>(
            List.of(
                encoding.apply(and(start.hasActors(), read.apply(start.guard()))),
                areSet(values, List.of())));
    spec.sorts().forEach(sort -> conjuncts.add(ofMembers(sort, start, values, read)));

    Term outcome = and(conjuncts);
    for (Term chosen :
        Stream.concat(
                start.parameters().stream().map(Action.Parameter::variable),
                leaves(start.choices()))
            .filter(leaf -> leaf.sort() != Term.Sort.PROCESS)
            .toList()) {
      Optional<Term> holder =
          values.stream()
              .filter(value -> value.value() == chosen && value.function().parameters().isEmpty())
              .map(value -> value.function().symbol())
              .findFirst();
      outcome =
          holder.isPresent()
              ? and(
                  Arithmetic.inRangeOf(chosen, holder.get()),
                  Rewriter.replace(outcome, chosen, holder.get()))
              : forSome(chosen, outcome);
    }
    for (Action.Parameter actor : start.actors()) {
      outcome = FirstOrder.exists(FirstOrder.member(actor.sort(), actor.variable()), outcome);
    }
    return outcome;
  }

  /**
   * Each member has choices that give it its cells. That is exact if nothing else reads them, and
   * lowering refuses a choice that is still read.
   */
  private Term ofMembers(Sort sort, Action start, List<Update> values, Substitution read) {
    Term owner = cells.memberOf(sort.name());
    Term member = Term.process("p", false);
    List<Stage> rounds =
        start.rounds().stream().filter(round -> round.sort().equals(sort.name())).toList();
    Term body =
        FirstOrder.substituting(Map.of(owner, member)).apply(areSet(values, List.of(owner)));
    for (Stage round : rounds) {
      body =
          and(
              body,
              FirstOrder.substituting(Map.of(round.member(), member))
                  .apply(encoding.apply(read.apply(round.guard()))));
    }
    long cases = 1;
    for (Term choice : rounds.stream().flatMap(round -> leaves(round.choices())).toList()) {
      body = forSome(FirstOrder.apply(choice, List.of(member)), body);
      cases *= choice.max() - choice.min() + 1;
      if (cases > MOST_MEMBER_CASES) {
        throw new Misfit();
      }
    }
    return FirstOrder.forAll(sort.contains(member), body);
  }

  private static Stream<Term> leaves(List<Selection> choices) {
    return choices.stream().flatMap(choice -> choice.leaves().stream());
  }

  private static Term areSet(List<Update> values, List<Term> owner) {
    return and(
        values.stream()
            .filter(value -> value.function().parameters().equals(owner))
            .map(value -> equal(value.function().atParameters(), value.value()))
            .toList());
  }

  private static Term forSome(Term chosen, Term formula) {
    if (!chosen.hasAtMost(MOST_VALUES)) {
      throw new Misfit();
    }
    return or(
        LongStream.rangeClosed(chosen.min(), chosen.max())
            .mapToObj(value -> Rewriter.replace(formula, chosen, chosen.constant(value)))
            .toList());
  }
}
