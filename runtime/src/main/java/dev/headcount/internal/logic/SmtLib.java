package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Prints terms without binders as SMT-LIB. One instance gives each variable one symbol, and no two
 * variables the same.
 */
public final class SmtLib {
  private final Map<Term, String> symbols = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /**
   * A variable's symbol. The prefix keeps a name such as {@code and} from SMT-LIB's own, and other
   * characters are escaped.
   */
  public String symbol(Term variable) {
    return symbols.computeIfAbsent(
        variable,
        key -> {
          String base = "$" + escape(key.name().replace("'", ".next").replace("()", ""));
          String symbol = base;
          for (int copy = 2; !taken.add(symbol); copy++) {
            symbol = base + "~" + copy;
          }
          return symbol;
        });
  }

  private static String escape(String name) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean plain = c < 128 && (Character.isLetterOrDigit(c) || "_.@$".indexOf(c) >= 0);
      text.append(plain ? String.valueOf(c) : c < 128 ? "_" : "%" + Integer.toHexString(c));
    }
    return text.toString();
  }

  /** Text as comment lines, which nothing in the text can end. */
  public static String comment(String text) {
    return text.lines()
        .map(line -> "; " + line.replaceAll("[^ -~]", "?") + "\n")
        .collect(joining());
  }

  public static String sort(Term term) {
    return term.isBoolean() ? "Bool" : "Int";
  }

  /** The variables with their sorts, as after {@code forall} or {@code define-fun}. */
  public String binders(Collection<Term> variables) {
    return variables.stream()
        .map(variable -> "(" + symbol(variable) + " " + sort(variable) + ")")
        .collect(joining(" ", "(", ")"));
  }

  /** A function applied to variables. */
  public String call(String function, Collection<Term> variables) {
    return variables.isEmpty()
        ? function
        : variables.stream().map(this::symbol).collect(joining(" ", "(" + function + " ", ")"));
  }

  /** The formulas that keep a variable, or the value of a function, in its range. */
  public List<String> bounds(Term variable) {
    List<String> bounds = new ArrayList<>();
    if (!variable.isBoolean() && variable.min() != Term.NO_MIN) {
      bounds.add("(>= " + print(variable) + " " + numeral(variable.min()) + ")");
    }
    if (!variable.isBoolean() && variable.max() != Term.NO_MAX) {
      bounds.add("(<= " + print(variable) + " " + numeral(variable.max()) + ")");
    }
    return bounds;
  }

  /** The term, with a {@code let} for each large subterm that it uses twice. */
  public String print(Term root) {
    Set<Term> subterms = Subterms.all(List.of(root));
    Map<Term, Integer> uses = new HashMap<>();
    subterms.forEach(term -> term.args().forEach(arg -> uses.merge(arg, 1, Integer::sum)));
    // Shared subterms that do not depend on each other go in one let, which keeps the nesting
    // shallow.
    Map<Term, Integer> depths = new HashMap<>();
    Map<Integer, List<Term>> layers = new TreeMap<>();
    for (Term term : subterms) {
      int depth = term.args().stream().mapToInt(arg -> depths.getOrDefault(arg, 0)).max().orElse(0);
      if (uses.getOrDefault(term, 0) > 1 && term.size() > 4) {
        layers.computeIfAbsent(++depth, key -> new ArrayList<>()).add(term);
      }
      depths.put(term, depth);
    }
    Map<Term, String> named = new HashMap<>();
    StringBuilder text = new StringBuilder();
    for (List<Term> layer : layers.values()) {
      text.append("(let (");
      for (Term term : layer) {
        String name = "t" + named.size();
        write(term, named, text.append("\n    (").append(name).append(' '));
        text.append(')');
        named.put(term, name);
      }
      text.append(")\n  ");
    }
    write(root, named, text);
    return text.append(")".repeat(layers.size())).toString();
  }

  private void write(Term term, Map<Term, String> named, StringBuilder text) {
    if (named.containsKey(term)) {
      text.append(named.get(term));
    } else if (term.isLiteral()) {
      text.append(term.isBoolean() ? String.valueOf(term == TRUE) : numeral(term.value()));
    } else if (term.isVariable()) {
      text.append(symbol(term));
    } else {
      boolean hasConstant =
          term.op() == Op.SUM
              ? term.value() != 0 || term.args().size() == 1
              : term.op() == Op.DIV || term.op() == Op.AT_LEAST || term.op() == Op.EQUAL;
      text.append('(')
          .append(term.op() == Op.APPLY ? symbol(term.function()) : operator(term.op()));
      for (int i = 0; i < term.args().size(); i++) {
        boolean scaled = term.op() == Op.SUM && term.factor(i) != 1;
        text.append(term.isBoolean() && term.arg(i).size() > 12 ? "\n    " : " ")
            .append(scaled ? "(* " + numeral(term.factor(i)) + " " : "");
        write(term.arg(i), named, text);
        text.append(scaled ? ")" : "");
      }
      text.append(hasConstant ? " " + numeral(term.value()) : "").append(')');
    }
  }

  private static String operator(Op op) {
    return switch (op) {
      case SUM -> "+";
      case AT_LEAST -> ">=";
      case EQUAL, IDENTICAL -> "=";
      case DIV, ITE, NOT, AND, OR -> op.name().toLowerCase(Locale.ROOT);
      case LITERAL, VARIABLE, FIELD, COUNT, SAME, APPLY, MEMBER, EXISTS, SUM_OF, LEAST_OF ->
          throw new IllegalArgumentException(op + " is no operator of first-order arithmetic");
    };
  }

  private static String numeral(long value) {
    return value < 0 ? "(- " + -value + ")" : String.valueOf(value);
  }
}
