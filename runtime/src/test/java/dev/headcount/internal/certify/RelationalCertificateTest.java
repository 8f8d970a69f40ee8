package dev.headcount.internal.certify;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.FirstOrder.NULL;
import static dev.headcount.internal.logic.FirstOrder.count;
import static dev.headcount.internal.logic.FirstOrder.exists;
import static dev.headcount.internal.logic.FirstOrder.leastOf;
import static dev.headcount.internal.logic.FirstOrder.sumOf;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each axiom and obligation, with a true proof and with false ones that lack a side condition. */
class RelationalCertificateTest {
  private static final Site SITE = new Site("Club", "member", "Club.java", 1);
  private static final String GOAL = "misses the goal";
  private static final String NOT_NEW = "not a new variable";
  private static final String MALFORMED = "no instance of its axiom";

  /** The positions of the moves. */
  private static final int STEP = 1;

  private static final int STAY = 2;

  private final Term p = Term.process("p", false);
  private final Term w = Term.process("w", false);
  private final Term size = Term.natural("size");
  private final Term all = FirstOrder.member("nodes", p);
  private final Location red = local("red", new Type.Bool());
  private final Location blue = local("blue", new Type.Bool());
  private final Location load = local("load", new Type.Int(false));
  private final Location friend = local("friend", new Type.Reference("Node", false));
  private final Location leader = shared("leader", new Type.Reference("Node", true));
  private final Location clock = shared("clock", new Type.Int(false));
  private final Term boss = leader.variable();
  private final Term now = clock.variable();
  private final Term amount = Term.natural("amount");
  private final StateFunction earlier = new StateFunction(Term.variable("earlier"), List.of());
  private final Term reds = canonical(count(all, of(red, p)));
  private final Term blues = canonical(count(all, of(blue, p)));
  private final Term everyone = canonical(count(all, TRUE));
  private final Term someRed = canonical(exists(all, of(red, p)));
  private final Term somePurple = canonical(exists(all, and(of(red, p), of(blue, p))));

  private static Term canonical(Term term) {
    return BoundVariables.canonical(term);
  }

  private static Location local(String name, Type type) {
    return new Location(
        name,
        Location.Kind.LOCAL,
        SITE,
        type,
        List.of(
            new StateFunction(type.variables(name).get(0), List.of(Term.process("owner", false)))));
  }

  private static Location shared(String name, Type type) {
    return new Location(
        name,
        Location.Kind.SHARED,
        SITE,
        type,
        List.of(new StateFunction(type.variables(name).get(0), List.of())));
  }

  private static Term of(Location field, Term process) {
    return field.functions().get(0).at(List.of(process));
  }

  private Action action(String name, Term guard, Term time) {
    return new Action(
        name,
        SITE,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        guard,
        List.of(new Update(clock.functions().get(0), time, List.of())));
  }

  /** The clock starts at zero and goes up by any amount. An assert fails if it is negative. */
  private RelationalSpec spec(Property.Kind kind, Term formula) {
    return new RelationalSpec(
        "Club",
        "Club",
        List.of(
            new Sort(
                "nodes", size, SITE, "Node", List.of("Node"), List.of(red, blue, load, friend))),
        List.of(leader, clock),
        List.of(action("start", TRUE, ZERO)),
        null,
        List.of(),
        List.of(action("tick", TRUE, plus(now, amount))),
        List.of(action("tick", greater(ZERO, now), now)),
        List.of(
            new Property("claim", kind, SITE, formula, false, List.of(), Term.flag("breached"))),
        List.of(new Ghost(earlier, List.of(), now, now)),
        List.of(),
        List.of(),
        List.of(),
        Clause.Index.NONE);
  }

  private RelationalCertificate check(
      Property.Kind kind, Term formula, List<Term> facts, Map<Obligation, List<Lemma>> lemmas) {
    return RelationalCertificate.check(
        spec(kind, formula),
        List.of("claim"),
        new QuantifiedInvariant(
            facts.stream().map(fact -> new Fact("a fact\n(assert false)", fact)).toList(), lemmas),
        LockSystem.budget());
  }

  /** That a formula holds in any state. */
  private RelationalCertificate valid(Term formula, Lemma... lemmas) {
    return check(
        Property.Kind.SAFETY,
        formula,
        List.of(),
        Map.of(new Obligation(STAY, formula), List.of(lemmas)));
  }

  private RelationalCertificate inductive(Term formula, Term... facts) {
    return check(Property.Kind.SAFETY, formula, List.of(facts), Map.of());
  }

  private static void assertAccepted(RelationalCertificate certificate) {
    assertThat(Scripts.run(certificate.text(), LockSystem.budget())).containsExactly("unsat");
  }

  private static void assertRefused(String why, Runnable check) {
    assertThat(assertThrows(Certificate.Refused.class, check::run)).hasMessageThat().contains(why);
  }

  private Lemma pigeonhole(Map<Term, Long> factors, Term... named) {
    return new Lemma.Pigeonhole(factors, Stream.of(named).map(List::of).toList(), List.of(w));
  }

  @Test
  void anInstanceMustBeInTheDomain() {
    Lemma lemma = new Lemma.Instance(someRed, List.of(boss));
    Term isRed = of(red, boss);
    assertAccepted(valid(implies(and(isRed, FirstOrder.member("nodes", boss)), someRed), lemma));
    assertRefused(GOAL, () -> valid(implies(isRed, someRed), lemma));
    assertRefused(MALFORMED, () -> valid(FALSE, new Lemma.Instance(someRed, List.of(now))));
    assertRefused(MALFORMED, () -> valid(FALSE, new Lemma.Instance(reds, List.of(boss))));
  }

  @Test
  void aWitnessMustBeNew() {
    Term someBlue = canonical(exists(all, of(blue, p)));
    Lemma purple = new Lemma.Witness(somePurple, List.of(w));
    assertAccepted(
        valid(implies(somePurple, someRed), purple, new Lemma.Instance(someRed, List.of(w))));
    assertRefused(
        NOT_NEW,
        () -> valid(implies(someRed, of(red, boss)), new Lemma.Witness(someRed, List.of(boss))));
    assertRefused(
        NOT_NEW,
        () ->
            valid(
                implies(and(someRed, someBlue), somePurple),
                new Lemma.Witness(someRed, List.of(w)),
                new Lemma.Witness(someBlue, List.of(w)),
                new Lemma.Instance(somePurple, List.of(w))));
    assertRefused(NOT_NEW, () -> valid(not(someRed), new Lemma.Witness(someRed, List.of(NULL))));
    Term another = canonical(exists(all, not(equal(p, w))));
    assertRefused(NOT_NEW, () -> valid(FALSE, new Lemma.Witness(another, List.of(w))));
  }

  @Test
  void aMinimumIsAttainedOrZero() {
    Term least = canonical(leastOf(all, of(red, p), of(load, p)));
    Term someIdle = canonical(exists(all, atMost(of(load, p), ZERO)));
    Lemma[] lemmas = {
      new Lemma.Witness(least, List.of(w)), new Lemma.Instance(someIdle, List.of(w))
    };
    assertAccepted(valid(or(someIdle, not(someRed), greater(least, ZERO)), lemmas));
    assertRefused(GOAL, () -> valid(or(someIdle, greater(least, ZERO)), lemmas));

    Lemma bound = new Lemma.Instance(least, List.of(boss));
    Term isBelow = implies(FirstOrder.member("nodes", boss), atMost(least, of(load, boss)));
    assertAccepted(valid(implies(of(red, boss), isBelow), bound));
    assertRefused(GOAL, () -> valid(isBelow, bound));
  }

  @Test
  void majoritiesMeetButHalvesDoNot() {
    Lemma[] lemmas = {
      pigeonhole(Map.of(reds, 1L, blues, 1L, everyone, -1L)),
      new Lemma.Instance(somePurple, List.of(w))
    };
    assertAccepted(valid(implies(greater(plus(reds, blues), size), somePurple), lemmas));
    assertRefused(GOAL, () -> valid(implies(atLeast(plus(reds, blues), size), somePurple), lemmas));
  }

  @Test
  void aRowCountsOnceAndOnlyInItsDomain() {
    Term isMember = FirstOrder.member("nodes", boss);
    Lemma twice = pigeonhole(Map.of(reds, -1L), boss, boss);
    assertAccepted(valid(implies(and(isMember, of(red, boss)), atLeast(reds, ONE)), twice));
    assertRefused(
        GOAL, () -> valid(implies(and(isMember, of(red, boss)), greater(reds, ONE)), twice));
    assertRefused(GOAL, () -> valid(implies(of(red, boss), atLeast(reds, ONE)), twice));
  }

  @Test
  void aSumMayBeNegative() {
    Term total = canonical(sumOf(all, TRUE, of(load, p)));
    Term someNegative = canonical(exists(all, greater(ZERO, of(load, p))));
    Lemma[] lemmas = {pigeonhole(Map.of(total, -1L)), new Lemma.Instance(someNegative, List.of(w))};
    assertAccepted(valid(or(someNegative, atLeast(total, ZERO)), lemmas));
    assertRefused(GOAL, () -> valid(atLeast(total, ZERO), lemmas));
  }

  @Test
  void aPigeonholeNeedsSumsAndANewWitness() {
    assertRefused(NOT_NEW, () -> valid(equal(reds, ZERO), pigeonhole(Map.of(reds, 1L), w)));
    Term least = canonical(leastOf(all, TRUE, of(load, p)));
    assertRefused(MALFORMED, () -> valid(FALSE, pigeonhole(Map.of(least, 1L))));
  }

  @Test
  void aTypeSpeaksOnlyOfMembersAndOfTheModelsFields() {
    Lemma lemma = new Lemma.Typing(friend, List.of(boss));
    Term hasFriend = FirstOrder.member("nodes", of(friend, boss));
    assertAccepted(valid(implies(FirstOrder.member("nodes", boss), hasFriend), lemma));
    assertRefused(GOAL, () -> valid(hasFriend, lemma));
    Location neverNull =
        new Location(
            "leader",
            Location.Kind.SHARED,
            SITE,
            new Type.Reference("Node", false),
            leader.functions());
    assertRefused(
        MALFORMED, () -> valid(not(equal(boss, NULL)), new Lemma.Typing(neverNull, List.of())));
  }

  @Test
  void aBinderNeedsAFiniteDomain() {
    Term overField = exists(of(red, p), of(blue, p));
    assertRefused("neither a group nor a set", () -> inductive(TRUE, overField));
    assertRefused(
        "neither a group nor a set", () -> valid(FALSE, new Lemma.Witness(overField, List.of(w))));
  }

  @Test
  void theInvariantIsInitialInductiveAndSafe() {
    Term sound = atLeast(now, ZERO);
    assertAccepted(inductive(not(now.is(-1)), sound));
    assertRefused(
        "the start, leads to fact 1", () -> inductive(atLeast(now, ONE), atLeast(now, ONE)));
    assertRefused(
        "tick, leads to fact 2", () -> inductive(atMost(now, ONE), sound, atMost(now, ONE)));
    assertRefused(GOAL, () -> inductive(atMost(now, ONE), sound));
    assertRefused(GOAL, () -> check(Property.Kind.REACHABLE, sound, List.of(sound), Map.of()));
    assertRefused("not in the state", () -> inductive(now.is(0), now.is(0), amount.is(0)));
  }

  @Test
  void ghostsStartAndStep() {
    Term isMonotone = atMost(earlier.symbol(), now);
    assertAccepted(inductive(isMonotone, isMonotone));
    Term isFrozen = earlier.symbol().is(0);
    assertRefused("tick, leads to", () -> inductive(isFrozen, isFrozen));
  }

  @Test
  void theAssertionsNeedEveryBreachExcluded() {
    assertAccepted(check(Property.Kind.ASSERTIONS, TRUE, List.of(atLeast(now, ZERO)), Map.of()));
    assertRefused(
        "a failure in tick", () -> check(Property.Kind.ASSERTIONS, TRUE, List.of(), Map.of()));
  }

  @Test
  void aWitnessIsNoneOfTheStepsChoices() {
    Term fact = now.is(0);
    List<Lemma> lemmas = List.of(new Lemma.Witness(someRed, List.of(amount)));
    assertRefused(
        NOT_NEW,
        () ->
            check(
                Property.Kind.SAFETY,
                fact,
                List.of(fact),
                Map.of(new Obligation(STEP, fact), lemmas)));
  }

  /**
   * Each process is its own friend, which would make null the friend of null, though no friend is
   * null.
   */
  @Test
  void aFieldOfNullProvesNothing() {
    StateFunction friends = friend.functions().get(0);
    RelationalSpec plain = spec(Property.Kind.SAFETY, atMost(now, ZERO));
    Action start =
        new Action(
            "start",
            SITE,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            TRUE,
            List.of(
                new Update(clock.functions().get(0), ZERO, List.of()),
                new Update(leader.functions().get(0), NULL, List.of()),
                new Update(friends, friends.parameters().get(0), List.of())));
    RelationalSpec spec =
        new RelationalSpec(
            plain.className(),
            plain.simpleName(),
            plain.sorts(),
            plain.fields(),
            List.of(start),
            null,
            List.of(),
            plain.transitions(),
            List.of(),
            plain.properties(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            plain.clauses());
    List<Fact> facts =
        List.of(new Fact("", equal(boss, NULL)), new Fact("", equal(of(friend, boss), boss)));
    assertRefused(
        "the start",
        () ->
            RelationalCertificate.check(
                spec,
                List.of("claim"),
                new QuantifiedInvariant(facts, Map.of()),
                LockSystem.budget()));
  }
}
