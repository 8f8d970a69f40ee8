package dev.headcount.internal.report;

import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.replay.ActionMatcher;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.TermEvaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Follows a condition to the element, the iteration and the part of it that made a run fail. */
final class Culprit {
  private static final int MOST_ROWS = 16;
  private static final int WIDEST_TEXT = 120;

  private final TermEvaluator evaluator;
  private final ValueText names;
  private final UnaryOperator<Term> reading;
  private final List<List<String>> rows = new ArrayList<>();

  /** Whether a row says more than the parts of the property's own method do. */
  private boolean isTelling;

  private Culprit(TermEvaluator evaluator, ValueText names, UnaryOperator<Term> reading) {
    this.evaluator = evaluator;
    this.names = names;
    this.reading = reading;
  }

  /** Empty if there is nothing to add. */
  static Table of(Replay replay) {
    try {
      return (replay.end().failsAssertion() ? ofBreach(replay) : ofProperty(replay))
          .filter(culprit -> culprit.isTelling)
          .map(Culprit::table)
          .orElseGet(Table::new);
    } catch (ArithmeticException e) {
      // The run is told all the same, and its numbers show why.
      return new Table();
    }
  }

  private static Optional<Culprit> ofProperty(Replay replay) {
    return Optional.ofNullable(replay.spec().clauses().properties().get(replay.run().property()))
        .filter(clause -> replay.reachesGoal() && replay.failure().isEmpty())
        .map(
            clause -> {
              Culprit culprit =
                  new Culprit(
                      new TermEvaluator(replay.spec()).load(replay.end()),
                      replay.end().layout().text(),
                      term -> term);
              culprit.explainBody(clause.parts(), "");
              return culprit;
            });
  }

  private static Optional<Culprit> ofBreach(Replay replay) {
    RelationalSpec spec = replay.spec();
    TermEvaluator evaluator = new TermEvaluator(spec);
    return new ActionMatcher(spec, evaluator)
        .match(replay.end())
        .filter(match -> !spec.clauses().breaches().isEmpty())
        .map(
            match -> {
              Culprit culprit =
                  new Culprit(
                      evaluator, replay.end().layout().text(), match.flat().versions()::apply);
              culprit.explain(
                  spec.clauses().breaches().get(spec.breaches().indexOf(match.action())), "");
              culprit.isTelling = true;
              return culprit;
            });
  }

  private Table table() {
    Table table = new Table();
    rows.stream().limit(MOST_ROWS).forEach(row -> table.add(row.toArray(String[]::new)));
    if (rows.size() > MOST_ROWS) {
      table.add("and " + (rows.size() - MOST_ROWS) + " more");
    }
    return table;
  }

  private boolean holds(Term formula) {
    return evaluator.holds(reading.apply(formula));
  }

  private List<Clause> reached(List<Clause> clauses) {
    return clauses.stream().filter(clause -> holds(clause.reached())).toList();
  }

  private String show(Clause clause) {
    return clause.shown().stream()
        .filter(piece -> holds(piece.when()))
        .map(
            piece -> {
              long value = evaluator.value(reading.apply(piece.leaf()));
              return !piece.texts().isEmpty()
                  ? piece.texts().get((int) value)
                  : piece.leaf().sort() == Term.Sort.PROCESS
                      ? names.process(value)
                      : String.valueOf(value);
            })
        .collect(joining());
  }

  private void addValue(Clause clause, String indent) {
    String text =
        clause.text().length() <= WIDEST_TEXT
            ? clause.text()
            : clause.text().substring(0, WIDEST_TEXT - 3) + "...";
    rows.add(List.of(indent + text, show(clause)));
  }

  private void explain(Clause clause, String indent) {
    List<Clause> parts = clause.kind() == Clause.Kind.QUERY ? List.of() : reached(clause.parts());
    switch (clause.kind()) {
      case AND, OR -> {
        boolean isDecided = show(clause).equals(String.valueOf(clause.kind() == Clause.Kind.OR));
        parts
            .subList(isDecided ? Math.max(0, parts.size() - 1) : 0, parts.size())
            .forEach(part -> explain(part, indent));
      }
      case COMPOUND -> parts.forEach(part -> explain(part, indent));
      case TEST -> {
        addValue(clause, indent);
        parts.forEach(part -> addValue(part, indent + "  "));
      }
      case QUERY -> {
        if (clause.parts().stream().noneMatch(element -> explainElement(element, 0, indent))) {
          addValue(clause, indent);
        }
      }
      case ELEMENT -> explainElement(clause, 0, indent);
      case CALL -> {
        addValue(clause, indent);
        explainBody(clause.parts(), indent + "  ");
      }
      case ITERATION -> {
        addHeading("in the iteration " + clause.text() + show(clause), indent);
        explainBody(clause.parts(), indent + "  ");
      }
      case RETURN -> {
        if (!clause.text().isEmpty()) {
          addHeading("at the return in " + clause.text(), indent);
        }
        parts.forEach(part -> explain(part, clause.text().isEmpty() ? indent : indent + "  "));
      }
    }
  }

  private void addHeading(String text, String indent) {
    isTelling = true;
    rows.add(List.of(indent + text));
  }

  /**
   * The way out of a body is the last thing that it reaches. If that says nothing, the condition
   * before it does.
   */
  private void explainBody(List<Clause> body, String indent) {
    List<Clause> taken = reached(body);
    if (taken.isEmpty()) {
      return;
    }
    Clause last = taken.get(taken.size() - 1);
    if (last.kind() == Clause.Kind.RETURN
        && last.parts().isEmpty()
        && taken.size() > 1
        && taken.get(taken.size() - 2).kind() != Clause.Kind.ITERATION) {
      explain(taken.get(taken.size() - 2), indent);
    }
    explain(last, indent);
  }

  /**
   * Looks for values of an element's variables with which it decides its query, and explains the
   * first.
   */
  private boolean explainElement(Clause element, int bound, String indent) {
    if (bound == element.domains().size()) {
      if (!holds(element.reached())) {
        return false;
      }
      addHeading(
          "for " + (element.text().isEmpty() ? "" : element.text() + " = ") + show(element),
          indent);
      explainBody(element.parts(), indent + "  ");
      return true;
    }
    Term domain = element.domains().get(bound);
    for (long[] row : evaluator.rows(domain)) {
      evaluator.valueAt(TRUE, domain.args(), row);
      if (explainElement(element, bound + 1, indent)) {
        return true;
      }
    }
    return false;
  }
}
