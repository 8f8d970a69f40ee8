package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.Requirement;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Leaves out the rules of a derivation whose conclusions nothing needs, as the solver's cores tell.
 */
final class Pruning {
  /** A derivation, and the parts of its tail that it rests on. */
  private record Pruned(Derivation derivation, Set<Term> needs) {}

  private Pruning() {}

  static Derivation of(Arena arena, Derivation whole) {
    return prune(arena, Tail.of(arena.product()), FALSE, whole).derivation();
  }

  private static Pruned prune(Arena arena, Tail tail, Term goal, Derivation derivation) {
    Probe probe = arena.probe();
    Motion motion = probe.motion;
    if (derivation instanceof Derivation.Rank rank) {
      Pruned rest = prune(arena, tail.keeping(rank.rank()), goal, rank.rest());
      return !rest.needs.contains(rank.rank())
          ? rest
          : joined(
              new Derivation.Rank(rank.rank(), rest.derivation),
              probe.needed(tail, Derivation.Rank.failure(motion, rank.rank())),
              rest);
    }
    if (derivation instanceof Derivation.Split split) {
      Term test = split.test();
      Pruned ifFalse = prune(arena, tail.within(not(test)), goal, split.ifFalse());
      if (!ifFalse.needs.contains(not(test))) {
        return ifFalse;
      }
      Pruned ifTrue = prune(arena, tail.within(test), goal, split.ifTrue());
      return !ifTrue.needs.contains(test)
          ? ifTrue
          : joined(
              new Derivation.Split(test, ifTrue.derivation, ifFalse.derivation),
              probe.needed(tail, Derivation.Split.failure(motion, test)),
              ifTrue,
              ifFalse);
    }
    if (derivation instanceof Derivation.Unmet unmet) {
      Requirement requirement = tail.product().runs().requirements().get(unmet.requirement());
      Term conclusion = not(requirement.request());
      Pruned rest = prune(arena, tail.within(conclusion), goal, unmet.rest());
      return conclusion != FALSE && !rest.needs.contains(conclusion)
          ? rest
          : joined(
              new Derivation.Unmet(unmet.requirement(), rest.derivation),
              probe.needed(tail, Derivation.Unmet.failure(motion, requirement)),
              rest);
    }
    if (derivation instanceof Derivation.Each each) {
      Tail pinned = tail.pinning(each.sort());
      Term all = pinned.product().runs().lastPin().forEvery(each.test());
      Pruned rest = prune(arena, tail.within(all), goal, each.rest());
      if (!rest.needs.contains(all)) {
        return rest;
      }
      Pruned ofOne = prune(arena.pinning(each.sort()), pinned, each.test(), each.ofOne());
      return joined(
          new Derivation.Each(each.sort(), each.test(), ofOne.derivation, rest.derivation),
          Set.of(),
          ofOne,
          rest);
    }
    return new Pruned(
        derivation,
        tail.region().contains(FALSE)
            ? Set.of(FALSE)
            : probe.needed(tail, not(motion.before(goal))));
  }

  private static Pruned joined(Derivation derivation, Set<Term> own, Pruned... parts) {
    Set<Term> needs = new HashSet<>(own);
    Stream.of(parts).forEach(part -> needs.addAll(part.needs));
    return new Pruned(derivation, needs);
  }
}
