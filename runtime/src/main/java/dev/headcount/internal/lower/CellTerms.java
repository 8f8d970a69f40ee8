package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Restates terms on a model's {@link Cells}. */
final class CellTerms {

  /** What replaces a function at some arguments, or null if it stays. */
  interface Replacement {
    @Nullable Term of(Term function, List<Term> arguments);
  }

  private final Cells cells;

  /** The cell for each version of a field. */
  private final Map<Term, Cells.Cell> versions = new HashMap<>();

  private final Rewriter onCells = replacing(this::read);
  private final Flags onFlags;

  CellTerms(Cells cells) {
    this.cells = cells;
    this.onFlags = new Flags(cells.flags);
  }

  /** The cell for a version of a field, which is made when it is first asked for. */
  Cells.Cell addVersion(Term version, Cells.Cell field) {
    return versions.computeIfAbsent(
        version,
        symbol -> new Cells.Cell(field.key(), field.symbol().fresh(symbol.name()), field.offset()));
  }

  /** Replaces variables and applications, the inner ones first. */
  static Rewriter replacing(Replacement replacement) {
    AtomicReference<Rewriter> self = new AtomicReference<>();
    self.set(
        new Rewriter(
            term ->
                term.isVariable() || term.op() == Term.Op.APPLY
                    ? replacement.of(
                        term.function(),
                        term.args().stream().map(requireNonNull(self.get())::apply).toList())
                    : null));
    return requireNonNull(self.get());
  }

  Term encode(Term term) {
    return onFlags.apply(onCells.apply(term));
  }

  private @Nullable Term read(Term function, List<Term> arguments) {
    Cells.Cell version = versions.get(function);
    List<Cells.Cell> options = version == null ? cells.of(function).orElse(null) : List.of(version);
    if (options == null) {
      return null;
    }

    Term value = Type.blank(function);
    for (Cells.Cell cell : options) {
      List<Term> matches = new ArrayList<>();
      List<Term> process = new ArrayList<>();
      for (int i = 0; i < arguments.size(); i++) {
        Term leaf = cell.key().leaves().get(i);
        matches.add(
            leaf.isLiteral()
                ? equal(arguments.get(i), leaf)
                : requireNonNull(cell.key().sort()).contains(arguments.get(i)));
        process.addAll(leaf.isLiteral() ? List.of() : List.of(arguments.get(i)));
      }
      value = and(matches) == FALSE ? value : ite(and(matches), valueOf(cell, process), value);
    }
    return value;
  }

  private static Term valueOf(Cells.Cell cell, List<Term> process) {
    Term value = FirstOrder.apply(cell.symbol(), process);
    return cell.offset() == 0 ? value : plus(value, number(cell.offset()));
  }
}
