package dev.headcount.internal.prove.induction;

import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives each lemma about the types of fields once. */
final class Typings {
  private final Map<Term, Location> fields = new HashMap<>();
  private final Set<Lemma> given = new HashSet<>();

  Typings(RelationalSpec spec) {
    for (Location field : spec.locations()) {
      field.functions().forEach(function -> fields.put(function.symbol(), field));
    }
  }

  /** The lemma for a term that reads a field, unless it was given before. */
  Optional<Lemma> of(Term term) {
    return Optional.ofNullable(
            term.isVariable() || term.op() == Term.Op.APPLY ? fields.get(term.function()) : null)
        .<Lemma>map(field -> new Lemma.Typing(field, term.args()))
        .filter(given::add);
  }
}
