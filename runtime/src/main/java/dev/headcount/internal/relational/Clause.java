package dev.headcount.internal.relational;

import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;

/**
 * A part of a condition as the source has it, so that a failure can say which part is to blame. No
 * verdict depends on it.
 *
 * @param text the source; for an element or an iteration, the variable's name; for a return, its
 *     place
 * @param reached when it is evaluated, within the lambda around it; for an element, when it decides
 *     its query
 * @param domains those of the variables in an element
 * @param shown its value as text
 */
public record Clause(
    Kind kind,
    String text,
    Term reached,
    List<Term> domains,
    List<Piece> shown,
    List<Clause> parts) {
  /** What the parts are to a clause. */
  public enum Kind {
    /**
     * The operands of {@code &&}, {@code ||} or {@code !}, or a method's conditions and returns.
     */
    COMPOUND,
    /**
     * The operands of an {@code &&} or an {@code ||} that the last one to be evaluated may decide
     * alone.
     */
    AND,
    OR,
    /** The values that it compares. */
    TEST,
    /** Its elements. */
    QUERY,
    ELEMENT,
    /** The body of the method. */
    CALL,
    ITERATION,
    RETURN
  }

  /**
   * Some of a value's text, under a condition: one of some texts by its number, or if there are
   * none, a number or a process.
   */
  public record Piece(Term when, List<String> texts, Term leaf) {}

  /**
   * The clauses of a model.
   *
   * @param breaches one for each breach, in order
   */
  public record Index(Map<String, Clause> properties, List<Clause> breaches) {
    public static final Index NONE = new Index(Map.of(), List.of());
  }
}
