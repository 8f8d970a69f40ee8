package dev.headcount.internal.solver;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.FuncDecl;
import com.microsoft.z3.IntExpr;
import com.microsoft.z3.IntNum;
import com.microsoft.z3.Sort;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Translates terms to Z3's expressions and back. */
final class Z3Terms {
  private final Context context;
  private final Map<Term, Expr<?>> expressions = new HashMap<>();
  private final Map<Expr<?>, Term> terms = new HashMap<>();
  private final Map<Term, FuncDecl<?>> functions = new HashMap<>();
  private final List<BoolExpr> ranges = new ArrayList<>();

  Z3Terms(Context context) {
    this.context = context;
  }

  /** The bounds of all variables and applications so far, in the order in which they were met. */
  List<BoolExpr> ranges() {
    return ranges;
  }

  boolean knows(Term term) {
    return expressions.containsKey(term);
  }

  BoolExpr formula(Term term) {
    return (BoolExpr) expression(term);
  }

  private IntExpr integer(Term term) {
    return (IntExpr) expression(term);
  }

  Expr<?> expression(Term term) {
    Expr<?> expression = expressions.get(term);
    if (expression == null) {
      expression = translate(term);
      expressions.put(term, expression);
    }
    return expression;
  }

  private Expr<?> translate(Term term) {
    return switch (term.op()) {
      case LITERAL -> term.isBoolean() ? context.mkBool(term == TRUE) : context.mkInt(term.value());
      case VARIABLE -> declare(term);
      case DIV -> context.mkDiv(integer(term.arg(0)), integer(number(term.value())));
      case ITE -> context.mkITE(formula(term.arg(0)), integer(term.arg(1)), integer(term.arg(2)));
      case SUM -> context.mkAdd(summands(term));
      case AT_LEAST -> context.mkGe(integer(term.arg(0)), integer(number(term.value())));
      case EQUAL -> context.mkEq(integer(term.arg(0)), integer(number(term.value())));
      case NOT -> context.mkNot(formula(term.arg(0)));
      case AND -> context.mkAnd(term.args().stream().map(this::formula).toArray(BoolExpr[]::new));
      case OR -> context.mkOr(term.args().stream().map(this::formula).toArray(BoolExpr[]::new));
      case IDENTICAL -> context.mkEq(integer(term.arg(0)), integer(term.arg(1)));
      case APPLY -> apply(term);
      case FIELD, COUNT, SAME, MEMBER, EXISTS, SUM_OF, LEAST_OF ->
          throw new IllegalArgumentException("Not plain arithmetic: " + term);
    };
  }

  private IntExpr[] summands(Term sum) {
    List<IntExpr> summands = new ArrayList<>();
    for (int i = 0; i < sum.args().size(); i++) {
      IntExpr part = integer(sum.arg(i));
      summands.add(
          sum.factor(i) == 1
              ? part
              : (IntExpr) context.mkMul(new IntExpr[] {integer(number(sum.factor(i))), part}));
    }
    if (sum.value() != 0) {
      summands.add(integer(number(sum.value())));
    }
    return summands.toArray(IntExpr[]::new);
  }

  private Expr<?> declare(Term variable) {
    String symbol = "v" + expressions.size();
    Expr<?> constant =
        variable.isBoolean() ? context.mkBoolConst(symbol) : context.mkIntConst(symbol);
    terms.put(constant, variable);
    return inRange(variable, constant);
  }

  private Expr<?> apply(Term application) {
    Expr<?>[] arguments = application.args().stream().map(this::expression).toArray(Expr<?>[]::new);
    FuncDecl<?> function =
        functions.computeIfAbsent(
            application.function(),
            symbol ->
                context.mkFuncDecl(
                    "f" + functions.size(),
                    application.args().stream().map(this::sort).toArray(Sort[]::new),
                    sort(symbol)));
    return inRange(application, context.mkApp(function, arguments));
  }

  private Sort sort(Term term) {
    return term.isBoolean() ? context.getBoolSort() : context.getIntSort();
  }

  private Expr<?> inRange(Term term, Expr<?> expression) {
    if (expression instanceof IntExpr integer) {
      if (term.min() != Term.NO_MIN) {
        ranges.add(context.mkGe(integer, integer(number(term.min()))));
      }
      if (term.max() != Term.NO_MAX) {
        ranges.add(context.mkLe(integer, integer(number(term.max()))));
      }
    }
    return expression;
  }

  /** Reads an expression of linear arithmetic on the variables that were translated. */
  Term read(Expr<?> expression) {
    Term term = terms.get(expression);
    if (term == null) {
      term = convert(expression);
      terms.put(expression, term);
    }
    return term;
  }

  private Term convert(Expr<?> expression) {
    if (expression instanceof IntNum numeral) {
      return number(numeral.getBigInteger().longValueExact());
    }
    if (!expression.isApp()) {
      throw new Undecided("the solver's answer has a quantifier");
    }
    List<Term> args = Arrays.stream(expression.getArgs()).map(this::read).toList();
    return switch (expression.getFuncDecl().getDeclKind()) {
      case Z3_OP_TRUE -> TRUE;
      case Z3_OP_FALSE -> FALSE;
      case Z3_OP_AND -> and(args);
      case Z3_OP_OR -> or(args);
      case Z3_OP_NOT -> not(args.get(0));
      case Z3_OP_IMPLIES -> implies(args.get(0), args.get(1));
      case Z3_OP_ITE -> ite(args.get(0), args.get(1), args.get(2));
      case Z3_OP_EQ, Z3_OP_IFF -> equal(args.get(0), args.get(1));
      case Z3_OP_GE -> atLeast(args.get(0), args.get(1));
      case Z3_OP_LE -> atMost(args.get(0), args.get(1));
      case Z3_OP_GT -> Arithmetic.greater(args.get(0), args.get(1));
      case Z3_OP_LT -> Arithmetic.greater(args.get(1), args.get(0));
      case Z3_OP_ADD -> Arithmetic.sum(args);
      case Z3_OP_SUB -> minus(args.get(0), Arithmetic.sum(args.subList(1, args.size())));
      case Z3_OP_UMINUS -> times(-1, args.get(0));
      case Z3_OP_MUL ->
          args.stream()
              .reduce(
                  ONE,
                  (product, next) ->
                      next.isLiteral()
                          ? times(next.value(), product)
                          : times(constant(product), next));
      case Z3_OP_IDIV -> Arithmetic.floorDiv(args.get(0), constant(args.get(1)));
      case Z3_OP_MOD ->
          minus(
              args.get(0),
              times(
                  constant(args.get(1)), Arithmetic.floorDiv(args.get(0), constant(args.get(1)))));
      default ->
          throw new Undecided("the solver's answer uses " + expression.getFuncDecl().getName());
    };
  }

  private static long constant(Term term) {
    if (!term.isLiteral()) {
      throw new Undecided("the solver's answer is not linear");
    }
    return term.value();
  }
}
