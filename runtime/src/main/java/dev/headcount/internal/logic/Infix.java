package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term.Op;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Prints terms as Java expressions, for people and for generated code. */
public final class Infix {
  private static final int MOST_NODES = 20_000;
  private static final String PROCESSES = "pqrstuvw";

  private final Function<Term, String> names;
  private final Function<Term, List<String>> constants;
  private final Predicate<Term> isOwned;

  /**
   * A printer with the given spelling.
   *
   * @param names the spelling of a variable
   * @param constants the enum constants of a variable or field, or none
   */
  public Infix(Function<Term, String> names, Function<Term, List<String>> constants) {
    this(names, constants, function -> false);
  }

  /** One that prints some functions as fields of their first arguments. */
  public Infix(
      Function<Term, String> names,
      Function<Term, List<String>> constants,
      Predicate<Term> isOwned) {
    this.isOwned = isOwned;
    this.names = names;
    this.constants = constants;
  }

  /** Prints variables by their names, and enums as numbers. */
  public static Infix plain() {
    return new Infix(Term::name, term -> List.of());
  }

  /** The term as text, or a note of its size if it is too large to read. */
  public String print(Term term) {
    return term.size() > MOST_NODES ? "(a formula of over " + MOST_NODES + " symbols)" : text(term);
  }

  /** A term that is assigned to a variable, in that variable's enum constants. */
  public String printAs(Term variable, Term term) {
    List<String> values = constants.apply(variable);
    if (values.isEmpty() || term.size() > MOST_NODES) {
      return print(term);
    }
    if (term.op() == Op.ITE) {
      return "("
          + text(term.arg(0))
          + " ? "
          + printAs(variable, term.arg(1))
          + " : "
          + printAs(variable, term.arg(2))
          + ")";
    }
    return term.isLiteral() ? values.get((int) term.value()) : text(term);
  }

  private String text(Term term) {
    return switch (term.op()) {
      case LITERAL ->
          term == FirstOrder.NULL
              ? "null"
              : term.isBoolean() ? String.valueOf(term == TRUE) : literal(term.value());
      case VARIABLE -> names.apply(term);
      case FIELD -> process(term.value()) + "." + term.name();
      case COUNT ->
          term.name()
              + "'".repeat((int) term.factor(0))
              + ".count("
              + process(term.value())
              + " -> "
              + text(term.arg(0))
              + ")";
      case DIV -> "Math.floorDiv(" + text(term.arg(0)) + ", " + literal(term.value()) + ")";
      case ITE ->
          "(" + text(term.arg(0)) + " ? " + text(term.arg(1)) + " : " + text(term.arg(2)) + ")";
      case SUM -> sum(Linear.of(term));
      case AND, OR ->
          term.args().stream()
              .map(
                  arg ->
                      arg.op() == Op.AND || arg.op() == Op.OR ? "(" + text(arg) + ")" : text(arg))
              .collect(joining(term.op() == Op.AND ? " && " : " || "));
      case NOT -> atom(term.arg(0), false);
      case SAME, IDENTICAL, AT_LEAST, EQUAL -> atom(term, true);
      case APPLY -> application(term);
      case MEMBER -> term.name() + ".contains" + list(term.args());
      case EXISTS -> binder("any", term, "");
      case SUM_OF ->
          term.arg(2) == ONE
              ? binder("count", term, "")
              : binder("sum", term, ": " + text(term.arg(2)));
      case LEAST_OF -> binder("least", term, ": " + text(term.arg(2)));
    };
  }

  private String application(Term term) {
    String name = names.apply(term.function());
    if (!isOwned.test(term.function())) {
      return name + list(term.args());
    }
    List<Term> others = term.args().subList(1, term.args().size());
    return text(term.arg(0)) + "." + name + (others.isEmpty() ? "" : list(others));
  }

  private String list(List<Term> terms) {
    return terms.stream().map(this::text).collect(joining(", ", "(", ")"));
  }

  private String binder(String kind, Term term, String value) {
    Term domain = term.arg(0);
    return (domain.op() == Op.MEMBER ? domain.name() : names.apply(domain.function()))
        + "."
        + kind
        + "("
        + (domain.args().size() == 1 ? text(domain.arg(0)) : list(domain.args()))
        + " -> "
        + text(term.arg(1))
        + value
        + ")";
  }

  private String atom(Term atom, boolean holds) {
    return switch (atom.op()) {
      case SAME -> process(atom.factor(0)) + (holds ? " == " : " != ") + process(atom.value());
      case IDENTICAL -> text(atom.arg(1)) + (holds ? " == " : " != ") + text(atom.arg(0));
      case AT_LEAST, EQUAL -> comparison(atom, holds);
      default -> "!" + text(atom);
    };
  }

  private String comparison(Term atom, boolean holds) {
    Term form = atom.arg(0);
    long value = atom.value();
    List<String> values =
        form.args().isEmpty() || form.op() == Op.APPLY ? constants.apply(form) : List.of();
    String relation = holds ? " == " : " != ";
    if (atom.op() == Op.AT_LEAST) {
      if (value - 1 == form.min() && (values.isEmpty() ? !holds : !holds || value != form.max())) {
        relation = holds ? " != " : " == ";
        value--;
      } else if (value != form.max() || values.isEmpty()) {
        relation = holds ? " >= " : " < ";
      }
    }
    if (!values.isEmpty()) {
      return text(form) + relation + values.get((int) value);
    }
    Linear left = new Linear();
    Linear right = Linear.of(number(value));
    Linear.of(form)
        .parts()
        .forEach((part, factor) -> (factor > 0 ? left : right).add(Math.abs(factor), part));
    if (value == 1 && atom.op() == Op.AT_LEAST && !right.parts().isEmpty()) {
      return sum(left) + (holds ? " > " : " <= ") + sum(right.add(-1, ONE));
    }
    return sum(left) + relation + sum(right);
  }

  private String sum(Linear sum) {
    StringBuilder text = new StringBuilder();
    for (int sign : new int[] {1, -1}) {
      sum.parts()
          .forEach(
              (part, factor) -> {
                if (factor * sign > 0) {
                  append(
                      text,
                      factor,
                      (Math.abs(factor) == 1 ? "" : literal(Math.abs(factor)) + " * ")
                          + text(part));
                }
              });
    }
    if (sum.constant() != 0 || text.isEmpty()) {
      append(text, sum.constant(), literal(Math.abs(sum.constant())));
    }
    return text.toString();
  }

  private static void append(StringBuilder text, long sign, String magnitude) {
    text.append(text.isEmpty() ? (sign < 0 ? "-" : "") : (sign < 0 ? " - " : " + "))
        .append(magnitude);
  }

  private static String literal(long value) {
    return value == (int) value ? String.valueOf(value) : value + "L";
  }

  private static String process(long level) {
    return level < PROCESSES.length() ? String.valueOf(PROCESSES.charAt((int) level)) : "p" + level;
  }
}
