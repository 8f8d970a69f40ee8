package dev.headcount.internal.prove.inference;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A formula that may be an invariant, and how it stands. */
final class Conjecture {
  enum Standing {
    OPEN,

    /** It cannot be proved in the current language. */
    DROPPED,

    /** A reachable state makes it false. */
    REFUTED
  }

  /** Canonical, or {@link Strengthening#NO_BREACH}. */
  final Term formula;

  /** Whether it is true in the evaluator's state. */
  final BooleanSupplier holds;

  /** That of its clause, or zero if the user stated it. */
  final int cost;

  Standing standing = Standing.OPEN;

  /** In how many of the instances it must be kept. */
  int instances;

  /** The action for which its proof for all sizes failed last. */
  @Nullable Action suspect;

  /** For an instance, the conjectures with which no step there breaks it. */
  final Map<Integer, List<Conjecture>> supports = new TreeMap<>();

  Conjecture(Term formula, BooleanSupplier holds, int cost) {
    this.formula = formula;
    this.holds = holds;
    this.cost = cost;
    this.instances = Instances.neededFor(formula);
  }

  boolean isOpen() {
    return standing == Standing.OPEN;
  }

  boolean isStated() {
    return cost == 0;
  }

  /**
   * Whether it had better do without a hypothesis, since its proof for all sizes has failed. In a
   * small instance, a chain of witnesses soon ends, so a promise of one for everything implies more
   * there than in general.
   */
  boolean distrusts(Conjecture hypothesis) {
    Term promise = hypothesis.formula;
    return suspect != null
        && hypothesis != this
        && promise.op() == Term.Op.NOT
        && Subterms.ofKind(Term.Op.NOT, promise.args()).stream()
            .anyMatch(part -> part.arg(0).op() == Term.Op.EXISTS);
  }

  void drop() {
    standing = isOpen() ? Standing.DROPPED : standing;
  }

  /** The first instance in which it is not known to be kept, or -1. */
  int doubtfulInstance() {
    for (int i = 0; i < instances; i++) {
      List<Conjecture> support = supports.get(i);
      if (support == null || !support.stream().allMatch(Conjecture::isOpen)) {
        return i;
      }
    }
    return -1;
  }

  List<Conjecture> support() {
    return supports.values().stream()
        .flatMap(List::stream)
        .filter(Conjecture::isOpen)
        .distinct()
        .toList();
  }

  /** Some conjectures, and then all that they rest on, the nearest first. */
  static List<Conjecture> withSupports(List<Conjecture> roots) {
    List<Conjecture> needed = new ArrayList<>(roots);
    Set<Conjecture> seen = new HashSet<>(roots);
    for (int i = 0; i < needed.size(); i++) {
      needed.get(i).support().stream().filter(seen::add).forEach(needed::add);
    }
    return needed;
  }

  /** Those that can be assumed. */
  static List<Term> hypotheses(Collection<Conjecture> some) {
    return some.stream()
        .filter(each -> each.isOpen() && each.formula != Strengthening.NO_BREACH)
        .map(each -> each.formula)
        .distinct()
        .toList();
  }
}
