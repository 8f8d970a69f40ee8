package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Writes out the {@link Future}s in formulas. One thread only. */
public final class Futures {
  private static final class Counted extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private final transient Future future;

    Counted(Future future) {
      super("A future captures a counted process at " + future.site());
      this.future = future;
    }
  }

  private final Map<Term, Future> futures = new HashMap<>();

  private final Set<Term> fields = new HashSet<>();

  public Futures(RelationalSpec spec) {
    this(spec, spec.futures());
  }

  /** With other futures in place of the model's. */
  public Futures(RelationalSpec spec, List<Future> all) {
    spec.fields()
        .forEach(field -> field.functions().forEach(function -> fields.add(function.symbol())));
    all.forEach(future -> futures.put(future.function().symbol(), future));
  }

  /** The future that a term applies, if it is such an application. */
  public Optional<Future> of(Term term) {
    return term.isVariable() || term.op() == Term.Op.APPLY
        ? Optional.ofNullable(futures.get(term.function()))
        : Optional.empty();
  }

  /** The applications of futures in a term, without those in their bodies. */
  public List<Term> in(Term term) {
    return Subterms.list(List.of(term)).stream().filter(part -> of(part).isPresent()).toList();
  }

  /** A future that keeps a formula from being {@linkplain #expand expanded}, if there is one. */
  public Optional<Future> counted(Term formula) {
    try {
      expand(formula);
      return Optional.empty();
    } catch (Counted e) {
      return Optional.of(e.future);
    }
  }

  /**
   * A formula as a tree.
   *
   * @throws IllegalArgumentException if a future captures a process that is not bound by {@code
   *     all}, {@code any} or {@code none}
   */
  public Temporal expand(Term formula) {
    if (in(formula).isEmpty()) {
      return new Temporal.Now(formula);
    }
    if (formula.op() == Term.Op.AND || formula.op() == Term.Op.OR) {
      List<Temporal> parts = formula.args().stream().map(this::expand).toList();
      return formula.op() == Term.Op.AND ? Temporal.and(parts) : Temporal.or(parts);
    }
    Term atom = Logic.atomOf(formula);
    boolean isPositive = atom == formula;
    Future future = of(atom).orElse(null);
    if (future != null) {
      return apply(future, atom.args(), isPositive);
    }
    if (isOverGroup(atom)) {
      Term member = atom.arg(0).arg(0).fresh("p");
      Term test = FirstOrder.substituting(Map.of(atom.arg(0).arg(0), member)).apply(atom.arg(1));
      return isPositive
          ? new Temporal.Some(atom.arg(0).name(), member, expand(test))
          : new Temporal.Every(atom.arg(0).name(), member, expand(not(test)));
    }
    return byCases(formula);
  }

  private static boolean isOverGroup(Term term) {
    return term.op() == Term.Op.EXISTS && term.arg(0).op() == Term.Op.MEMBER;
  }

  /**
   * A future or its negation. Simplifying {@code any(p -> p == leader && ...)} makes a field an
   * argument. That means its present value, so it must not get into the body.
   */
  private Temporal apply(Future future, List<Term> arguments, boolean isPositive) {
    for (int i = 0; i < arguments.size(); i++) {
      Term argument = arguments.get(i);
      if (argument == FirstOrder.NULL) {
        // The formula asks about members only, so any value will do.
        return new Temporal.Now(bool(!isPositive));
      }
      if (!argument.isLiteral() && (!argument.isVariable() || fields.contains(argument))) {
        String sort = future.sorts().get(i);
        Term member = future.function().parameters().get(i).fresh("p");
        Term isIt = FirstOrder.identical(member, argument);
        List<Term> named = new ArrayList<>(arguments);
        named.set(i, member);
        List<Temporal> parts =
            List.of(expand(isPositive ? isIt : not(isIt)), apply(future, named, isPositive));
        return isPositive
            ? new Temporal.Some(sort, member, Temporal.and(parts))
            : new Temporal.Every(sort, member, Temporal.or(parts));
      }
    }
    Term body =
        FirstOrder.substituting(future.function().parameters(), arguments).apply(future.body());
    Temporal inside = expand(isPositive ? body : not(body));
    return future.isAlways() == isPositive ? Temporal.always(inside) : Temporal.eventually(inside);
  }

  /** For a future inside a number or a query, whose variable it does not depend on. */
  private Temporal byCases(Term formula) {
    Set<Term> inside = Subterms.variables(formula);
    inside.removeAll(Subterms.freeVariables(List.of(formula)));
    Term future =
        Subterms.all(List.of(formula)).stream()
            .filter(
                part ->
                    part != Logic.atomOf(formula)
                        && (of(part).isPresent() || (isOverGroup(part) && !in(part).isEmpty())))
            .filter(part -> Collections.disjoint(inside, Subterms.freeVariables(List.of(part))))
            .findFirst()
            .orElseThrow(() -> new Counted(of(in(formula).get(0)).orElseThrow()));
    return Temporal.or(
        Stream.of(true, false)
            .map(
                value ->
                    Temporal.and(
                        List.of(
                            expand(value ? future : not(future)),
                            expand(Rewriter.replace(formula, future, bool(value))))))
            .toList());
  }
}
