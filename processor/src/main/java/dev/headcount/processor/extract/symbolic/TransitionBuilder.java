package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.SmallCases;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The action being read: its choices, assumptions and rounds in the order in which they happen, and
 * a breach for each {@code assert} or exception.
 */
public final class TransitionBuilder {
  private final String name;
  private final Site site;
  private final List<String> parameterTypes;
  private final GuardAndChoices whole = new GuardAndChoices();
  private final List<Stage> rounds = new ArrayList<>();
  private final List<Action.Parameter> parameters = new ArrayList<>();
  private final List<Action> breaches = new ArrayList<>();
  private final List<Clause> causes = new ArrayList<>();

  /** What is known of the actors: they are distinct, and members of their groups. */
  private final Map<Term, Term> known = new HashMap<>();

  private Rewriter simplifier = Rewriter.of(Map.of());
  private GuardAndChoices current = whole;
  private boolean hasAssert;
  private boolean dependsOnOrder;
  private int choices;

  public TransitionBuilder(String name, Site site, List<String> parameterTypes) {
    this.name = name;
    this.site = site;
    this.parameterTypes = parameterTypes;
  }

  public String name() {
    return name;
  }

  /** Another action that has come as far as this one, which has no parameters. */
  public TransitionBuilder continued(List<String> types) {
    TransitionBuilder copy = new TransitionBuilder(name, site, types);
    copy.whole.assumptions.addAll(whole.assumptions);
    copy.whole.choices.addAll(whole.choices);
    copy.rounds.addAll(rounds);
    copy.choices = choices;
    return copy;
  }

  public void addParameter(Action.Parameter parameter) {
    if (parameter.isActor()) {
      parameters.stream()
          .filter(Action.Parameter::isActor)
          .forEach(other -> known.put(equal(other.variable(), parameter.variable()), FALSE));
      known.put(FirstOrder.member(parameter.sort(), parameter.variable()), TRUE);
      simplifier = Rewriter.of(Map.copyOf(known));
    }
    parameters.add(parameter);
  }

  /** A term with what is known of the actors put in. */
  public Term simplify(Term term) {
    return known.isEmpty() ? term : simplifier.apply(term);
  }

  /** False only if a formula contradicts what has been assumed so far. */
  public boolean isPossible(Term formula) {
    return formula != FALSE
        && SmallCases.mayHold(
            simplify(formula), and(and(whole.assumptions), and(current.assumptions)));
  }

  /**
   * The same, with more care: it knows that a group has a member just if its size is positive, and
   * that the names of bound variables do not matter.
   */
  boolean isPossibleAtSizes(Term formula, List<Value.GroupRef> groups) {
    Term all =
        BoundVariables.canonical(
            simplify(and(and(whole.assumptions), and(current.assumptions), formula)));
    for (Value.GroupRef group : groups) {
      Term isInhabited = BoundVariables.canonical(Source.of(group, "q").isInhabited());
      if (!Logic.conjuncts(all).contains(not(isInhabited))) {
        continue;
      }
      if (parameters.stream().anyMatch(parameter -> parameter.sort().equals(group.name()))) {
        return false;
      }
      all =
          new Rewriter(
                  term ->
                      term == group.size()
                          ? ZERO
                          : term.isBinder()
                                  && term.arg(0).op() == Term.Op.MEMBER
                                  && term.arg(0).name().equals(group.name())
                              ? term.constant(0)
                              : null)
              .apply(all);
    }
    return all != FALSE;
  }

  /**
   * Notes that the code has an {@code assert} or a {@code throw}, whether or not a path reaches it.
   */
  public void noteAssert() {
    hasAssert = true;
  }

  /** Whether it has one, or may throw otherwise. */
  public boolean hasAssert() {
    return hasAssert || !breaches.isEmpty();
  }

  void noteOrder() {
    dependsOnOrder = true;
  }

  /** Whether it may or may not throw, by the order of a collection. */
  public boolean dependsOnOrder() {
    return dependsOnOrder;
  }

  public List<Action> breaches() {
    return List.copyOf(breaches);
  }

  /** What explains each breach. */
  public List<Clause> causes() {
    return List.copyOf(causes);
  }

  public void assume(Term formula) {
    current.assumptions.add(formula);
  }

  /**
   * New variables like the given ones, for a choice. Those of a round's member are functions of it.
   */
  public List<Term> newLeaves(List<Term> like) {
    choices++;
    return like.stream().map(leaf -> leaf.fresh(leaf.name() + "#" + choices)).toList();
  }

  /** Adds a choice, and gives its leaves as the chooser reads them. */
  public List<Term> choose(Selection choice, Value.@Nullable Member self) {
    current.choices.add(choice);
    return self == null ? choice.leaves() : choice.leavesOf(self.process());
  }

  /** Runs a member's step, and keeps what it assumes and chooses apart from the rest. */
  State into(GuardAndChoices own, Supplier<State> step) {
    current = own;
    try {
      return step.get();
    } finally {
      current = whole;
    }
  }

  /** Adds a round, unless it does nothing. */
  void addRound(Value.Member member, GuardAndChoices step, List<Stage.Version> versions) {
    Term guard = and(step.assumptions);
    if (guard != TRUE || !versions.isEmpty() || !step.choices.isEmpty()) {
      rounds.add(
          new Stage(
              member.group().name(),
              Round.Quantifier.EVERY,
              member.process(),
              step.choices,
              guard,
              versions));
    }
  }

  /** The function that stands for a field after the rounds so far. */
  Term latestVersion(Term field) {
    Term latest = field;
    for (Stage round : rounds) {
      for (Stage.Version version : round.versions()) {
        latest = version.field() == field ? version.definition().function().symbol() : latest;
      }
    }
    return latest;
  }

  /**
   * Notes that the code fails under a condition. The other members of the same round do not have to
   * get through their steps.
   */
  void breach(Term fails, Site at, Value.@Nullable Member self, Clause cause) {
    List<Stage> taken = new ArrayList<>(rounds);
    Term guard = and(whole.assumptions);
    if (self == null) {
      guard = and(guard, fails);
      causes.add(cause);
    } else {
      causes.add(
          new Clause(
              Clause.Kind.ELEMENT,
              "",
              and(and(current.assumptions), fails),
              List.of(self.group().contains(self.process())),
              Clauses.pieces(self, TRUE),
              List.of(cause)));
      taken.add(
          new Stage(
              self.group().name(),
              Round.Quantifier.SOME,
              self.process(),
              List.copyOf(current.choices),
              and(and(current.assumptions), fails),
              List.of()));
    }
    breaches.add(
        new Action(
            name,
            at,
            parameterTypes,
            List.copyOf(parameters),
            List.copyOf(whole.choices),
            taken,
            guard,
            List.of()));
  }

  public Action finish(List<Update> updates) {
    return new Action(
        name,
        site,
        parameterTypes,
        parameters,
        whole.choices,
        rounds,
        and(whole.assumptions),
        updates);
  }
}
