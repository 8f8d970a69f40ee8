package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.LocalState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A checked proof that every process is always in a local state that has a counter. A counter
 * system leaves out the steps that end elsewhere, so every proof on one rests on this, and the
 * search for the local states need not be trusted. Only {@link #check} makes one.
 *
 * <p>It is an induction on the specification, for one process at a time: an actor, or a member that
 * goes through the rounds. Counts, ints and shared variables may have any value.
 */
public final class LocalStateClosure {
  private final String text;

  private LocalStateClosure(String text) {
    this.text = text;
  }

  /**
   * Checks the local states of a model's counter systems with a fresh solver.
   *
   * @throws Certificate.Refused if a step can leave them
   */
  public static LocalStateClosure check(
      Specification sliced, List<List<LocalState>> spaces, Budget budget) {
    Script script = new Script();
    script.comment(
        "Headcount certificate for "
            + sliced.className()
            + ": every process stays in the local states that have a counter.\n"
            + "The proof stands if a solver answers unsat: no obligation below can fail.");
    for (int i = 0; i < spaces.size(); i++) {
      state(sliced, spaces.get(i), "system " + (i + 1), script);
    }
    return new LocalStateClosure(script.check(budget));
  }

  /** Writes the obligations for the local states of one system. */
  static void state(Specification sliced, List<LocalState> states, String system, Script script) {
    new Obligations(sliced, states, system, script).state();
  }

  public String text() {
    return text;
  }

  private static final class Obligations {
    final Specification spec;
    final String system;
    final Script script;
    final Map<String, Term> membership = new HashMap<>();
    final Map<Term, Term> counts = new HashMap<>();

    Obligations(Specification spec, List<LocalState> states, String system, Script script) {
      this.spec = spec;
      this.system = system;
      this.script = script;
      for (Role role : spec.roles()) {
        membership.put(
            role.name(),
            LocalState.oneOf(
                states.stream().filter(state -> state.role().equals(role.name())).toList(),
                role.fields(Field.Kind.ENUM_ARRAY)));
      }
    }

    Term isKnown(String role, Map<Term, Term> fields) {
      return Rewriter.of(fields).apply(requireNonNull(membership.get(role)));
    }

    void state() {
      script.oblige(
          "The initializers make only the local states of " + system,
          script.define(
              or(spec.roles().stream().map(role -> memberLeaves(spec.start(), role)).toList())));
      Map<String, List<Term>> escapes = new LinkedHashMap<>();
      spec.transitions()
          .forEach(
              transition ->
                  escapes
                      .computeIfAbsent(transition.name(), key -> new ArrayList<>())
                      .add(someoneLeaves(transition)));
      escapes.forEach(
          (name, ways) ->
              script.oblige(
                  "The transition " + name + " keeps to the local states of " + system,
                  script.define(or(ways))));
    }

    Term someoneLeaves(Transition transition) {
      Rewriter meaning = withFreeCounts(Map.of(), counts);
      List<Term> premises = new ArrayList<>(List.of(meaning.apply(transition.guard())));
      List<Term> ways = new ArrayList<>();
      for (Actor actor : transition.actors()) {
        premises.add(isKnown(actor.role(), actor.before()));
        ways.add(not(isKnown(actor.role(), meaning.applyToValues(actor.after()))));
      }
      for (Role role : spec.roles()) {
        if (transition.rounds().stream().anyMatch(round -> round.role().equals(role.name()))) {
          ways.add(and(isKnown(role.name(), Map.of()), memberLeaves(transition, role)));
        }
      }
      return and(and(premises), or(ways));
    }

    /** That a member, whose fields start as their own variables, ends the rounds elsewhere. */
    Term memberLeaves(Transition transition, Role role) {
      Map<Term, Term> fields = new HashMap<>();
      List<Term> conjuncts = new ArrayList<>();
      for (Round round : transition.rounds()) {
        if (round.role().equals(role.name())) {
          // A count may depend on the member's fields, so no two rounds share one.
          Rewriter meaning = withFreeCounts(Map.copyOf(fields), new HashMap<>());
          conjuncts.add(meaning.apply(round.guard()));
          fields.putAll(meaning.applyToValues(round.updates()));
        }
      }
      return and(and(conjuncts), not(isKnown(role.name(), fields)));
    }

    static Rewriter withFreeCounts(Map<Term, Term> fields, Map<Term, Term> counts) {
      return new Rewriter(
          term ->
              switch (term.op()) {
                case COUNT ->
                    counts.computeIfAbsent(term, key -> Term.natural("count#" + counts.size()));
                case FIELD -> fields.getOrDefault(term.field(), term.field());
                default -> null;
              });
    }
  }
}
