package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Aggregate;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A solver for the states in which each group and each set with numbers is small. It writes binders
 * out, so each of its models is a state, reachable or not.
 */
final class BoundedStates implements AutoCloseable {
  /** A place for one row of a domain. */
  private record Slot(Term isUsed, List<Term> row) {}

  final Solver solver;

  private final RelationalSpec spec;
  private final int members;
  private final Typings typings;
  private final Map<Object, List<Slot>> slots = new HashMap<>();
  private final Map<Term, List<Slot>> domains = new LinkedHashMap<>();
  private final Set<Term> reads = new LinkedHashSet<>();
  private final Deque<Term> constraints = new ArrayDeque<>();
  private final Rewriter expansion = new Rewriter(this::expanded);

  /** Processes are numbered as if each group had the most members. */
  BoundedStates(RelationalSpec spec, int members, int elements, Budget budget) {
    this.spec = spec;
    this.members = members;
    this.typings = new Typings(spec);
    for (Sort sort : spec.sorts()) {
      long first = (long) members * spec.sorts().indexOf(sort);
      addDomain(
          sort.contains(FirstOrder.process(first)),
          IntStream.range(0, members)
              .mapToObj(
                  i ->
                      new Slot(
                          Arithmetic.greater(sort.size(), number(i)),
                          List.of(FirstOrder.process(first + i))))
              .toList());
      constraints.add(atMost(sort.size(), number(members)));
      for (Location field : sort.fields()) {
        for (int i = 0; i < members && !field.isCollection() && !field.functions().isEmpty(); i++) {
          addTyping(field.functions().get(0).at(List.of(FirstOrder.process(first + i))));
        }
      }
    }
    for (Location field : spec.locations()) {
      if (field.isTable()) {
        addRelation(field.functions().get(0), elements);
      } else if (field.kind() != Location.Kind.LOCAL && !field.isCollection()) {
        field.functions().forEach(function -> addTyping(function.symbol()));
      }
    }
    this.solver = new Solver(budget);
  }

  private void addDomain(Term atom, List<Slot> own) {
    slots.put(Structure.domainOf(atom), own);
    domains.put(atom, own);
  }

  private void addRelation(StateFunction relation, int elements) {
    List<Slot> own = new ArrayList<>();
    for (int i = 0; i < elements; i++) {
      String name = relation.symbol().name() + i;
      Slot slot =
          new Slot(
              Term.flag(name),
              relation.parameters().stream().map(each -> each.fresh(name + each.name())).toList());
      for (Slot earlier : own) {
        constraints.add(
            implies(
                slot.isUsed(),
                and(earlier.isUsed(), not(FirstOrder.allEqual(earlier.row(), slot.row())))));
      }
      own.add(slot);
      addTyping(relation.at(slot.row()));
    }
    addDomain(relation.atParameters(), own);
  }

  private void addTyping(Term read) {
    typings.of(read).ifPresent(lemma -> constraints.add(lemma.formula(spec)));
  }

  /** A flag that is true where a canonical formula is. */
  Term flagFor(Term formula) {
    Term expanded = expansion.apply(formula);
    while (!constraints.isEmpty()) {
      solver.add(expansion.apply(constraints.remove()));
    }
    return solver.flagFor(expanded);
  }

  private @Nullable Term expanded(Term term) {
    if (term.isBinder()) {
      return writtenOut(term);
    }
    if (term.isVariable()) {
      addTyping(term);
      reads.add(term);
    }
    if (term.op() != Term.Op.APPLY && term.op() != Term.Op.MEMBER) {
      return null;
    }
    List<Term> arguments = term.args().stream().map(expansion::apply).toList();
    List<Slot> own = slots.get(Structure.domainOf(term));
    if (own != null) {
      return or(
          own.stream()
              .map(slot -> and(slot.isUsed(), FirstOrder.allEqual(slot.row(), arguments)))
              .toList());
    }
    Term read = FirstOrder.apply(term.function(), arguments);
    if (read != term) {
      return expansion.apply(read);
    }
    addTyping(read);
    reads.add(read);
    return read;
  }

  private Term writtenOut(Term binder) {
    List<Aggregate.Case> cases = new ArrayList<>();
    for (Slot slot : requireNonNull(slots.get(Structure.domainOf(binder.arg(0))))) {
      Rewriter onRow = FirstOrder.substituting(binder.arg(0).args(), slot.row());
      cases.add(
          new Aggregate.Case(
              new Update.Rows(List.of(), slot.row()),
              and(slot.isUsed(), expansion.apply(onRow.apply(binder.arg(1)))),
              binder.isBoolean() ? ONE : expansion.apply(onRow.apply(binder.arg(2)))));
    }
    return switch (binder.op()) {
      case EXISTS -> Aggregate.any(cases);
      case SUM_OF -> Aggregate.sum(cases);
      default -> Aggregate.least(cases);
    };
  }

  /** The names of values in its states. */
  ValueText text() {
    return new ValueText(spec, spec.sorts().stream().collect(toMap(Sort::name, sort -> members)));
  }

  Term processes() {
    return Arithmetic.sum(spec.sorts().stream().map(Sort::size).toList());
  }

  /** A measure of how many elements the sets have. */
  Term elements() {
    Set<Term> relations =
        spec.locations().stream()
            .filter(Location::isCollection)
            .map(Location::variable)
            .collect(toSet());
    List<Term> present = new ArrayList<>();
    reads.stream().filter(read -> relations.contains(read.function())).forEach(present::add);
    domains.forEach(
        (atom, own) ->
            own.stream()
                .filter(slot -> atom.op() == Term.Op.APPLY)
                .forEach(slot -> present.add(slot.isUsed())));
    return Arithmetic.sum(present.stream().map(Arithmetic::indicator).toList());
  }

  /** A measure of how far the numbers are from zero, in which a negative one counts for more. */
  Term magnitude() {
    return Arithmetic.sum(
        reads.stream()
            .filter(read -> read.sort() == Term.Sort.INTEGER && read.max() == Term.NO_MAX)
            .map(read -> ite(atLeast(read, ZERO), read, times(-8, read)))
            .toList());
  }

  /** The state in the solver's last model, with the values of all else that was asked about. */
  Structure state() {
    Map<Term, Long> variables = solver.values(reads.stream().filter(Term::isVariable).toList());
    Structure state =
        new Structure(
            variable ->
                variables.getOrDefault(
                    variable,
                    Math.min(
                        Math.max(Type.blank(variable).value(), variable.min()), variable.max())),
            false);
    domains.forEach(
        (atom, own) ->
            own.stream()
                .filter(slot -> solver.holds(slot.isUsed()))
                .forEach(slot -> state.put(atom, values(slot.row()), 1)));
    reads.stream()
        .filter(read -> !read.isVariable() && solver.knows(read))
        .forEach(read -> state.put(read, values(read.args()), solver.value(read)));
    return state;
  }

  private List<Long> values(List<Term> row) {
    return row.stream().map(solver::value).toList();
  }

  @Override
  public void close() {
    solver.close();
  }
}
