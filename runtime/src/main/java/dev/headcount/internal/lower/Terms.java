package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the terms of one action, or of a state. An actor's fields become variables, and a
 * quantifier becomes its instances for the actors and a count of the others.
 */
final class Terms {
  private static final int MOST_SUMMANDS = 16;

  /** A process that is no actor: its level, its group, and how many rounds that has taken. */
  record Bound(int level, String sort, int rounds) {}

  private final Set<Term> scalars;
  private final Map<Term, Term> fields = new HashMap<>();
  private final Map<Term, Actor> actors = new LinkedHashMap<>();
  private final Map<Term, Update> versions = new HashMap<>();

  /**
   * For each group, and after each number of its rounds, the function that stands for each field.
   */
  private final Map<String, List<Set<Term>>> current = new HashMap<>();

  private final Map<Term, Term> given = new HashMap<>();
  private final Map<Map<Term, Bound>, Rewriter> rewriters = new HashMap<>();

  /**
   * @param scalars the variables that stay as they are
   * @param roles the groups, with the fields that are kept
   */
  Terms(Set<Term> scalars, List<Role> roles) {
    this.scalars = new HashSet<>(scalars);

    for (Role role : roles) {
      role.fields().forEach(field -> fields.put(field.variable(), field.variable()));
      current.put(
          role.name(),
          new ArrayList<>(List.of(role.fields().stream().map(Field::variable).collect(toSet()))));
    }
  }

  void addScalar(Term variable) {
    scalars.add(variable);
  }

  void addActor(Term variable, Actor actor) {
    actors.put(variable, actor);
    actor
        .before()
        .forEach((field, value) -> given.put(FirstOrder.apply(field, List.of(variable)), value));
  }

  /** Says what a term lowers to, such as the choice of one member. */
  void define(Term term, Term lowered) {
    given.put(term, lowered);
  }

  int roundsOf(String sort) {
    return requireNonNull(current.get(sort)).size() - 1;
  }

  void addRound(Stage round) {
    List<Set<Term>> all = requireNonNull(current.get(round.sort()));
    Set<Term> next = new HashSet<>(all.get(all.size() - 1));
    for (Stage.Version version : round.versions()) {
      Term symbol = version.definition().function().symbol();
      if (next.removeIf(function -> fields.get(function) == version.field())) {
        next.add(symbol);
        fields.put(symbol, version.field());
        versions.put(symbol, version.definition());
      }
    }
    all.add(next);
  }

  /**
   * @throws Misfit if there is no exact form
   */
  Term exact(Term term, Map<Term, Bound> scope) {
    return rewriters
        .computeIfAbsent(scope, key -> new Rewriter(part -> leaf(part, key)))
        .apply(term);
  }

  /** A rewriter that asks for a stand-in for each part that has no exact form. */
  Rewriter with(UnaryOperator<Term> standIn, Map<Term, Bound> scope) {
    return new Rewriter(
        part -> {
          try {
            return leaf(part, scope);
          } catch (Misfit e) {
            return standIn.apply(part);
          }
        });
  }

  private @Nullable Term leaf(Term term, Map<Term, Bound> scope) {
    Term known = given.get(term);
    if (known != null) {
      return known;
    }
    return switch (term.op()) {
      case VARIABLE -> Optional.of(term).filter(scalars::contains).orElseThrow(Misfit::new);
      case APPLY -> read(term, scope);
      case MEMBER -> bool(sortOf(term.arg(0), scope).equals(term.name()));
      case IDENTICAL -> same(term.arg(0), term.arg(1), scope);
      case EXISTS -> count(term.arg(0), term.arg(1), scope, true);
      case SUM_OF -> sum(term, scope);
      case LEAST_OF -> throw new Misfit();
      default -> null;
    };
  }

  private String sortOf(Term process, Map<Term, Bound> scope) {
    Actor actor = actors.get(process);
    return process == FirstOrder.NULL
        ? ""
        : actor != null ? actor.role() : boundOf(process, scope).sort();
  }

  private static Bound boundOf(Term process, Map<Term, Bound> scope) {
    return Optional.ofNullable(scope.get(process)).orElseThrow(Misfit::new);
  }

  private Term same(Term left, Term right, Map<Term, Bound> scope) {
    if (!sortOf(left, scope).equals(sortOf(right, scope))
        || actors.containsKey(left)
        || actors.containsKey(right)) {
      return FALSE;
    }
    return Processes.same(boundOf(left, scope).level(), boundOf(right, scope).level());
  }

  private Term read(Term application, Map<Term, Bound> scope) {
    Term field = fields.get(application.function());
    if (field == null) {
      throw new Misfit();
    }
    if (actors.containsKey(application.arg(0))) {
      return exact(
          Optional.ofNullable(versions.get(application.function()))
              .orElseThrow(Misfit::new)
              .at(application.args()),
          Map.of());
    }
    Bound process = boundOf(application.arg(0), scope);
    if (!requireNonNull(current.get(process.sort()))
        .get(process.rounds())
        .contains(application.function())) {
      throw new Misfit();
    }
    return Processes.field(field, process.level());
  }

  private Term sum(Term sum, Map<Term, Bound> scope) {
    Term value = sum.arg(2);
    if (!value.hasAtMost(MOST_SUMMANDS)) {
      throw new Misfit();
    }
    return Arithmetic.sum(
        LongStream.rangeClosed(value.min(), value.max())
            .filter(each -> each != 0)
            .mapToObj(
                each ->
                    times(each, count(sum.arg(0), and(sum.arg(1), value.is(each)), scope, false)))
            .toList());
  }

  /** How many members pass a test, or whether any does. */
  private Term count(Term domain, Term test, Map<Term, Bound> outer, boolean isAny) {
    if (domain.op() != Term.Op.MEMBER) {
      throw new Misfit();
    }
    Term member = domain.arg(0);
    Map<Term, Bound> scope = new HashMap<>(outer);
    scope.remove(member);
    scope.keySet().retainAll(Subterms.variables(test));
    List<Term> own =
        actors.keySet().stream()
            .filter(actor -> sortOf(actor, scope).equals(domain.name()))
            .map(
                actor ->
                    exact(
                        FirstOrder.substituting(Map.of(member, actor)).apply(test),
                        Map.copyOf(scope)))
            .toList();
    Term others = countOthers(domain, test, scope);
    return isAny
        ? or(or(own), Arithmetic.positive(others))
        : plus(others, Arithmetic.sum(own.stream().map(Arithmetic::indicator).toList()));
  }

  /**
   * The count is of the group after the fewest rounds that give the fields that it reads. Nested
   * counts agree on that.
   */
  private Term countOthers(Term domain, Term test, Map<Term, Bound> scope) {
    String sort = domain.name();
    int level = scope.values().stream().mapToInt(Bound::level).max().orElse(-1) + 1;
    OptionalInt fixed =
        scope.values().stream()
            .filter(bound -> bound.sort().equals(sort))
            .mapToInt(Bound::rounds)
            .findFirst();
    for (int rounds = fixed.orElse(0); ; rounds++) {
      Map<Term, Bound> inner = new HashMap<>(scope);
      inner.put(domain.arg(0), new Bound(level, sort, rounds));
      try {
        return Processes.count(sort, rounds, level, exact(test, inner));
      } catch (Misfit e) {
        if (rounds == fixed.orElse(roundsOf(sort))) {
          throw e;
        }
      }
    }
  }
}
