package dev.headcount.internal.logic;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.solver.Solver;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;

/** The simplifier and the eliminator against plain evaluation, on seeded random formulas. */
class LogicTest {
  private static final Term X = Term.variable("x");
  private static final Term Y = Term.natural("y");
  private static final Term Z = Term.variable("z", -2, 3);

  /** A term, and what the Java that it stands for computes from x, y and z. */
  private record Sample(Term term, ToLongFunction<long[]> java) {}

  private static Sample integer(Random random, int depth) {
    int kind = random.nextInt(depth == 0 ? 4 : 9);
    long constant = new long[] {-3, -2, 2, 3}[random.nextInt(4)];
    if (kind < 4) {
      return kind == 3
          ? new Sample(number(constant), at -> constant)
          : new Sample(List.of(X, Y, Z).get(kind), at -> at[kind]);
    }
    Sample a = integer(random, depth - 1);
    Sample b = integer(random, depth - 1);
    Sample c = formula(random, depth - 1);
    return switch (kind) {
      case 4 ->
          new Sample(minus(a.term, b.term), at -> a.java.applyAsLong(at) - b.java.applyAsLong(at));
      case 5 ->
          new Sample(
              plus(times(constant, a.term), b.term),
              at -> constant * a.java.applyAsLong(at) + b.java.applyAsLong(at));
      case 6 ->
          new Sample(
              Arithmetic.truncatedDiv(a.term, constant), at -> a.java.applyAsLong(at) / constant);
      case 7 ->
          new Sample(
              Arithmetic.floorDiv(a.term, constant),
              at -> Math.floorDiv(a.java.applyAsLong(at), constant));
      default ->
          new Sample(
              ite(c.term, a.term, b.term),
              at -> (c.java.applyAsLong(at) == 1 ? a : b).java.applyAsLong(at));
    };
  }

  private static Sample formula(Random random, int depth) {
    int kind = random.nextInt(depth == 0 ? 2 : 5);
    Sample a = kind < 2 ? integer(random, depth) : formula(random, depth - 1);
    Sample b = kind < 2 ? integer(random, depth) : formula(random, depth - 1);
    return switch (kind) {
      case 0 ->
          new Sample(
              atLeast(a.term, b.term),
              at -> a.java.applyAsLong(at) >= b.java.applyAsLong(at) ? 1 : 0);
      case 1, 2 ->
          new Sample(
              equal(a.term, b.term),
              at -> a.java.applyAsLong(at) == b.java.applyAsLong(at) ? 1 : 0);
      case 3 ->
          new Sample(and(a.term, b.term), at -> a.java.applyAsLong(at) & b.java.applyAsLong(at));
      default ->
          new Sample(
              implies(a.term, b.term), at -> (1 - a.java.applyAsLong(at)) | b.java.applyAsLong(at));
    };
  }

  private static long[] point(Random random) {
    return new long[] {random.nextInt(15) - 7, random.nextInt(6), random.nextInt(6) - 2};
  }

  private static Rewriter at(long[] point) {
    return Rewriter.at(Map.of(X, point[0], Y, point[1], Z, point[2]));
  }

  @net.jqwik.api.Property(tries = 1000, seed = "1")
  void simplificationAndBothEvaluatorsKeepTheMeaning(@ForAll long seed) {
    Random random = new Random(seed);
    Sample sample = formula(random, 3);
    Evaluator evaluator = new Evaluator(List.of(X, Y, Z));
    for (int i = 0; i < 10; i++) {
      long[] point = point(random);
      evaluator.load(point);
      assertWithMessage("%s at %s", sample.term, Arrays.toString(point))
          .that(List.of(at(point).valueOf(sample.term), evaluator.compile(sample.term).value()))
          .containsExactly(sample.java.applyAsLong(point), sample.java.applyAsLong(point));
    }
  }

  @net.jqwik.api.Property(tries = 400, seed = "2")
  void eliminationIsExact(@ForAll long seed) {
    Random random = new Random(seed);
    Sample sample = formula(random, 2);
    Term bounded = and(sample.term, atLeast(X, number(-20)), atMost(X, plus(Y, number(20))));
    Term eliminated = Presburger.exists(List.of(X), bounded);
    for (int i = 0; i < 10; i++) {
      long[] point = point(random);
      boolean expected =
          LongStream.rangeClosed(-20, point[1] + 20)
              .anyMatch(x -> sample.java.applyAsLong(new long[] {x, point[1], point[2]}) == 1);
      // A variable that was too costly to eliminate is still existential.
      boolean actual =
          LongStream.rangeClosed(-30, 30)
              .anyMatch(x -> at(new long[] {x, point[1], point[2]}).apply(eliminated) == TRUE);
      assertWithMessage("%s at %s", bounded, Arrays.toString(point))
          .that(actual)
          .isEqualTo(expected);
    }
  }

  @Test
  void eliminatesThroughDivisionAndFactors() {
    Term eliminated =
        Presburger.exists(List.of(X), and(equal(times(3, X), Y), Arithmetic.floorDiv(X, 2).is(1)));
    assertThat(Subterms.variables(eliminated)).containsExactly(Y);
    assertThat(
            LongStream.range(0, 30)
                .filter(y -> Rewriter.at(Map.of(Y, y)).apply(eliminated) == TRUE)
                .boxed()
                .toList())
        .containsExactly(6L, 9L);
  }

  @net.jqwik.api.Property(tries = 200, seed = "3")
  void aStoredTermComesBackTheSameOnNewVariables(@ForAll long seed) {
    Term twin = Term.variable("x");
    Term flag = Term.flag("a|b\t größe\n");
    List<Term> variables = List.of(X, Y, Z, twin, flag);
    Term term = and(formula(new Random(seed), 3).term, or(flag.primed(), atLeast(twin, X)));
    TermTable table = new TermTable();
    int number = table.add(term);
    variables.forEach(table::add);
    TermTable read = TermTable.read(table.lines());
    Map<Term, Term> back = new HashMap<>();
    for (Term variable : variables) {
      Term copy = read.get(table.add(variable));
      assertThat(copy).isNotSameInstanceAs(variable);
      back.put(copy, variable);
      back.put(copy.primed(), variable.primed());
    }
    assertThat(read.get(number).toString()).isEqualTo(term.toString());
    assertThat(
            Solver.isSatisfiable(
                not(iff(Rewriter.of(back).apply(read.get(number)), term)),
                Budget.of(Duration.ofMinutes(1))))
        .isFalse();
  }

  @Test
  void variablesWithOneNameStayApart() {
    Term twin = Term.variable("x");
    assertThat(equal(X, twin)).isNotSameInstanceAs(TRUE);
    assertThat(equal(X, twin)).isSameInstanceAs(equal(twin, X));
    assertThat(Term.variable("x'")).isNotSameInstanceAs(X.primed());
    assertThat(X.ofProcess(1)).isSameInstanceAs(X.ofProcess(1));
    assertThat(Processes.field(X, 0)).isNotSameInstanceAs(Processes.field(twin, 0));
    assertThat(Processes.field(X, 1).field()).isSameInstanceAs(X);
  }

  @net.jqwik.api.Property(tries = 60, seed = "4")
  void smtLibTextMeansTheSame(@ForAll long seed) {
    Random random = new Random(seed);
    Sample sample = formula(random, 3);
    long[] point = point(random);
    SmtLib smt = new SmtLib();
    String script =
        "(define-fun f "
            + smt.binders(List.of(X, Y, Z))
            + " Bool "
            + smt.print(sample.term)
            + ")(assert (f "
            + Arrays.stream(point).mapToObj(value -> smt.print(number(value))).collect(joining(" "))
            + "))(check-sat)";
    assertThat(Scripts.run(script, Budget.of(Duration.ofMinutes(1))))
        .containsExactly(sample.java.applyAsLong(point) == 1 ? "sat" : "unsat");
  }

  @Test
  void namesStayText() {
    SmtLib smt = new SmtLib();
    assertThat(
            Stream.of("and", "größe", "a b", "a)b", "x'")
                .map(name -> smt.symbol(Term.flag(name)))
                .toList())
        .containsExactly("$and", "$gr%f6%dfe", "$a_b", "$a_b~2", "$x.next")
        .inOrder();
    assertThat(SmtLib.comment("one\r(assert false)")).isEqualTo("; one\n; (assert false)\n");
  }
}
