package dev.headcount.internal.logic;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds things inside terms. Results come in a stable order. */
public final class Subterms {
  private Subterms() {}

  /** Every distinct subterm, each after its arguments. */
  public static Set<Term> all(Collection<Term> roots) {
    return new LinkedHashSet<>(list(roots));
  }

  /**
   * The same as a list. Terms that differ only in their bound variables have one hash code, so a
   * set of thousands of queries is slow.
   */
  public static List<Term> list(Collection<Term> roots) {
    List<Term> found = new ArrayList<>();
    Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Term root : roots) {
      collect(root, seen, found);
    }
    return found;
  }

  private static void collect(Term term, Set<Term> seen, List<Term> found) {
    if (seen.add(term)) {
      for (Term arg : term.args()) {
        collect(arg, seen, found);
      }
      found.add(term);
    }
  }

  /** The subterms of one kind. */
  public static Set<Term> ofKind(Op op, Collection<Term> roots) {
    List<Term> found = list(roots);
    found.removeIf(term -> term.op() != op);
    return new LinkedHashSet<>(found);
  }

  public static Set<Term> variables(Collection<Term> roots) {
    return ofKind(Op.VARIABLE, roots);
  }

  public static Set<Term> variables(Term root) {
    return variables(List.of(root));
  }

  /** The variables for the fields that are read. */
  public static Set<Term> fields(Collection<Term> roots) {
    Set<Term> fields = new LinkedHashSet<>();
    ofKind(Op.FIELD, roots).forEach(read -> fields.add(read.field()));
    return fields;
  }

  /** The comparisons and boolean variables. */
  public static Set<Term> atoms(Collection<Term> roots) {
    Set<Term> found = all(roots);
    found.removeIf(
        term ->
            !(term.op() == Op.AT_LEAST
                || term.op() == Op.EQUAL
                || (term.isVariable() && term.isBoolean())));
    return found;
  }

  public static boolean contains(Term root, Term part) {
    return all(List.of(root)).contains(part);
  }

  /** The variables that no binder in the terms binds. Each binder has variables of its own. */
  public static Set<Term> freeVariables(Collection<Term> roots) {
    Set<Term> free = variables(roots);
    all(roots).stream()
        .filter(Term::isBinder)
        .forEach(binder -> binder.arg(0).args().forEach(free::remove));
    return free;
  }

  /**
   * The functions that are applied, as the variables that stand for them, and the free variables.
   */
  public static Set<Term> symbols(Collection<Term> roots) {
    Set<Term> symbols = freeVariables(roots);
    ofKind(Op.APPLY, roots).forEach(application -> symbols.add(application.function()));
    return symbols;
  }
}
