package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.positive;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a specification suggests as keys and measures: the fields, and the atoms of its code, said
 * of each pinned process or summed over all.
 */
final class Features {
  private static final int MOST_VALUES = 16;
  private static final int MOST_ACTORS = 2;

  private final FairRuns runs;
  private final RelationalSpec spec;
  private final List<OpenTerm> finite = new ArrayList<>();
  private final Set<OpenTerm> numbers = new LinkedHashSet<>();
  private final Set<OpenTerm> atoms = new LinkedHashSet<>();
  private final List<Term> backlog;
  private final Set<List<Object>> met = new HashSet<>();
  private final List<Term> sizes = new ArrayList<>();

  /** The specification is the product's. */
  Features(FairRuns runs, RelationalSpec spec) {
    this.runs = runs;
    this.spec = spec;
    runs.spec().withFields(runs.fields(true)).locations().stream()
        .filter(field -> field.kind() != Location.Kind.PARAMETER)
        .forEach(this::add);
    spec.ghosts().stream()
        .filter(ghost -> ghost.function().symbol().isBoolean())
        .forEach(this::add);
    List<Code> transitions = runs.spec().transitions().stream().map(Code::of).toList();
    for (Code code : transitions) {
      code.terms().forEach(term -> addAtoms(term, code.actors()));
    }
    for (Fairness fairness : runs.spec().fairness()) {
      Term process = fairness.process();
      if (process == null) {
        atoms.add(new OpenTerm(fairness.enabled(), Map.of()));
      } else {
        fairness
            .sorts()
            .forEach(sort -> atoms.add(new OpenTerm(fairness.enabled(), Map.of(process, sort))));
      }
    }
    runs.observed().forEach(formula -> addAtoms(formula, Map.of()));
    this.backlog =
        closed(Backlog.of(runs, transitions, atoms)).stream()
            .map(BoundVariables::canonical)
            .distinct()
            .toList();
  }

  private void add(Location field) {
    Map<Term, String> owner = new HashMap<>();
    for (StateFunction function : field.functions()) {
      spec.ownerOf(field).ifPresent(sort -> owner.put(function.parameters().get(0), sort.name()));
      Term value = function.atParameters();
      if (field.isCollection()) {
        addCollection(field, function, owner);
        return;
      }
      if (value.sort() == Term.Sort.PROCESS) {
        if (runs.pins().stream().noneMatch(pin -> pin.process() == value)) {
          finite.add(new OpenTerm(equal(value, FirstOrder.NULL), Map.copyOf(owner)));
          runs.pins()
              .forEach(
                  pin -> finite.add(new OpenTerm(equal(value, pin.process()), Map.copyOf(owner))));
        }
      } else {
        (value.hasAtMost(MOST_VALUES) ? finite : numbers)
            .add(new OpenTerm(value, Map.copyOf(owner)));
      }
    }
  }

  private void add(Ghost ghost) {
    Map<Term, String> members = new LinkedHashMap<>();
    IntStream.range(0, ghost.sorts().size())
        .forEach(i -> members.put(ghost.function().parameters().get(i), ghost.sorts().get(i)));
    finite.add(new OpenTerm(ghost.function().atParameters(), members));
  }

  /** A set with numbers can only run out, and one of processes can fill up too. */
  private void addCollection(Location field, StateFunction relation, Map<Term, String> owner) {
    List<Term> key = relation.parameters().subList(owner.size(), relation.parameters().size());
    if (!relation.hasFiniteDomain()) {
      Term rows = Update.domainOf(relation);
      selections(rows.args()).forEach(test -> sizes.add(FirstOrder.count(rows, test)));
    } else if (field.keyType() instanceof Type.Reference reference) {
      for (Sort sort : spec.sortsOf(reference)) {
        Map<Term, String> members = new LinkedHashMap<>(owner);
        members.put(key.get(0), sort.name());
        atoms.add(new OpenTerm(relation.atParameters(), members));
      }
    }
  }

  /**
   * All rows, those with a pin in them, and of those the ones with a number that differs from one
   * of that pin's.
   */
  private List<Term> selections(List<Term> columns) {
    List<Term> tests = new ArrayList<>(List.of(TRUE));
    for (Pin pin : runs.pins()) {
      List<Term> own =
          spec.sort(pin.sort()).fields().stream()
              .filter(field -> field.type() instanceof Type.Int)
              .map(field -> field.functions().get(0).at(List.of(pin.process())))
              .toList();
      for (Term process :
          columns.stream().filter(column -> column.sort() == Term.Sort.PROCESS).toList()) {
        Term isOwn = equal(process, pin.process());
        tests.add(isOwn);
        columns.stream()
            .filter(column -> column.min() == Term.NO_MIN)
            .forEach(
                column -> own.forEach(number -> tests.add(and(isOwn, not(equal(column, number))))));
      }
    }
    return tests;
  }

  /** Those that read only the state and few members. A query over a group gives its test too. */
  private void addAtoms(Term term, Map<Term, String> scope) {

    Map<Term, String> members = new LinkedHashMap<>(OpenTerm.of(term, scope).members());
    if (Code.isAtom(term)
        && members.size() <= MOST_ACTORS
        && runs.isOnState(new OpenTerm(indicator(term), members).summed())) {
      atoms.add(new OpenTerm(term, members));
    }
    if (term.isBinder() && term.arg(0).op() == Term.Op.MEMBER) {
      members.put(term.arg(0).arg(0), term.arg(0).name());
    }
    term.args().stream()
        .filter(part -> met.add(List.of(part, Map.copyOf(members))))
        .forEach(part -> addAtoms(part, members));
  }

  private List<Term> closed(Collection<OpenTerm> opens) {
    return opens.stream()
        .flatMap(open -> open.withPins(runs.pins()).stream())
        .filter(open -> open.members().isEmpty())
        .map(OpenTerm::term)
        .filter(term -> !term.isLiteral())
        .distinct()
        .toList();
  }

  List<Term> keys(Arena.Detail detail) {
    Set<Term> keys = new LinkedHashSet<>(closed(finite));
    if (detail != Arena.Detail.CONTROL) {
      keys.addAll(closed(atoms));
    }
    if (detail == Arena.Detail.OCCUPANCY) {
      finite.forEach(
          open ->
              Measures.ofValues(open.term())
                  .forEach(value -> keys.add(positive(open.with(value).summed()))));
    }
    return List.copyOf(keys);
  }

  /**
   * First those of the pins and the shared fields, then with counts, and last with sums of numbers.
   */
  List<Term> measures(Arena.Detail detail) {
    Set<OpenTerm> opens = new LinkedHashSet<>();
    BiConsumer<OpenTerm, List<Term>> add =
        (open, terms) -> terms.forEach(term -> opens.addAll(open.with(term).withPins(runs.pins())));
    finite.forEach(open -> add.accept(open, Measures.ofValues(open.term())));
    numbers.forEach(open -> add.accept(open, Measures.ofNumber(open.term())));
    for (OpenTerm atom : atoms) {
      add.accept(atom, Measures.ofValues(atom.term()));
      if (Measures.isComparison(atom.term())) {
        Measures.ofComparison(atom.term()).stream()
            .flatMap(distance -> atom.with(distance).withPins(runs.pins()).stream())
            .filter(open -> open.members().size() < MOST_ACTORS)
            .forEach(opens::add);
      }
    }
    opens.removeIf(
        open ->
            !open.members().isEmpty()
                && (detail == Arena.Detail.CONTROL
                    || (detail == Arena.Detail.GUARDS && !open.term().isEnumerable())));
    return Stream.concat(
            opens.stream().map(OpenTerm::summed),
            detail == Arena.Detail.CONTROL ? Stream.empty() : sizes.stream())
        .filter(measure -> !measure.isLiteral())
        .map(BoundVariables::canonical)
        .distinct()
        .toList();
  }

  /** Those of the {@link Backlog} that are about the pins, or about nobody. */
  List<Term> backlog() {
    return backlog;
  }
}
