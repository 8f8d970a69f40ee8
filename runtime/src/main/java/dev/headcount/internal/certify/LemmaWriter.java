package dev.headcount.internal.certify;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Writes first-order formulas into a script without their quantifiers, and the {@link Lemma}s that
 * say more of those.
 */
final class LemmaWriter {
  private final RelationalSpec spec;
  private final Script script;
  private final Grounding grounding;
  private final Set<Term> state;
  private final Map<Term, List<Term>> relations = new HashMap<>();

  LemmaWriter(RelationalSpec spec, Script script) {
    this.spec = spec;
    this.script = script;
    this.grounding = new Grounding(spec);
    this.state = spec.stateSymbols();
    for (Location field : spec.locations()) {
      if (field.isTable()) {
        relations.put(field.variable(), field.functions().get(0).parameters());
      }
    }
  }

  /** The symbols of the state. */
  Set<Term> state() {
    return new HashSet<>(state);
  }

  Term ground(Term formula) {
    return grounding.apply(formula);
  }

  /**
   * Writes some lemmas, and gives their names.
   *
   * @param mentioned the state's symbols and those of all formulas that they are to be conjoined
   *     with; it grows
   */
  List<String> write(List<Lemma> lemmas, Set<Term> mentioned) {
    List<String> names = new ArrayList<>();
    for (Lemma lemma : lemmas) {
      requireFiniteDomains(lemma.subjects());
      mention(lemma.subjects(), mentioned);
      if (!lemma.witnesses().stream()
          .allMatch(witness -> witness.isVariable() && mentioned.add(witness))) {
        throw new Certificate.Refused("a lemma's witness is not a new variable");
      }
      script.comment("Lemma: " + lemma.getClass().getSimpleName());
      names.add(script.define(ground(lemma.formula(spec))));
    }
    return names;
  }

  /** Says which quantifier each constant stands for. */
  void explainConstants() {
    script.comment(
        grounding.variables().entrySet().stream()
            .map(entry -> script.quote(entry.getValue()) + " is " + script.quote(entry.getKey()))
            .collect(joining("\n")));
  }

  static void mention(List<Term> terms, Set<Term> mentioned) {
    for (Term term : Subterms.all(terms)) {
      if (term.isVariable() || term.op() == Term.Op.APPLY) {
        mentioned.add(term.function());
      }
    }
  }

  /** Whether it is a set with numbers, on variables with the ranges of its columns. */
  private boolean holdsEveryRow(Term domain) {
    List<Term> columns = relations.get(domain.function());
    return columns != null
        && columns.size() == domain.args().size()
        && IntStream.range(0, columns.size())
            .allMatch(
                i ->
                    domain.arg(i).min() <= columns.get(i).min()
                        && columns.get(i).max() <= domain.arg(i).max());
  }

  /** The axioms for sums and minima, and weakest preconditions, hold only for these. */
  void requireFiniteDomains(List<Term> terms) {
    for (Term term : Subterms.all(terms)) {
      if (term.isBinder()) {
        Term domain = term.arg(0);
        if (!(domain.op() == Term.Op.MEMBER
                || (domain.op() == Term.Op.APPLY && holdsEveryRow(domain)))
            || domain.args().stream().filter(Term::isVariable).distinct().count()
                != domain.args().size()) {
          throw new Certificate.Refused("a binder ranges over neither a group nor a set");
        }
      }
    }
  }
}
