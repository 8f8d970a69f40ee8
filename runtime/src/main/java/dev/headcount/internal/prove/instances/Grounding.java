package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.StateFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns first-order terms into plain arithmetic, by writing each binder out. */
final class Grounding {
  private static final int MOST_TALLIED = 6;

  private final Encoding encoding;
  private final Structure structure;
  private final @Nullable Grounding outer;
  private final Map<Term, Term> bound;
  private final Rewriter rewriter = new Rewriter(this::replacement);

  Grounding(Encoding encoding, Structure structure) {
    this(encoding, structure, null, Map.of());
  }

  private Grounding(
      Encoding encoding, Structure structure, @Nullable Grounding outer, Map<Term, Term> bound) {
    this.encoding = encoding;
    this.structure = structure;
    this.outer = outer;
    this.bound = bound;
  }

  Grounding with(List<Term> variables, List<Term> values) {
    Map<Term, Term> inner = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      inner.put(variables.get(i), values.get(i));
    }
    return inner.isEmpty() ? this : new Grounding(encoding, structure, this, inner);
  }

  /** With a relation's parameters at a row, of which it is known whether it is in the relation. */
  Grounding at(StateFunction relation, List<Term> row, boolean isIn) {
    return with(
        Stream.concat(relation.parameters().stream(), Stream.of(relation.atParameters())).toList(),
        Stream.concat(row.stream(), Stream.of(bool(isIn))).toList());
  }

  Term of(Term term) {
    return rewriter.apply(term);
  }

  List<Term> of(List<Term> terms) {
    return terms.stream().map(this::of).toList();
  }

  /** What the variables of a domain range over. */
  List<Structure.Row> rowsOf(Term domain) {
    return domain.op() == Term.Op.MEMBER
        ? encoding.universe.members(domain.name()).stream()
            .map(member -> new Structure.Row(List.of(member), TRUE))
            .toList()
        : structure.rows(domain.function());
  }

  private @Nullable Term replacement(Term term) {
    Term value = bound.get(term);
    if (value != null) {
      return value;
    }
    if (outer != null
        && Collections.disjoint(encoding.signature.variablesIn(term), bound.keySet())) {
      return outer.of(term);
    }
    return switch (term.op()) {
      case VARIABLE, APPLY -> structure.value(term.function(), of(term.args()));
      case MEMBER -> Encoding.isAmong(of(term.arg(0)), encoding.universe.members(term.name()));
      case EXISTS, SUM_OF, LEAST_OF -> writtenOut(term);
      default -> null;
    };
  }

  private Term writtenOut(Term binder) {
    encoding.solver.checkBudget();
    List<Structure.Row> passing = new ArrayList<>();
    List<Term> values = new ArrayList<>();
    for (Structure.Row row : rowsOf(binder.arg(0))) {
      Grounding inside = with(binder.arg(0).args(), row.values());
      Term passes = and(row.isPresent(), inside.of(binder.arg(1)));
      if (passes != FALSE) {
        passing.add(new Structure.Row(row.values(), passes));
        values.add(binder.op() == Term.Op.EXISTS ? ONE : inside.of(binder.arg(2)));
      }
    }
    return switch (binder.op()) {
      case EXISTS -> or(passing.stream().map(Structure.Row::isPresent).toList());
      case SUM_OF -> total(passing, values);
      default -> least(passing, values);
    };
  }

  private static Term total(List<Structure.Row> rows, List<Term> values) {
    List<Term> summands = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Structure.Row row = rows.get(i);
      Term isRepeated = contains(rows.subList(0, i), row.values());
      summands.add(ite(and(row.isPresent(), not(isRepeated)), values.get(i), ZERO));
    }
    return rows.size() <= MOST_TALLIED && values.stream().allMatch(ONE::equals)
        ? tally(summands)
        : Arithmetic.sum(summands);
  }

  /** A sum of zeros and ones as a choice among constants, so that a quorum needs no arithmetic. */
  private static Term tally(List<Term> bits) {
    List<Term> moreThan = new ArrayList<>(Collections.nCopies(bits.size(), FALSE));
    for (Term bit : bits) {
      for (int k = bits.size() - 1; k >= 0; k--) {
        moreThan.set(
            k,
            or(
                moreThan.get(k),
                and(Arithmetic.positive(bit), k == 0 ? TRUE : moreThan.get(k - 1))));
      }
    }
    Term count = number(bits.size());
    for (int k = bits.size() - 1; k >= 0; k--) {
      count = ite(moreThan.get(k), count, number(k));
    }
    return count;
  }

  private static Term least(List<Structure.Row> rows, List<Term> values) {
    Term least = ZERO;
    Term isSome = FALSE;
    for (int i = 0; i < rows.size(); i++) {
      Term isPresent = rows.get(i).isPresent();
      least =
          ite(and(isPresent, or(not(isSome), atMost(values.get(i), least))), values.get(i), least);
      isSome = or(isSome, isPresent);
    }
    return least;
  }

  static Term contains(List<Structure.Row> rows, List<Term> values) {
    return or(
        rows.stream()
            .map(row -> and(row.isPresent(), FirstOrder.allEqual(row.values(), values)))
            .toList());
  }
}
