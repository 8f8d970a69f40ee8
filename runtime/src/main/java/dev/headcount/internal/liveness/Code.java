package dev.headcount.internal.liveness;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a transition tests, writes and chooses.
 *
 * @param actors each with its group
 */
record Code(List<Term> terms, Map<Term, String> actors, List<Selection> choices) {
  static Code of(Action action) {
    Map<Term, String> actors = new LinkedHashMap<>();
    action.actors().forEach(actor -> actors.put(actor.variable(), actor.sort()));
    Action.Flat flat = action.flatten();
    List<Term> terms = new ArrayList<>(List.of(flat.guard()));
    for (Update update : flat.updates()) {
      terms.add(update.value());
      update.added().forEach(rows -> terms.add(update.function().at(rows.row())));
      cellWritten(update).ifPresent(terms::add);
    }
    return new Code(terms, actors, action.choices());
  }

  /** The cell of a relation on processes that an update sets, if it names each of them. */
  private static Optional<Term> cellWritten(Update update) {
    List<Term> parameters = update.function().parameters();
    Set<Term> identities = Subterms.ofKind(Term.Op.IDENTICAL, List.of(update.value()));
    List<Term> row =
        parameters.stream()
            .flatMap(
                parameter ->
                    identities.stream()
                        .filter(identity -> identity.args().contains(parameter))
                        .flatMap(identity -> identity.args().stream())
                        .filter(side -> !parameters.contains(side))
                        .limit(1))
            .toList();
    return update.value().isBoolean() && row.size() == parameters.size()
        ? Optional.of(update.function().at(row))
        : Optional.empty();
  }

  /** The simplest first. */
  List<Term> atoms() {
    return Subterms.all(terms).stream()
        .filter(Code::isAtom)
        .sorted(Comparator.comparingInt(Term::size))
        .toList();
  }

  static boolean isAtom(Term term) {
    return term.isBoolean()
        && !term.isLiteral()
        && !Set.of(Term.Op.AND, Term.Op.OR, Term.Op.NOT, Term.Op.MEMBER).contains(term.op());
  }
}
