package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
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

/** The obligations of a quantified invariant, each with its lemmas and without quantifiers. */
final class RelationalInduction {
  private final RelationalSpec spec;
  private final QuantifiedInvariant proof;
  private final Script script = new Script();
  private final Grounding grounding;
  private final Set<Term> state = new HashSet<>();
  private final Map<Term, List<Term>> relations = new HashMap<>();
  private final Set<Term> alwaysMentioned = new HashSet<>();
  private final List<Term> facts;

  RelationalInduction(RelationalSpec spec, QuantifiedInvariant proof) {
    this.spec = spec;
    this.proof = proof;
    this.grounding = new Grounding(spec);
    spec.sorts().forEach(sort -> state.add(sort.size()));
    spec.ghosts().forEach(ghost -> state.add(ghost.function().symbol()));
    for (Location field : spec.locations()) {
      field.functions().forEach(function -> state.add(function.symbol()));
      if (field.isCollection() && !field.functions().get(0).hasFiniteDomain()) {
        relations.put(field.variable(), field.functions().get(0).parameters());
      }
    }
    facts = proof.facts().stream().map(fact -> BoundVariables.canonical(fact.formula())).toList();
    if (!state.containsAll(Subterms.symbols(facts))) {
      throw new Certificate.Refused("the invariant mentions what is not in the state");
    }
    requireFiniteDomains(facts);
    alwaysMentioned.addAll(state);
    mention(facts, alwaysMentioned);
  }

  Script state(List<String> properties) {
    script.comment(
        "Headcount certificate for "
            + spec.className()
            + ": "
            + String.join(", ", properties)
            + ".\n"
            + "The proof stands if a solver answers unsat: no obligation below can fail.\n"
            + "A process is an integer, and null is -1. Each quantifier, count, sum and minimum"
            + " is\n"
            + "a constant, explained at the end, of which only the lemmas say more.");
    List<String> invariant = new ArrayList<>();
    for (int i = 0; i < facts.size(); i++) {
      script.comment("Fact " + (i + 1) + " of the invariant: " + proof.facts().get(i).text());
      invariant.add(script.define("fact" + (i + 1), grounding.apply(facts.get(i))));
    }
    script.comment("All the facts.");
    String before = script.assumption("invariant", invariant);
    List<Move> moves = Move.withSharedActors(spec);
    for (int number = 0; number < moves.size(); number++) {
      Move move = moves.get(number);
      String name = "Move " + (number + 1) + ", " + name(move) + ",";
      List<String> premises =
          new ArrayList<>(move.kind() == Move.Kind.START ? List.of() : List.of(before));
      script.comment(name + " is possible.");
      premises.add(script.define("guard" + (number + 1), grounding.apply(move.guard())));
      for (int i = 0; move.changesState() && i < facts.size(); i++) {
        Obligation obligation = new Obligation(number, proof.facts().get(i).formula());
        Term after = move.after(obligation.formula());
        if (after != TRUE && (move.kind() == Move.Kind.START || after != facts.get(i))) {
          oblige(name + " leads to fact " + (i + 1), move, obligation, not(after), premises);
        }
      }
      for (String property : properties) {
        Term demand = move.demand(spec.property(property));
        if (demand != TRUE || move.kind() == Move.Kind.STAY) {
          oblige(
              name + " misses the goal of " + property,
              move,
              new Obligation(number, demand),
              not(move.after(demand)),
              premises);
        }
      }
    }
    script.comment(
        grounding.variables().entrySet().stream()
            .map(entry -> script.quote(entry.getValue()) + " is " + script.quote(entry.getKey()))
            .collect(joining("\n")));
    return script;
  }

  private static String name(Move move) {
    return switch (move.kind()) {
      case START -> "the start";
      case TRANSITION -> move.action().name();
      case STAY -> "staying in a state";
      case BREACH -> "a failure in " + move.action().name();
    };
  }

  private void oblige(
      String claim, Move move, Obligation obligation, Term failure, List<String> premises) {
    List<String> formulas = new ArrayList<>(premises);
    script.comment("The contrary of: " + claim + ".");
    formulas.add(script.define(grounding.apply(failure)));
    Set<Term> mentioned = new HashSet<>(alwaysMentioned);
    mention(List.of(move.guard(), failure), mentioned);
    for (Lemma lemma : proof.lemmas().getOrDefault(obligation, List.of())) {
      requireFiniteDomains(lemma.subjects());
      mention(lemma.subjects(), mentioned);
      if (!lemma.witnesses().stream()
          .allMatch(witness -> witness.isVariable() && mentioned.add(witness))) {
        throw new Certificate.Refused("a lemma's witness is not a new variable");
      }
      script.comment("Lemma: " + lemma.getClass().getSimpleName());
      formulas.add(script.define(grounding.apply(lemma.formula(spec))));
    }
    script.oblige(claim, formulas.toArray(String[]::new));
  }

  private static void mention(List<Term> terms, Set<Term> mentioned) {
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
  private void requireFiniteDomains(List<Term> terms) {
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
