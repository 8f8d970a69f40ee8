package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Writes what asks a group, a set or the keys of a map. */
final class Queries {
  /** A collection, and a lambda on its elements whose body is still to be written. */
  private record Lambda(
      String collection,
      boolean isGroup,
      String parameter,
      Scope inside,
      UnaryOperator<Term> reading) {
    boolean takesAll(Term test) {
      return Formulas.simplified(reading.apply(test), inside) == TRUE;
    }

    String of(Term body) {
      return "(" + parameter + " -> " + Formulas.write(reading.apply(body), inside).text() + ")";
    }
  }

  private final Scope scope;
  private final Names names;
  private final Operands operands;

  Queries(Scope scope, Operands operands) {
    this.scope = scope;
    this.names = scope.names();
    this.operands = operands;
  }

  /** For a binder over the sets of all processes: the one process whose set its test allows. */
  static Optional<Term> ownerIn(Term binder) {
    List<Term> bound = binder.arg(0).args();
    return Logic.conjuncts(binder.arg(1)).stream()
        .filter(test -> test.op() == Term.Op.IDENTICAL && test.args().contains(bound.get(0)))
        .map(test -> test.arg(test.arg(0) == bound.get(0) ? 1 : 0))
        .filter(owner -> Collections.disjoint(Subterms.variables(owner), bound))
        .findFirst();
  }

  /** The same binder as one over the processes, around one over each one's set. */
  static Term byOwner(Term binder, Sort sort) {
    Term owner = Term.process("p", false);
    Term test = and(equal(binder.arg(0).arg(0), owner), binder.arg(1));
    return switch (binder.op()) {
      case EXISTS ->
          FirstOrder.exists(sort.contains(owner), FirstOrder.exists(binder.arg(0), test));
      case SUM_OF ->
          FirstOrder.sumOf(
              sort.contains(owner), TRUE, FirstOrder.sumOf(binder.arg(0), test, binder.arg(2)));
      default -> throw new Unwritable("it takes a minimum over the sets of several processes");
    };
  }

  private Lambda over(Term binder) {
    Term domain = binder.arg(0);
    if (domain.op() == Term.Op.MEMBER) {
      Sort sort = names.spec.sort(domain.name());
      Place member = scope.newMember(sort, domain.arg(0));
      return new Lambda(
          names.of(sort), true, member.text(), scope.binding(member, false), body -> body);
    }
    Names.Owned owned =
        names.field(domain).orElseThrow(() -> new Unwritable(domain + " is no part of the state"));
    Rewriter onOwner =
        FirstOrder.substituting(
            owned.sort() == null ? Map.of() : Map.of(domain.arg(0), ownerIn(binder).orElseThrow()));
    return over(owned, onOwner.apply(domain), onOwner::apply);
  }

  /** The arguments of the row are variables, but for the owner. */
  private Lambda over(Names.Owned owned, Term row, UnaryOperator<Term> reading) {
    String field = operands.read(operands.field(owned, row.args()));
    Type type = owned.keyType();
    String name =
        type instanceof Type.Union union && !union.hasTag()
            ? scope.freeNameFor(union.variants().get(0).name())
            : scope.freeName(type instanceof Type.Union ? "mn" : "xyz");
    return new Lambda(
        field + (owned.field().type() instanceof Type.MapOf ? ".keySet()" : ""),
        false,
        name,
        scope
            .binding(new Place(name, type, Operands.keyOf(owned, row), true, List.of()), true)
            .assuming(row),
        reading);
  }

  Code quantifier(Term exists, boolean holds) {
    return quantifier(over(exists), exists.arg(1), holds);
  }

  /** Of {@code all} and {@code none}, the one with fewer negations is taken. */
  private static Code quantifier(Lambda lambda, Term test, boolean holds) {
    String collection = lambda.collection();
    if (lambda.takesAll(test)) {
      return lambda.isGroup()
          ? Code.comparison(collection + ".size()", holds ? ">" : "==", "0")
          : Code.primary(collection + ".isEmpty()").signed(!holds);
    }
    UnaryOperator<String> call =
        name -> collection + (lambda.isGroup() ? "." + name : ".stream()." + name + "Match");
    if (holds) {
      return Code.primary(call.apply("any") + lambda.of(test));
    }
    String all = call.apply("all") + lambda.of(not(test));
    String none = test.op() == Term.Op.EXISTS ? all : call.apply("none") + lambda.of(test);
    return Code.primary(negations(none) < negations(all) ? none : all);
  }

  private static long negations(String text) {
    return text.chars().filter(character -> character == '!').count();
  }

  Code contains(Term application, boolean holds) {
    Names.Owned owned = names.field(application).orElseThrow();
    List<Term> key = Operands.keyOf(owned, application);
    if (new Operands(scope).key(application).isPresent()) {
      return Code.primary(
              operands.read(operands.field(owned, application.args()))
                  + (owned.field().type() instanceof Type.MapOf ? ".containsKey(" : ".contains(")
                  + operands.key(application).orElseThrow()
                  + ")")
          .signed(holds);
    }
    List<Term> element = owned.keyType().variables("element");
    List<Term> row =
        new ArrayList<>(application.args().subList(0, application.args().size() - key.size()));
    row.addAll(element);
    return quantifier(
        over(owned, FirstOrder.apply(application.function(), row), body -> body),
        FirstOrder.allEqual(element, key),
        holds);
  }

  /** A count, a sum or a minimum. */
  Code aggregate(Term binder) {
    Lambda lambda = over(binder);
    boolean takesAll = lambda.takesAll(binder.arg(1));
    boolean isCount = binder.op() == Term.Op.SUM_OF && binder.arg(2) == ONE;
    if (isCount && (takesAll || lambda.isGroup())) {
      return Code.primary(
          lambda.collection() + (takesAll ? ".size()" : ".count" + lambda.of(binder.arg(1))));
    }
    String end =
        isCount
            ? ".count()"
            : ".mapToLong"
                + lambda.of(binder.arg(2))
                + (binder.op() == Term.Op.SUM_OF ? ".sum()" : ".min().orElse(0)");
    return new Code(
        lambda.collection()
            + ".stream()"
            + (takesAll ? "" : ".filter" + lambda.of(binder.arg(1)))
            + end,
        Code.Precedence.PRIMARY,
        true);
  }
}
