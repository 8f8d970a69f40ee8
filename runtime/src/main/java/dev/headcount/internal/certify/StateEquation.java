package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Rules.Rule;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.system.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula that every run to a bad state satisfies, for steps that add constants.
 *
 * <p>Cut the run into stretches: at a witness of each {@code once}, and wherever one of some chosen
 * thresholds flips. A threshold is an inequality that all rules move one way, so it flips at most
 * once. Over a stretch, the state changes by each rule's effect times its firings. A rule that
 * fired had a true guard, and {@link Stretch#mayHold} bounds when an inequality in it can have been
 * true. Guards are in negation normal form, so to weaken an inequality is to weaken the guard.
 */
public final class StateEquation {
  /** An inequality {@code excess >= 0} on the places, with what each rule that changes it adds. */
  private record Inequality(Term excess, Map<Integer, Long> changes) {
    boolean canRise() {
      return changes.values().stream().anyMatch(change -> change > 0);
    }

    boolean canFall() {
      return changes.values().stream().anyMatch(change -> change < 0);
    }

    Term formula() {
      return atLeast(excess, ZERO);
    }
  }

  private final Rules system;
  private final List<Rule> rules;

  private final Map<Term, List<Integer>> changers = new HashMap<>();
  private final Map<Term, Inequality> inequalities = new LinkedHashMap<>();
  private final Set<Term> cuts = new LinkedHashSet<>();
  private final Map<Term, Term> flags = new HashMap<>();
  private final List<Term> guards;
  private final List<List<Term>> firings = new ArrayList<>();
  private final List<Term> conjuncts = new ArrayList<>();

  /** The equation for some cuts. One that is no threshold is ignored. */
  public StateEquation(Rules system, Collection<Term> wantedCuts) {
    this.system = system;
    this.rules = system.rules();
    for (int r = 0; r < rules.size(); r++) {
      for (Term place : rules.get(r).effect().keySet()) {
        changers.computeIfAbsent(place, key -> new ArrayList<>()).add(r);
      }
    }
    Rewriter linear = new Rewriter(this::asInequalities);
    this.guards = rules.stream().map(rule -> linear.apply(rule.guard())).toList();
    thresholds().stream().filter(wantedCuts::contains).forEach(cuts::add);
    build();
  }

  /** The formula. Its variables for the first state are the problem's own. */
  public Term formula() {
    return and(conjuncts);
  }

  /** For each stretch, the variable for each rule's firings. */
  public List<List<Term>> firings() {
    return Collections.unmodifiableList(firings);
  }

  /**
   * Whether a rule's guard has an inequality that other rules can only make false, so that it had
   * better fire early.
   */
  public boolean isUrgent(int rule) {
    return inequalitiesIn(guards.get(rule))
        .anyMatch(inequality -> !inequality.canRise() && !isSupply(inequality));
  }

  /** The atoms at which the equation can be cut. */
  public List<Term> thresholds() {
    return thresholdsAmong(inequalities.values().stream());
  }

  /** Those in a rule's guard whose inequality is false in a state. */
  public List<Term> obstacles(int rule, Rewriter state) {
    return thresholdsAmong(
        inequalitiesIn(guards.get(rule))
            .filter(inequality -> state.apply(inequality.formula()) == FALSE));
  }

  private static List<Term> thresholdsAmong(Stream<Inequality> candidates) {
    return candidates
        .filter(
            inequality ->
                inequality.canRise() != inequality.canFall()
                    && (inequality.canRise() || !isSupply(inequality)))
        .map(inequality -> Logic.atomOf(inequality.formula()))
        .distinct()
        .toList();
  }

  private Stream<Inequality> inequalitiesIn(Term guard) {
    return Subterms.variables(guard).stream().map(inequalities::get).filter(Objects::nonNull);
  }

  /**
   * Puts a flag in place of each inequality that rules change. What is not linear in the places
   * becomes true.
   */
  private @Nullable Term asInequalities(Term formula) {
    if (formula.op() == Op.AND || formula.op() == Op.OR) {
      return null;
    }
    if (Collections.disjoint(Subterms.variables(formula), changers.keySet())) {
      return formula;
    }
    Term atom = Logic.atomOf(formula);
    Term excess = minus(atom.arg(0), number(atom.value()));
    boolean isLinear =
        Linear.of(excess).parts().keySet().stream()
            .allMatch(
                part ->
                    part.isVariable()
                        || Collections.disjoint(Subterms.variables(part), changers.keySet()));
    if (!isLinear) {
      return TRUE;
    }
    if (atom == formula) {
      return atom.op() == Op.EQUAL ? and(flag(excess), flag(times(-1, excess))) : flag(excess);
    }
    Term below = flag(minus(number(-1), excess));
    return atom.op() == Op.EQUAL ? or(below, flag(minus(excess, ONE))) : below;
  }

  private Term flag(Term excess) {
    return flags.computeIfAbsent(excess, this::newFlag);
  }

  private Term newFlag(Term excess) {
    Map<Integer, Long> changes = new TreeMap<>();
    Linear.of(excess)
        .parts()
        .forEach(
            (place, factor) ->
                changers
                    .getOrDefault(place, List.of())
                    .forEach(
                        r ->
                            changes.merge(
                                r,
                                Math.multiplyExact(
                                    factor, rules.get(r).effect().getOrDefault(place, 0L)),
                                Math::addExact)));
    changes.values().removeIf(change -> change == 0);
    Term flag = Term.flag("inequality#" + inequalities.size());
    inequalities.put(flag, new Inequality(excess, changes));
    return flag;
  }

  /**
   * Whether the inequality only asks for a token in a place that cannot be negative, which the
   * equation nearly says already.
   */
  private static boolean isSupply(Inequality inequality) {
    Term place = plus(inequality.excess(), ONE);
    return place.isVariable() && place.min() == 0;
  }

  private boolean isCut(Inequality inequality) {
    return cuts.contains(Logic.atomOf(inequality.formula()));
  }

  private void build() {
    // Where a guard can close, the step that closes it is a stretch of its own, so that the others
    // see it open throughout.
    boolean withSingleSteps =
        inequalities.values().stream()
            .anyMatch(inequality -> isCut(inequality) && inequality.canFall());
    int cutCount = cuts.size() + system.witnessed().size();
    Problem problem = system.problem();
    Map<Term, Term> state = new LinkedHashMap<>(system.places());
    conjuncts.add(problem.initial());
    Map<Term, List<Term>> sightings = new LinkedHashMap<>();
    for (int stretch = 0; stretch <= (withSingleSteps ? 2 * cutCount : cutCount); stretch++) {
      Rewriter here = Rewriter.of(state);
      system
          .witnessed()
          .forEach(
              (flag, condition) ->
                  sightings
                      .computeIfAbsent(flag, key -> new ArrayList<>())
                      .add(here.apply(condition)));
      state = new Stretch(stretch, state).add(withSingleSteps && stretch % 2 == 1);
    }
    // A flag that is up at the end was raised in a state where we may cut. Of one that is down,
    // nothing is claimed.
    for (Map.Entry<Term, List<Term>> seen : sightings.entrySet()) {
      state.put(seen.getKey(), seen.getKey().primed());
      conjuncts.add(implies(seen.getKey().primed(), or(seen.getValue())));
    }
    conjuncts.add(Rewriter.of(state).apply(system.translate(and(problem.known(), problem.bad()))));
  }

  private final class Stretch {
    final String name;
    final Map<Term, Term> before;
    final Rewriter atStart;
    final List<Term> fired = new ArrayList<>();

    Stretch(int number, Map<Term, Term> before) {
      this.name = "@" + number;
      this.before = before;
      this.atStart = Rewriter.of(before);
    }

    /** Adds the stretch's conjuncts, and gives the places at its end. */
    Map<Term, Term> add(boolean isSingleStep) {
      for (int r = 0; r < rules.size(); r++) {
        fired.add(Term.natural("fired#" + r + name));
      }
      firings.add(fired);
      Map<Term, Term> after = new LinkedHashMap<>();
      before.forEach(
          (place, old) -> {
            Linear value = Linear.of(old);
            changers
                .getOrDefault(place, List.of())
                .forEach(
                    r -> value.add(rules.get(r).effect().getOrDefault(place, 0L), fired.get(r)));
            Term atEnd = place.fresh(place.name() + name);
            after.put(place, atEnd);
            conjuncts.add(equal(atEnd, value.build()));
          });
      Rewriter weakened =
          new Rewriter(
              flag -> inequalities.containsKey(flag) ? mayHold(inequalities.get(flag)) : null);
      for (int r = 0; r < rules.size(); r++) {
        conjuncts.add(implies(Arithmetic.positive(fired.get(r)), weakened.apply(guards.get(r))));
      }
      if (isSingleStep) {
        conjuncts.add(atMost(Arithmetic.sum(fired), ONE));
      }
      Rewriter atEnd = Rewriter.of(after);
      inequalities.forEach(
          (flag, inequality) -> {
            if (isCut(inequality) && inequality.canFall() && !isSingleStep) {
              conjuncts.add(
                  implies(atStart.apply(inequality.formula()), atEnd.apply(inequality.formula())));
            } else if (!inequality.canRise() && !isSupply(inequality)) {
              limitUse(flag, inequality);
            }
          });
      return after;
    }

    /** What is necessary for an inequality to hold before some step of the stretch. */
    Term mayHold(Inequality inequality) {
      if (isCut(inequality) || !inequality.canRise()) {
        return atStart.apply(inequality.formula());
      }
      Linear highest = Linear.of(atStart.apply(inequality.excess()));
      inequality
          .changes()
          .forEach(
              (r, change) -> {
                if (change > 0) {
                  highest.add(change, fired.get(r));
                }
              });
      return atLeast(highest.build(), ZERO);
    }

    /**
     * An inequality that only falls still held before the last firing of the rules that need it.
     */
    void limitUse(Term flag, Inequality inequality) {
      Linear left = Linear.of(atStart.apply(inequality.excess()));
      Linear uses = new Linear();
      long largest = 0;
      for (Map.Entry<Integer, Long> change : inequality.changes().entrySet()) {
        if (Logic.conjuncts(guards.get(change.getKey())).contains(flag)) {
          left.add(change.getValue(), fired.get(change.getKey()));
          uses.add(1, fired.get(change.getKey()));
          largest = Math.max(largest, -change.getValue());
        }
      }
      conjuncts.add(
          implies(Arithmetic.positive(uses.build()), atLeast(left.build(), number(-largest))));
    }
  }

  void state(Script script) {
    script.comment(
        "Lemma (state equation): if every step adds constants, a run to a bad state satisfies"
            + " \"run\" below.\n"
            + "Each rule is one case of a step. Its effect is constant by construction, and so is"
            + " the direction of each threshold.");
    for (int r = 0; r < rules.size(); r++) {
      script.comment("Rule " + r + " adds " + rules.get(r).effect() + " when its guard holds.");
      script.define("guard" + r, rules.get(r).guard());
    }
    cuts.forEach(threshold -> script.comment("Cut at the threshold " + threshold));
    script.define("initial", system.problem().initial());
    script.define("bad", system.problem().bad());
    script.comment(
        "A run of "
            + firings.size()
            + " stretches from a first state to a bad one; \"fired_R@S\" counts rule R in stretch"
            + " S.");
    script.oblige("No run reaches a bad state", script.define("run", formula()));
  }
}
