package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A formula on a run, in negation normal form. It is a tree, with the {@link Future}s written out.
 */
public sealed interface Temporal {
  /** A formula on the present state. */
  record Now(Term formula) implements Temporal {}

  /** Each part holds. */
  record And(List<Temporal> parts) implements Temporal {}

  /** Some part holds. */
  record Or(List<Temporal> parts) implements Temporal {}

  /** The body holds in this state and all later ones. */
  record Always(Temporal body) implements Temporal {}

  /** The body holds in this state or a later one. */
  record Eventually(Temporal body) implements Temporal {}

  /** The body holds for each member of a group, as the variable. */
  record Every(String sort, Term member, Temporal body) implements Temporal {}

  /** The body holds for some member of a group, as the variable. */
  record Some(String sort, Term member, Temporal body) implements Temporal {}

  /** A conjunction, flat and with at most one {@link Now}. */
  static Temporal and(List<Temporal> parts) {
    return join(parts, true);
  }

  /** A disjunction, likewise. */
  static Temporal or(List<Temporal> parts) {
    return join(parts, false);
  }

  static Temporal always(Temporal body) {
    return body instanceof Always || isConstant(body) ? body : new Always(body);
  }

  static Temporal eventually(Temporal body) {
    return body instanceof Eventually || isConstant(body) ? body : new Eventually(body);
  }

  private static boolean isConstant(Temporal formula) {
    return formula instanceof Now now && now.formula().isLiteral();
  }

  private static Temporal join(List<Temporal> parts, boolean isAnd) {
    List<Term> present = new ArrayList<>();
    Set<Temporal> others = new LinkedHashSet<>();
    for (Temporal whole : parts) {
      for (Temporal part :
          (isAnd ? whole instanceof And : whole instanceof Or) ? whole.parts() : List.of(whole)) {
        if (part instanceof Now now) {
          present.add(now.formula());
        } else {
          others.add(part);
        }
      }
    }
    Term state = isAnd ? Logic.and(present) : Logic.or(present);
    if (others.isEmpty() || state == Logic.bool(!isAnd)) {
      return new Now(state);
    }
    List<Temporal> all = new ArrayList<>(others);
    if (!state.isLiteral()) {
      all.add(0, new Now(state));
    }
    return all.size() == 1
        ? all.get(0)
        : isAnd ? new And(List.copyOf(all)) : new Or(List.copyOf(all));
  }

  /** The formulas directly below this one. */
  default List<Temporal> parts() {
    if (this instanceof Always always) {
      return List.of(always.body());
    }
    if (this instanceof Eventually eventually) {
      return List.of(eventually.body());
    }
    if (this instanceof Every every) {
      return List.of(every.body());
    }
    return this instanceof Some some ? List.of(some.body()) : List.of();
  }

  /** The same operator on other parts, one for each of its own. */
  default Temporal with(List<Temporal> parts) {
    if (this instanceof And || this instanceof Or) {
      return join(parts, this instanceof And);
    }
    if (this instanceof Every every) {
      return new Every(every.sort(), every.member(), parts.get(0));
    }
    if (this instanceof Some some) {
      return new Some(some.sort(), some.member(), parts.get(0));
    }
    return this instanceof Now
        ? this
        : this instanceof Always ? always(parts.get(0)) : eventually(parts.get(0));
  }

  /** The opposite, in negation normal form again. */
  default Temporal negated() {
    if (this instanceof Now now) {
      return new Now(Logic.not(now.formula()));
    }
    List<Temporal> parts = parts().stream().map(Temporal::negated).toList();
    if (this instanceof And || this instanceof Or) {
      return join(parts, this instanceof Or);
    }
    if (this instanceof Every every) {
      return new Some(every.sort(), every.member(), parts.get(0));
    }
    if (this instanceof Some some) {
      return new Every(some.sort(), some.member(), parts.get(0));
    }
    return this instanceof Always ? eventually(parts.get(0)) : always(parts.get(0));
  }

  /** With each formula on a state mapped. */
  default Temporal map(UnaryOperator<Term> map) {
    return this instanceof Now now
        ? new Now(map.apply(now.formula()))
        : with(parts().stream().map(part -> part.map(map)).toList());
  }

  /** With a process in place of a free variable. No quantifier inside may bind either. */
  default Temporal at(Term variable, Term process) {
    return map(FirstOrder.substituting(Map.of(variable, process))::apply);
  }

  /** The formulas on states. */
  default Stream<Term> leaves() {
    return this instanceof Now now
        ? Stream.of(now.formula())
        : parts().stream().flatMap(Temporal::leaves);
  }
}
