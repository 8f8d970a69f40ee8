package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes formulas and numbers so that each read comes after the test that makes it safe. */
final class Formulas {
  private Formulas() {}

  static Code write(Term given, Scope scope) {
    Term term = simplified(given, scope);
    if (term.isLiteral() && term.isBoolean()) {
      return Code.primary(String.valueOf(term == TRUE));
    }
    if (term.op() == Term.Op.AND || term.op() == Term.Op.OR) {
      return junction(term, scope);
    }
    Optional<Term> choice = choiceOfProcess(term);
    if (choice.isPresent()) {
      Term ite = choice.get();
      return conditional(
          ite.arg(0),
          Rewriter.replace(term, ite, ite.arg(1)),
          Rewriter.replace(term, ite, ite.arg(2)),
          scope);
    }
    Operands operands = new Operands(scope);
    Code code = term.isBoolean() ? new Atoms(scope, operands).write(term) : operands.number(term);
    return operands
        .missing()
        .map(guard -> conditional(guard.condition(), term, guard.without(term), scope))
        .orElse(code);
  }

  /** Java has no type for a choice between processes of two classes. */
  private static Optional<Term> choiceOfProcess(Term term) {
    return term.op() == Term.Op.ITE && term.sort() == Term.Sort.PROCESS
        ? Optional.of(term)
        : term.args().stream()
            .filter(arg -> !term.isBinder())
            .flatMap(arg -> choiceOfProcess(arg).stream())
            .findFirst();
  }

  /** With what the types and the tests so far decide. It does not look inside binders. */
  static Term simplified(Term term, Scope scope) {
    Term result = new Rewriter(part -> simplifiedPart(part, scope)).apply(term);
    return result == term ? term : simplified(result, scope);
  }

  private static @Nullable Term simplifiedPart(Term term, Scope scope) {
    Names names = scope.names();
    if (term.isBoolean() && scope.entails(term)) {
      return TRUE;
    }
    if (term.isBoolean() && scope.entails(not(term))) {
      return FALSE;
    }
    if (term.isBinder()) {
      return names
          .field(term.arg(0))
          .map(Names.Owned::sort)
          .filter(sort -> Queries.ownerIn(term).isEmpty())
          .map(sort -> Queries.byOwner(term, sort))
          .orElse(term);
    }
    if (names.field(term).map(Names.Owned::sort).isPresent() && term.arg(0) == FirstOrder.NULL) {
      return Type.blank(term);
    }
    if (choiceOfProcess(term).isPresent()) {
      return null;
    }
    Operands operands = new Operands(scope);
    if (operands.isMembership(term)) {
      // An element that has a name keeps all its leaves, blank or not.
      return operands.key(term).isPresent() && operands.missing().isEmpty() ? term : null;
    }
    if (Names.isLeaf(term)) {
      return isBlank(term, scope) ? Type.blank(term) : null;
    }
    boolean asksForNull = term.op() == Term.Op.IDENTICAL && term.args().contains(FirstOrder.NULL);
    Place process =
        asksForNull || term.op() == Term.Op.MEMBER
            ? operands.find(term.arg(term.arg(0) == FirstOrder.NULL ? 1 : 0)).orElse(null)
            : null;
    if (process == null) {
      return null;
    }
    Term isThere = and(process.guards().stream().map(Guard::condition).toList());
    if (asksForNull) {
      return ((Type.Reference) process.type()).isNullable() ? null : not(isThere);
    }
    Term isMember = operands.membership(names.spec.sort(term.name()), process);
    return isMember == term ? null : and(isThere, isMember);
  }

  private static boolean isBlank(Term leaf, Scope scope) {
    return new Operands(scope)
        .find(leaf).stream()
            .flatMap(place -> place.guards().stream())
            .anyMatch(guard -> scope.entails(not(guard.condition())));
  }

  /** One term where a condition holds, and another where it does not. */
  static Code conditional(Term test, Term then, Term otherwise, Scope scope) {
    Term condition = simplified(test, scope);
    if (condition.isLiteral()) {
      return write(
          condition == TRUE ? then : otherwise,
          scope.assuming(condition == TRUE ? test : not(test)));
    }
    Term yes = simplified(then, scope.assuming(condition));
    Term no = simplified(otherwise, scope.assuming(not(condition)));
    if (yes.isBoolean() && yes.isLiteral() && no.isLiteral()) {
      return write(ite(condition, yes, no), scope);
    }
    if (yes.isBoolean() && yes.isLiteral()) {
      return conditional(not(condition), no, yes, scope);
    }
    Optional<String> variable =
        new Atoms(scope, new Operands(scope))
            .testedClass(condition)
            .filter(type -> lacking(condition, scope).isEmpty())
            .map(scope::freeNameFor);
    boolean isOr = no == TRUE;
    Code head = write(isOr ? not(condition) : condition, scope);
    Scope beyond = scope.after(head);
    Code body =
        write(
            yes,
            variable
                .map(name -> beyond.matching(condition, name))
                .orElseGet(() -> beyond.assuming(condition)));
    if (variable.isPresent()
        && Pattern.compile("(?<![\\w.$])" + variable.get() + "\\.").matcher(body.text()).find()) {
      Operands operands = new Operands(scope);
      head =
          Code.comparison(
                  operands.place(Logic.atomOf(condition).arg(0)).text(),
                  "instanceof",
                  new Atoms(scope, operands).testedClass(condition).orElseThrow()
                      + " "
                      + variable.get())
              .signed(!isOr);
    }
    return no.isBoolean() && no.isLiteral()
        ? Code.junction(!isOr, List.of(head, body))
        : Code.conditional(head, body, write(no, beyond.assuming(not(condition))));
  }

  /** The first guard that a literal lacks. */
  private static Optional<Guard> lacking(Term formula, Scope scope) {
    Term.Op op = Logic.atomOf(formula).op();
    if (op == Term.Op.AND
        || op == Term.Op.OR
        || op == Term.Op.EXISTS
        || choiceOfProcess(formula).isPresent()) {
      return Optional.empty();
    }
    Operands operands = new Operands(scope);
    new Atoms(scope, operands).write(formula);
    return operands.missing();
  }

  /** Whether a literal is of a kind that can be a guard. */
  private static boolean isTest(Term literal, Scope scope) {
    Term atom = Logic.atomOf(literal);
    return choiceOfProcess(atom).isEmpty()
        && (atom.op() == Term.Op.MEMBER
            || (atom.op() == Term.Op.IDENTICAL && atom.args().contains(FirstOrder.NULL))
            || (atom.isBoolean()
                && new Operands(scope).isMembership(atom)
                && scope.names().field(atom).orElseThrow().field().type() instanceof Type.MapOf)
            || new Atoms(scope, new Operands(scope))
                .finitePlace(atom)
                .filter(place -> place.type() instanceof Type.Union)
                .isPresent());
  }

  private static Code junction(Term term, Scope scope) {
    boolean isAnd = term.op() == Term.Op.AND;
    Term decided = bool(!isAnd);
    for (Term operand : term.args()) {
      if (isTest(operand, scope) && lacking(operand, scope).isEmpty()) {
        return conditional(isAnd ? operand : not(operand), term, decided, scope);
      }
    }
    for (Term operand : term.args()) {
      Guard guard = lacking(operand, scope).orElse(null);
      if (guard != null
          && simplified(guard.without(operand), scope.assuming(not(guard.condition())))
              == decided) {
        return conditional(guard.condition(), term, decided, scope);
      }
    }
    List<Code> operands = new ArrayList<>();
    Scope beyond = scope;
    for (List<Term> group : grouped(term, scope)) {
      Atoms atoms = new Atoms(beyond, new Operands(beyond));
      Code code =
          group.size() == 1
              ? write(group.get(0), beyond)
              : atoms.among(
                  atoms.finitePlace(group.get(0)).orElseThrow(), isAnd ? and(group) : or(group));
      operands.add(code);
      beyond = beyond.after(code);
    }
    return Code.junction(isAnd, operands);
  }

  /**
   * The operands, with those on one enum together, and without those that a {@code once} includes.
   */
  private static Collection<List<Term>> grouped(Term junction, Scope scope) {
    List<Term> operands = new ArrayList<>(junction.args());
    boolean isOr = junction.op() == Term.Op.OR;
    for (Term operand : junction.args()) {
      History.onceOf(isOr ? operand : not(operand), scope.names())
          .ifPresent(
              now ->
                  Logic.conjuncts(not(now))
                      .forEach(part -> operands.remove(isOr ? not(part) : part)));
    }
    Map<Term, List<Term>> groups = new LinkedHashMap<>();
    for (Term operand : operands) {
      Term key =
          choiceOfProcess(operand).isPresent()
              ? operand
              : new Atoms(scope, new Operands(scope))
                  .finitePlace(operand)
                  .filter(place -> lacking(operand, scope).isEmpty())
                  .map(place -> place.leaves().get(0))
                  .orElse(operand);
      groups.computeIfAbsent(key, first -> new ArrayList<>()).add(operand);
    }
    return groups.values();
  }
}
