package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The obligations of a quantified invariant, each with its lemmas and without quantifiers. */
final class RelationalInduction {
  private final RelationalSpec spec;
  private final QuantifiedInvariant proof;
  private final Script script = new Script();
  private final LemmaWriter writer;
  private final Set<Term> alwaysMentioned;
  private final List<Term> facts;

  RelationalInduction(RelationalSpec spec, QuantifiedInvariant proof) {
    this.spec = spec;
    this.proof = proof;
    this.writer = new LemmaWriter(spec, script);
    this.alwaysMentioned = writer.state();
    facts = proof.facts().stream().map(fact -> BoundVariables.canonical(fact.formula())).toList();
    if (!alwaysMentioned.containsAll(Subterms.symbols(facts))) {
      throw new Certificate.Refused("the invariant mentions what is not in the state");
    }
    writer.requireFiniteDomains(facts);
    LemmaWriter.mention(facts, alwaysMentioned);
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
      invariant.add(script.define("fact" + (i + 1), writer.ground(facts.get(i))));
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
      premises.add(script.define("guard" + (number + 1), writer.ground(move.guard())));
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
    writer.explainConstants();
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
    formulas.add(script.define(writer.ground(failure)));
    Set<Term> mentioned = new HashSet<>(alwaysMentioned);
    LemmaWriter.mention(List.of(move.guard(), failure), mentioned);
    formulas.addAll(writer.write(proof.lemmas().getOrDefault(obligation, List.of()), mentioned));
    script.oblige(claim, formulas.toArray(String[]::new));
  }
}
