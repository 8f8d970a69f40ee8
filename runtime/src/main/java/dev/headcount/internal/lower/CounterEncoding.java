package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.LocalState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Restates a model on its {@link Cells}. The result has the same runs, and only enums, booleans and
 * shared numbers.
 */
public final class CounterEncoding {

  /**
   * A specification for the counters, and each of its fields as a term on the model's own state.
   *
   * @param encoding restates a term on the fields; for one thread
   */
  public record Encoded(
      Specification spec, List<Update> definitions, UnaryOperator<Term> encoding) {
    /** Whether a local state has a number that has left the range which was found for it. */
    public boolean isOutOfRange(LocalState state) {
      return spec.role(state.role()).fields().stream()
          .anyMatch(
              field ->
                  field.constants().contains(Cells.OUT_OF_RANGE)
                      && state.fields().get(field.variable()) == number(field.variable().max()));
    }
  }

  private final RelationalSpec spec;
  private final Cells cells;

  private final CellTerms terms;
  private final ChosenProcesses processes;

  private CounterEncoding(RelationalSpec spec) {
    this.spec = spec;
    this.cells = new Cells(spec);
    this.terms = new CellTerms(cells);
    this.processes = new ChosenProcesses(spec);
  }

  /** The encoding, if there is one. */
  public static Optional<Encoded> of(RelationalSpec spec) {
    try {
      CounterEncoding encoding = new CounterEncoding(spec);
      return Optional.of(
          new Encoded(
              Lowering.ofCells(encoding.encode()), encoding.cells.definitions, encoding::encode));
    } catch (Misfit e) {
      return Optional.empty();
    }
  }

  /** A value with the range of its field. Anything outside becomes the last value. */
  private static Term inRangeOf(Term field, Term value) {
    if (value.min() >= field.min() && value.max() <= field.max()) {
      return value;
    }
    Term result = number(field.max());
    for (long each = 0; each < field.max(); each++) {
      result = ite(value.is(each), number(each), result);
    }
    return result;
  }

  private Term encode(Term term) {
    return terms.encode(term);
  }

  private RelationalSpec encode() {
    if (spec.ghosts().stream().anyMatch(ghost -> !ghost.sorts().isEmpty())) {
      throw new Misfit();
    }
    List<Sort> sorts =
        spec.sorts().stream()
            .map(
                sort ->
                    new Sort(
                        sort.name(),
                        sort.size(),
                        sort.site(),
                        sort.process(),
                        sort.supertypes(),
                        requireNonNull(cells.local.get(sort.name()))))
            .toList();
    List<Condition> initials =
        new ArrayList<>(
            spec.initials().stream()
                .map(initial -> new Condition(initial.site(), encode(initial.term())))
                .toList());
    Site setUp = spec.setUp();
    if (setUp != null) {
      initials.add(
          new Condition(
              setUp,
              or(
                  spec.start().stream()
                      .flatMap(processes::variants)
                      .map(new SetUpOutcome(spec, cells, this::encode, this::cellsAfter)::of)
                      .toList())));
    }
    return new RelationalSpec(
        spec.className(),
        spec.simpleName(),
        sorts,
        cells.shared,
        setUp == null ? List.of(creation(spec.start().get(0))) : spec.start(),
        setUp,
        initials,
        spec.transitions().stream().flatMap(processes::variants).map(this::encode).toList(),
        spec.breaches().stream().flatMap(processes::variants).map(this::encode).toList(),
        spec.properties().stream()
            .map(
                property ->
                    new Property(
                        property.name(),
                        property.kind(),
                        property.site(),
                        property.isLiveness() ? FALSE : encode(property.formula()),
                        property.expectedToFail(),
                        List.of(),
                        property.breached()))
            .toList(),
        spec.ghosts().stream()
            .map(
                ghost ->
                    new Ghost(
                        ghost.function(),
                        ghost.sorts(),
                        encode(ghost.initial()),
                        encode(ghost.next())))
            .toList(),
        List.of(),
        List.of(),
        spec.counters().stream()
            .map(counter -> new Definition(counter.name(), encode(counter.term())))
            .toList(),
        Clause.Index.NONE);
  }

  /** Each field's value after some updates. */
  private List<Update> cellsAfter(List<Update> updates) {
    Substitution after = new Substitution(updates);
    return cells.definitions.stream()
        .filter(cell -> after.apply(cell.value()) != cell.value())
        .map(
            cell ->
                new Update(
                    cell.function(),
                    inRangeOf(cell.function().symbol(), encode(after.apply(cell.value()))),
                    List.of()))
        .toList();
  }

  private List<Selection> plain(List<Selection> choices) {
    return choices.stream()
        .flatMap(
            choice ->
                choice.leaves().stream()
                    .filter(leaf -> leaf.sort() != Term.Sort.PROCESS)
                    .map(
                        leaf ->
                            new Selection(
                                choice.label(),
                                false,
                                choice.type(),
                                List.of(leaf),
                                TRUE,
                                List.of())))
        .toList();
  }

  private Action encode(Action action) {
    List<Stage> rounds = new ArrayList<>();
    for (Stage round : action.rounds()) {
      List<Stage.Version> own = new ArrayList<>();
      for (Stage.Version version : round.versions()) {
        Cells.Cell field = cells.of(version.field()).orElseThrow().get(0);
        Cells.Cell cell = terms.addVersion(version.definition().function().symbol(), field);
        Term value = encode(version.definition().value());
        own.add(
            new Stage.Version(
                field.symbol(),
                new Update(
                    new StateFunction(cell.symbol(), version.definition().function().parameters()),
                    inRangeOf(
                        field.symbol(),
                        field.offset() == 0 ? value : minus(value, number(field.offset()))),
                    List.of())));
      }
      rounds.add(
          new Stage(
              round.sort(),
              round.quantifier(),
              round.member(),
              plain(round.choices()),
              encode(round.guard()),
              own));
    }
    return new Action(
        action.name(),
        action.site(),
        action.parameterTypes(),
        action.parameters(),
        plain(action.choices()),
        rounds,
        encode(action.guard()),
        cellsAfter(action.updates()));
  }

  /** The initializers, with one round for each group that gives its members all their fields. */
  private Action creation(Action start) {
    List<Update> values = cellsAfter(start.flatten().updates());
    List<Stage> rounds = new ArrayList<>();
    List<Update> updates =
        new ArrayList<>(
            values.stream().filter(value -> value.function().parameters().isEmpty()).toList());
    for (Sort sort : spec.sorts()) {
      Term member = cells.memberOf(sort.name());
      List<Stage.Version> own = new ArrayList<>();
      values.stream()
          .filter(value -> value.function().parameters().contains(member))
          .forEach(
              value -> {
                StateFunction version =
                    new StateFunction(value.function().symbol().fresh("first"), List.of(member));
                own.add(
                    new Stage.Version(
                        value.function().symbol(), new Update(version, value.value(), List.of())));
                updates.add(new Update(value.function(), version.atParameters(), List.of()));
              });
      Optional<Stage> round =
          start.rounds().stream().filter(each -> each.sort().equals(sort.name())).findFirst();
      rounds.add(
          new Stage(
              sort.name(),
              Round.Quantifier.EVERY,
              round.map(Stage::member).orElse(member),
              plain(round.map(Stage::choices).orElse(List.of())),
              encode(round.map(Stage::guard).orElse(TRUE)),
              own));
    }
    return new Action(
        start.name(),
        start.site(),
        List.of(),
        List.of(),
        plain(start.choices()),
        rounds,
        encode(start.guard()),
        updates);
  }
}
