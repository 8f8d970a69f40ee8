package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.FairRuns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model together with the tableau of some {@link FairRuns}, in a form that a solver can take. */
public abstract sealed class Product permits CounterProduct, SpecificationProduct {
  /** States that a checked proof on this product shows are never reached. */
  public record Exclusion(Term states, CheckedProof proof) {}

  private final FairRuns runs;
  private final @Nullable Product parent;
  private final List<Term> facts = new ArrayList<>();
  private final List<CheckedProof> lemmas = new ArrayList<>();
  private final List<Exclusion> exclusions = new ArrayList<>();

  Product(FairRuns runs, @Nullable Product parent) {
    this.runs = runs;
    this.parent = parent;
  }

  public final FairRuns runs() {
    return runs;
  }

  /** The product with one more pin. It is the same each time. */
  public abstract Product pinning(String sort);

  /** Whether a term speaks only of what its states have. */
  boolean isOnState(Term term) {
    return runs.isOnState(term);
  }

  /** Between them they have each step after which no bit flips, and staying in a state. */
  public abstract List<Motion> motions();

  /** Writes that some formulas, which one of its motions gave, do not hold together. */
  abstract void oblige(Script script, String claim, List<Term> formulas);

  /** Writes what else its motions rest on. */
  abstract void justify(Script script, String name);

  /** Notes a formula that a checked proof shows to hold in every state. */
  final void learn(Term fact, CheckedProof proof) {
    facts.add(fact);
    lemmas.add(proof);
  }

  /** The same for one that was sought to exclude some states. */
  final void learn(Exclusion exclusion, Term invariant) {
    learn(and(not(exclusion.states()), invariant), exclusion.proof());
    exclusions.add(exclusion);
  }

  /** Those of this product, in their order. */
  public final List<Exclusion> exclusions() {
    return Collections.unmodifiableList(exclusions);
  }

  /** What was proved of every state, here or with fewer pins. */
  public final List<Term> facts() {
    return Stream.concat(parent == null ? Stream.empty() : parent.facts().stream(), facts.stream())
        .toList();
  }

  /** The proofs of its own facts. */
  final List<CheckedProof> lemmas() {
    return Collections.unmodifiableList(lemmas);
  }
}
