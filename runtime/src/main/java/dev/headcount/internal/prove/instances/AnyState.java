package dev.headcount.internal.prove.instances;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.StateFunction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A state of which nothing is known, to see that a goal needs more processes than there are. */
final class AnyState implements Structure {
  private final Encoding encoding;
  private final Origin origin;
  private final Map<List<Object>, Term> cells = new HashMap<>();

  private AnyState(Encoding encoding) {
    this.encoding = encoding;
    this.origin = new Origin(encoding);
  }

  /** Whether no state at all satisfies a formula. False if that is not quickly seen. */
  static boolean excludes(Encoding encoding, Term formula, int conflicts) {
    if (Subterms.all(List.of(formula)).stream()
        .anyMatch(term -> term.isBinder() && term.arg(0).op() != Term.Op.MEMBER)) {
      return false;
    }
    Term ground = new Grounding(encoding, new AnyState(encoding)).of(formula);
    return !encoding.solver.checkWithin(conflicts, List.of(encoding.name(ground))).orElse(true);
  }

  /** With no finite domain, equal arguments may get different values, which only adds states. */
  @Override
  public Term value(Term symbol, List<Term> arguments) {
    StateFunction function = encoding.signature.function(symbol);
    if (function == null || origin.isConstant(symbol)) {
      return origin.value(symbol, arguments);
    }
    Function<List<Term>, Term> cell =
        at -> cells.computeIfAbsent(List.of(symbol, at), key -> encoding.any(symbol));
    return function.hasFiniteDomain()
        ? Encoding.byCases(arguments, function.parameters(), cell)
        : cell.apply(arguments);
  }

  @Override
  public List<Row> rows(Term relation) {
    throw new IllegalStateException("An unknown relation has no list of rows");
  }
}
