package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Facts that authors tend to leave unsaid. Most are false, and Houdini drops those. */
final class Guesses {
  /** For each shape of fact and each group. */
  private static final int MOST = 1500;

  private final RelationalSpec spec;
  private final Map<Term, Fact> facts = new LinkedHashMap<>();

  private Guesses(RelationalSpec spec) {
    this.spec = spec;
  }

  /** The simplest come first. */
  static List<Fact> of(RelationalSpec spec, List<Move> moves) {
    Guesses guesses = new Guesses(spec);
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.REACHABLE) {
        parts(property.formula())
            .forEach(part -> guesses.add(part, () -> "a part of " + property.name() + "()"));
      }
    }
    guesses.addClauses(new Vocabulary(spec, moves, null), null);
    for (Sort sort : spec.sorts()) {
      guesses.add(Arithmetic.positive(sort.size()), () -> sort.name() + ".size() > 0");
      Vocabulary words = new Vocabulary(spec, moves, sort);
      guesses.addClauses(words, sort);
      guesses.addPairs(words, sort);
    }
    guesses.addSinglePlaces();
    return List.copyOf(guesses.facts.values());
  }

  private void add(Term formula, Supplier<String> text) {
    if (!formula.isLiteral()) {
      facts.computeIfAbsent(formula, key -> new Fact(text.get(), formula));
    }
  }

  /** Its conjuncts, also those inside universal quantifiers. */
  private static List<Term> parts(Term formula) {
    if (formula.op() == Term.Op.AND) {
      return formula.args().stream().flatMap(part -> parts(part).stream()).toList();
    }
    Term some = not(formula);
    return some.op() == Term.Op.EXISTS
        ? parts(not(some.arg(1))).stream()
            .map(part -> FirstOrder.forAll(some.arg(0), part))
            .toList()
        : List.of(formula);
  }

  private void addClauses(Vocabulary words, @Nullable Sort sort) {
    List<Term> conditions = List.copyOf(words.conditions);
    List<Term> comparisons = Stream.of(words.orderings, words.tests).flatMap(Set::stream).toList();
    Stream<Stream<List<Term>>> shapes =
        Stream.of(
            Stream.concat(conditions.stream(), comparisons.stream()).map(List::of),
            conditions.stream()
                .flatMap(condition -> comparisons.stream().map(then -> List.of(condition, then))),
            IntStream.range(0, conditions.size())
                .boxed()
                .flatMap(
                    i ->
                        conditions.stream()
                            .skip(i + 1L)
                            .map(then -> List.of(conditions.get(i), not(then)))),
            conditions.stream()
                .flatMap(
                    condition ->
                        words.tests.stream()
                            .flatMap(
                                test ->
                                    words.equalities.stream()
                                        .map(then -> List.of(condition, test, then)))));
    shapes.forEach(
        shape ->
            shape
                .filter(clause -> sort == null || clause.stream().anyMatch(words::isAboutMember))
                .limit(MOST)
                .forEach(clause -> addClause(clause, words, sort)));
  }

  /** The last literal follows from the others. */
  private void addClause(List<Term> clause, Vocabulary words, @Nullable Sort sort) {
    Term premise = and(clause.subList(0, clause.size() - 1));
    Term conclusion = clause.get(clause.size() - 1);
    Term body = implies(premise, conclusion);
    add(
        sort == null ? body : FirstOrder.forAll(sort.contains(words.process), body),
        () ->
            (sort == null ? "" : "for all p in " + sort.name() + ": ")
                + sentence(premise, conclusion, words));
  }

  private static String sentence(Term premise, Term conclusion, Vocabulary words) {
    return (premise == TRUE ? "" : "if " + words.print(premise) + ", then ")
        + words.print(conclusion);
  }

  /** Two members that meet some conditions do not exist, or have different or ordered numbers. */
  private void addPairs(Vocabulary words, Sort sort) {
    Term other = Term.process("q", false);
    Rewriter onOther = FirstOrder.substituting(List.of(words.process), List.of(other));
    List<Term> conditions =
        Stream.concat(Stream.of(TRUE), words.conditions.stream().filter(words::isAboutMember))
            .toList();
    List<Term> numbers = words.numbers.stream().filter(words::isAboutMember).toList();
    List<List<Term>> clauses = new ArrayList<>();
    for (int i = 0; i < conditions.size() && clauses.size() < MOST; i++) {
      Term own = conditions.get(i);
      for (Term number : numbers) {
        clauses.add(
            List.of(and(own, onOther.apply(own)), not(equal(number, onOther.apply(number)))));
      }
      conditions
          .subList(0, i + 1)
          .forEach(second -> clauses.add(List.of(own, not(onOther.apply(second)))));
    }
    for (Term rank : words.ranks) {
      Term isLower = Arithmetic.greater(onOther.apply(rank), rank);
      conditions.stream()
          .flatMap(
              own ->
                  conditions.stream()
                      .map(second -> List.of(and(own, isLower), not(onOther.apply(second)))))
          .limit(MOST)
          .forEach(clauses::add);
    }
    for (List<Term> clause : clauses) {
      Term body = or(equal(words.process, other), implies(clause.get(0), clause.get(1)));
      add(
          FirstOrder.forAll(
              sort.contains(words.process), FirstOrder.forAll(sort.contains(other), body)),
          () ->
              "for all p != q in "
                  + sort.name()
                  + ": "
                  + sentence(clause.get(0), clause.get(1), words));
    }
  }

  /** A set of processes, or of records of them, and the position of one in its rows. */
  private record Place(Location set, List<Sort> sorts, int position, String name) {
    Sort sort() {
      return sorts.get(position);
    }

    List<Term> row(Term process) {
      return IntStream.range(0, sorts.size())
          .mapToObj(i -> i == position ? process : Term.process("other", false))
          .toList();
    }

    Term holds(List<Term> row) {
      return set.functions().get(0).at(row);
    }

    Term forAllOthers(List<Term> row, Term body) {
      Term all = body;
      for (int i = 0; i < row.size(); i++) {
        all = i == position ? all : FirstOrder.forAll(sorts.get(i).contains(row.get(i)), all);
      }
      return all;
    }
  }

  /** What is handed on is in one place at a time. */
  private void addSinglePlaces() {
    List<Place> places = new ArrayList<>();
    spec.fields().forEach(field -> addPlaces(field, List.of(), places));
    spec.sorts()
        .forEach(sort -> sort.fields().forEach(field -> addPlaces(field, List.of(sort), places)));
    Term process = Term.process("p", false);
    for (int i = 0; i < places.size(); i++) {
      Place one = places.get(i);
      for (Place other : places.subList(0, i + 1)) {
        if (one.sort().equals(other.sort())) {
          List<Term> first = one.row(process);
          List<Term> second = other.row(process);
          boolean isSame = one.equals(other);
          Term body =
              implies(
                  and(one.holds(first), other.holds(second)),
                  isSame ? FirstOrder.allEqual(first, second) : FALSE);
          add(
              FirstOrder.forAll(
                  one.sort().contains(process),
                  one.forAllOthers(first, other.forAllOthers(second, body))),
              () ->
                  "none of "
                      + one.sort().name()
                      + (isSame
                          ? " is twice " + one.name()
                          : " is both " + one.name() + " and " + other.name()));
        }
      }
    }
  }

  private void addPlaces(Location field, List<Sort> owner, List<Place> into) {
    if (!(field.type() instanceof Type.SetOf set)) {
      return;
    }
    List<Type.Component> components =
        set.element() instanceof Type.Union union && !union.hasTag()
            ? union.variants().get(0).components()
            : List.of(new Type.Component("", set.element()));
    List<Sort> sorts = new ArrayList<>(owner);
    for (Type.Component component : components) {
      if (!(component.type() instanceof Type.Reference reference)
          || spec.sortsOf(reference).size() != 1) {
        return;
      }
      sorts.add(spec.sortsOf(reference).get(0));
    }
    for (int i = 0; i < components.size(); i++) {
      String name = components.get(i).name();
      into.add(
          new Place(
              field,
              sorts,
              owner.size() + i,
              (name.isEmpty() ? "in " : "the " + name + " of an element of ") + field.name()));
    }
  }
}
