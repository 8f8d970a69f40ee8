package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.Requirement;
import java.util.function.Function;

/**
 * A claim that a run with some {@link Tail} satisfies a goal in every state from some point on. For
 * a whole proof the goal is false, so there is no such run. Nothing in it is trusted, but the rule
 * of each form is.
 */
public sealed interface Derivation {
  /** Takes the obligations of a derivation. */
  interface Duties {
    /** No step of the tail may satisfy what the function gives for its motion. */
    void forbid(String claim, Tail tail, Function<Motion, Term> failure);

    /** Refuses a term that is of the wrong sort, or speaks of more than the tail's state. */
    void requireOnState(Tail tail, Term term, Term.Sort sort);
  }

  /** Gives the obligations that make this a proof. */
  void state(Tail tail, Term goal, Duties duties);

  /** The goal follows from what is known. */
  record Evident() implements Derivation {
    @Override
    public void state(Tail tail, Term goal, Duties duties) {
      duties.forbid(
          goal == FALSE ? "No state is left" : "What is left is so for the pinned process",
          tail,
          motion -> not(motion.before(goal)));
    }
  }

  /** A natural number that never rises is constant in the end. */
  record Rank(Term rank, Derivation rest) implements Derivation {
    public static Term failure(Motion motion, Term rank) {
      return or(
          greater(motion.after(rank), motion.before(rank)), greater(ZERO, motion.before(rank)));
    }

    @Override
    public void state(Tail tail, Term goal, Duties duties) {
      duties.requireOnState(tail, rank, Term.Sort.INTEGER);
      duties.forbid(
          "The rank is never negative, and never rises", tail, motion -> failure(motion, rank));
      rest.state(tail.keeping(rank), goal, duties);
    }
  }

  /** A test that stays true once it is true is in the end always true, or always false. */
  record Split(Term test, Derivation ifTrue, Derivation ifFalse) implements Derivation {
    public static Term failure(Motion motion, Term test) {
      return and(motion.before(test), not(motion.after(test)));
    }

    @Override
    public void state(Tail tail, Term goal, Duties duties) {
      duties.requireOnState(tail, test, Term.Sort.BOOLEAN);
      duties.forbid("The case stays true once it is true", tail, motion -> failure(motion, test));
      ifTrue.state(tail.within(test), goal, duties);
      ifFalse.state(tail.within(not(test)), goal, duties);
    }
  }

  /**
   * If no step meets a requirement, it is in the end never requested.
   *
   * @param requirement its position among those of the runs
   */
  record Unmet(int requirement, Derivation rest) implements Derivation {
    public static Term failure(Motion motion, Requirement requirement) {
      return or(motion.before(requirement.relief()), motion.takes(requirement));
    }

    @Override
    public void state(Tail tail, Term goal, Duties duties) {
      Requirement unmet = tail.product().runs().requirements().get(requirement);
      duties.forbid("No step meets " + unmet.text(), tail, motion -> failure(motion, unmet));
      rest.state(tail.within(not(unmet.request())), goal, duties);
    }
  }

  /**
   * A group is finite, so if any one member passes a test in the end, there is a time from which
   * all do.
   *
   * @param test on the state so far, and on the next pin
   */
  record Each(String sort, Term test, Derivation ofOne, Derivation rest) implements Derivation {
    @Override
    public void state(Tail tail, Term goal, Duties duties) {
      Tail pinned = tail.pinning(sort);
      duties.requireOnState(pinned, test, Term.Sort.BOOLEAN);
      Term all = pinned.product().runs().lastPin().forEvery(test);
      // The new pin may have bits of its own, which would differ from member to member.
      duties.requireOnState(tail, all, Term.Sort.BOOLEAN);
      ofOne.state(pinned, test, duties);
      rest.state(tail.within(all), goal, duties);
    }
  }
}
