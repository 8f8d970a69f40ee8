package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What clauses about one model can say, by their variables. One thread only. */
final class Vocabulary {
  /** For a field of the process that another field refers to. */
  private static final int COST_OF_A_HOP = 2;

  /** Queries are many, so only a clause with so few variables has them. */
  static final int MOST_VARIABLES_WITH_QUERIES = 2;

  private static final int MOST_LEAVES = 16;

  /** The place of a variable that an atom binds. */
  private static final int INNER = -1;

  final RelationalSpec spec;
  final Kinship kinship;
  final Quorums quorums;
  private final List<Pattern> patterns;
  private final Map<Term, Sort> owners = new HashMap<>();

  /** Each pair of a reference and a field that the code reads through it. */
  private final Set<List<Term>> hops = new HashSet<>();

  private final Map<Integer, List<Binder>> binders = new HashMap<>();
  private final Map<List<Binder>, Scope> scopes = new HashMap<>();

  Vocabulary(RelationalSpec spec, Predicate<Term> isInState) {
    this.spec = spec;
    this.kinship = new Kinship(spec);
    this.quorums = new Quorums(spec, kinship, isInState);
    this.patterns = Pattern.in(kinship.code, isInState);
    spec.sorts()
        .forEach(
            sort ->
                sort.fields()
                    .forEach(
                        field ->
                            field.functions().forEach(each -> owners.put(each.symbol(), sort))));
    for (Term read : Subterms.ofKind(Term.Op.APPLY, kinship.code)) {
      hops.add(List.of(read.arg(0).function(), read.function()));
    }
  }

  /** What the variable at a place of a clause can range over. */
  List<Binder> binders(int place) {
    return binders.computeIfAbsent(
        place,
        key -> {
          List<Binder> all = Binder.all(spec);
          all.stream()
              .filter(binder -> !binder.isProcess())
              .forEach(binder -> kinship.bind(binder.domain()));
          return all;
        });
  }

  List<Binder> innerBinders() {
    return binders(INNER);
  }

  Scope scope(List<Binder> variables) {
    Scope scope = scopes.get(variables);
    if (scope == null) {
      scope =
          variables.isEmpty()
              ? build(variables, List.of(), shared())
              : build(
                  variables,
                  scope(variables.subList(0, variables.size() - 1)).operands(),
                  partsOf(variables.get(variables.size() - 1)));
      scopes.put(variables, scope);
    }
    return scope;
  }

  /** The atoms that need the last of some variables. An inner query has up to so many literals. */
  List<Atom> atoms(List<Binder> variables, int queryLiterals, Budget budget) {
    Scope scope = scope(variables);
    List<Atom> atoms = new ArrayList<>(scope.atoms());
    patterns.forEach(pattern -> atoms.addAll(pattern.in(scope, this)));
    if (variables.size() <= MOST_VARIABLES_WITH_QUERIES) {
      atoms.addAll(quorums.in(scope, this));
      atoms.addAll(queryLiterals == 0 ? List.of() : Queries.in(scope, this, queryLiterals, budget));
    }
    return atoms;
  }

  /** The group that has a function as a field. */
  Optional<Sort> ownerOf(Term function) {
    return Optional.ofNullable(owners.get(function));
  }

  /** With one more variable, which an atom binds. */
  Scope inside(Scope outer, Binder inner) {
    return scope(Stream.concat(outer.binders().stream(), Stream.of(inner)).toList());
  }

  private List<Operand> shared() {
    List<Operand> operands = new ArrayList<>(fields(spec.fields(), List.of(), TRUE, 0));
    operands.addAll(hops(operands));
    spec.sorts()
        .forEach(
            sort ->
                operands.add(
                    new Operand(sort.size(), TRUE, List.of(), Operand.SHARED, COST_OF_A_HOP)));
    return operands;
  }

  private List<Operand> partsOf(Binder binder) {
    List<Operand> fields = new ArrayList<>();
    binder.parts().forEach(part -> fields.addAll(fieldsOf(part, 0)));
    return Stream.of(binder.parts(), fields, hops(fields)).flatMap(List::stream).toList();
  }

  private List<Operand> hops(List<Operand> references) {
    return references.stream()
        .flatMap(
            reference ->
                fieldsOf(reference, COST_OF_A_HOP).stream()
                    .filter(
                        field ->
                            hops.contains(
                                List.of(reference.term().function(), field.term().function()))))
        .toList();
  }

  private List<Operand> fieldsOf(Operand process, int cost) {
    return process.sorts().stream()
        .flatMap(
            sort ->
                fields(sort.fields(), List.of(process.term()), process.isIn(sort), cost).stream())
        .toList();
  }

  private List<Operand> fields(List<Location> fields, List<Term> owner, Term isDefined, int cost) {
    return fields.stream()
        .filter(field -> !field.isCollection())
        .flatMap(
            field ->
                Operand.leaves(
                        spec,
                        field.type(),
                        field.functions().stream().map(function -> function.at(owner)).toList(),
                        isDefined,
                        owner.isEmpty() ? Operand.SHARED : owner.get(0),
                        cost)
                    .stream()
                    .limit(MOST_LEAVES))
        .toList();
  }

  private Scope build(List<Binder> variables, List<Operand> earlier, List<Operand> parts) {
    List<Operand> operands = new ArrayList<>(earlier);
    operands.addAll(parts);
    List<Operand> added = new ArrayList<>(parts);
    List<Atom> atoms = new ArrayList<>();
    Scope scope = new Scope(variables, operands, added, atoms);
    List<Operand> looked = new ArrayList<>(ghosts(scope));
    for (Location field : spec.locations()) {
      if (field.isCollection()) {
        for (Keys.Key key :
            Keys.of(spec, kinship, field, operands, each -> scope.adds(each.operands()))) {
          int cost = Atom.PLAIN + key.surcharge();
          Atom contains =
              Atom.of(field.functions().get(0).at(key.terms()), cost, cost, key.operands());
          atoms.add(contains);
          looked.addAll(values(field, key, contains.formula()));
        }
      }
    }
    added.addAll(looked);
    for (Operand operand : added) {
      atoms.addAll(Comparisons.tests(operand, kinship));
    }
    operands.addAll(looked);
    for (int i = earlier.size(); i < operands.size(); i++) {
      for (Operand other : operands.subList(0, i)) {
        atoms.addAll(Comparisons.between(operands.get(i), other, kinship));
      }
    }
    return scope;
  }

  /** What a map has under a key. */
  private List<Operand> values(Location field, Keys.Key key, Term isPresent) {
    return field.type() instanceof Type.MapOf map && key.cost() == 0
        ? Operand.leaves(
            spec,
            map.value(),
            field.functions().stream().skip(1).map(function -> function.at(key.terms())).toList(),
            isPresent,
            isPresent,
            0)
        : List.of();
  }

  /** The history operators, at the processes that are variables. */
  private List<Operand> ghosts(Scope scope) {
    List<Operand> operands = new ArrayList<>();
    for (Ghost ghost : spec.ghosts()) {
      Operand.tuples(
              ghost.sorts().stream()
                  .map(
                      sort ->
                          scope.binders().stream()
                              .filter(
                                  binder ->
                                      binder.isProcess() && binder.domain().name().equals(sort))
                              .map(binder -> binder.parts().get(0))
                              .toList())
                  .toList())
          .filter(scope::adds)
          .map(tuple -> ghost.function().at(tuple.stream().map(Operand::term).toList()))
          .forEach(
              read ->
                  operands.add(
                      new Operand(
                          read,
                          TRUE,
                          read.sort() == Term.Sort.PROCESS ? spec.sorts() : List.of(),
                          read,
                          0)));
    }
    return operands;
  }

  /** Whether the code has a quorum, or keeps a count in a field. */
  boolean hasCounts() {
    return quorums.exist()
        || spec.locations().stream()
            .flatMap(field -> field.functions().stream())
            .anyMatch(function -> isTally(function.symbol()));
  }

  /** Whether a field may hold a count. */
  boolean isTally(Term symbol) {
    return kinship.of(symbol).isTally && symbol.min() == Term.NO_MIN;
  }
}
