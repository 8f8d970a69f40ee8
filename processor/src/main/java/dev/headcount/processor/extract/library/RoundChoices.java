package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Eliminates what the members choose in a {@code forEach}, where each chooses for itself. An action
 * is enabled if all can take their steps, and it changes either one of them or something else.
 *
 * <p>The rest of the action may read the choices through one count. The members can give that any
 * value between the number of those that must pass its test and the number of those that may.
 */
final class RoundChoices {
  private final EnablingConditions conditions;
  private final Action action;
  private final Action.Flat flat;
  private final Stage round;
  private final Set<Term> leaves;
  private final Term count = Term.variable("of members", 0, Term.NO_MAX);

  /** Makes the choices of the round's member plain variables. */
  private final Rewriter asOne;

  RoundChoices(EnablingConditions conditions, Action action, Action.Flat flat, Stage round) {
    this.conditions = conditions;
    this.action = action;
    this.flat = flat;
    this.round = round;
    this.leaves =
        round.choices().stream().flatMap(choice -> choice.leaves().stream()).collect(toSet());
    this.asOne =
        Rewriter.of(
            leaves.stream()
                .collect(
                    toMap(leaf -> FirstOrder.apply(leaf, List.of(round.member())), leaf -> leaf)));
  }

  /** When the action is enabled, unless it reads the choices in another way. */
  Optional<Term> eliminated() {
    Term whole =
        flat.versions()
            .apply(
                and(
                    action.hasActors(),
                    action.guard(),
                    and(
                        action.rounds().stream()
                            .filter(other -> other != round)
                            .map(Stage::condition)
                            .toList())));
    List<Term> terms = new ArrayList<>(List.of(whole));
    flat.updates().forEach(update -> terms.add(update.value()));
    List<Term> queries = Subterms.all(terms).stream().filter(this::asksForChoices).toList();
    List<Term> tests = queries.stream().map(this::testOf).toList();
    if (!queries.stream().allMatch(query -> isPlainCount(query, terms))
        || tests.stream().map(BoundVariables::canonical).distinct().count() > 1) {
      return Optional.empty();
    }
    Rewriter counted =
        Rewriter.of(
            queries.stream()
                .collect(
                    toMap(
                        query -> query, query -> query.isBoolean() ? atLeast(count, ONE) : count)));
    List<Update> updates =
        flat.updates().stream().map(update -> update.map(counted::apply)).toList();
    List<Update> own = updates.stream().filter(update -> readsChoices(update.value())).toList();
    if (!own.stream()
        .allMatch(update -> conditions.isPlainFieldOf(round.sort(), update.function()))) {
      return Optional.empty();
    }
    Term rest = counted.apply(whole);
    Term change = asOne.apply(or(own.stream().map(this::changesMember).toList()));
    Term others =
        or(
            updates.stream()
                .filter(update -> !own.contains(update))
                .map(update -> conditions.changes(update, action, updates))
                .toList());
    Term guard = asOne.apply(flat.versions().apply(round.guard()));
    if (Stream.concat(tests.stream(), Stream.of(rest, change, others, guard))
        .anyMatch(this::readsChoices)) {
      return Optional.empty();
    }
    return Optional.of(
        tests.isEmpty()
            ? and(
                rest,
                FirstOrder.forAll(round.domain(), chosen(guard)),
                or(others, FirstOrder.exists(round.domain(), chosen(and(guard, change)))))
            : withCount(tests.get(0), guard, change, rest, others));
  }

  private Term withCount(Term test, Term guard, Term change, Term rest, Term others) {
    Term mayPass = chosen(and(guard, test));
    Term mayFail = chosen(and(guard, not(test)));
    Term least = countOf(not(mayFail));
    Term most = countOf(mayPass);
    // The member that changes has made its choice, so the range is that of the others.
    Term apart = minus(count, indicator(test));
    Term withMember =
        and(
            atLeast(apart, minus(least, indicator(not(mayFail)))),
            atLeast(minus(most, indicator(mayPass)), apart));
    return and(
        FirstOrder.forAll(round.domain(), or(mayPass, mayFail)),
        or(
            conditions.exists(
                action, count, and(rest, others, atLeast(count, least), atLeast(most, count))),
            FirstOrder.exists(
                round.domain(),
                chosen(conditions.exists(action, count, and(rest, guard, change, withMember))))));
  }

  private static Term indicator(Term formula) {
    return ite(formula, ONE, ZERO);
  }

  private Term countOf(Term test) {
    Term other = round.member().fresh("q");
    return FirstOrder.count(
        FirstOrder.member(round.sort(), other),
        FirstOrder.substituting(Map.of(round.member(), other)).apply(test));
  }

  private Term changesMember(Update update) {
    List<Term> member = List.of(round.member());
    return not(equal(update.at(member), update.function().at(member)));
  }

  private Term chosen(Term formula) {
    return conditions.chosen(
        action,
        round.choices().stream().map(choice -> choice.withRows(asOne::apply)).toList(),
        formula,
        flat.versions());
  }

  private boolean readsChoices(Term term) {
    return Subterms.ofKind(Term.Op.APPLY, List.of(term)).stream()
        .anyMatch(read -> leaves.contains(read.function()));
  }

  private boolean asksForChoices(Term term) {
    return term.isBinder()
        && term.arg(0).op() == Term.Op.MEMBER
        && term.arg(0).name().equals(round.sort())
        && leaves.stream()
            .anyMatch(leaf -> Subterms.contains(term, FirstOrder.apply(leaf, term.arg(0).args())));
  }

  private Term testOf(Term query) {
    return asOne.apply(
        FirstOrder.substituting(Map.of(query.arg(0).arg(0), round.member())).apply(query.arg(1)));
  }

  /** Whether a query only counts, and has one value wherever it stands in some terms. */
  private boolean isPlainCount(Term query, List<Term> terms) {
    Set<Term> varying = new HashSet<>();
    Subterms.all(terms).stream()
        .filter(Term::isBinder)
        .forEach(binder -> varying.addAll(binder.arg(0).args()));
    flat.updates().forEach(update -> varying.addAll(update.function().parameters()));
    return (query.isBoolean() || (query.op() == Term.Op.SUM_OF && query.arg(2) == ONE))
        && Collections.disjoint(varying, Subterms.freeVariables(List.of(query)));
  }
}
