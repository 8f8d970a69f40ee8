package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The lemma behind invariants of the form "no one or two processes are ever in this view".
 *
 * <p>A step that breaks such an invariant involves only its actors, the processes in the view, and
 * at most one that fails an {@code assert}; all others matter only through counts. A bad state that
 * is existential stays bad when all but its witnesses are removed, and the invariant stays true. So
 * induction on an open {@link Instance} with enough named processes is induction at every size.
 */
public final class NamedProcesses {
  /** The most processes in a view. */
  public static final int MOST_IN_VIEW = 2;

  private static final long MOST_WITNESSES = 4;
  private static final long NOT_EXISTENTIAL = 1 << 20;

  private final Instance instance;
  private final List<String> properties;
  private final TransitionSystem system;
  private final Problem problem;
  private final Set<Term> scalars;

  /** Whether the bad states of these properties have few enough witnesses. */
  public static boolean applies(Specification spec, List<String> properties) {
    return witnesses(spec, properties) <= MOST_WITNESSES;
  }

  public NamedProcesses(Specification spec, List<String> properties) {
    if (!applies(spec, properties)) {
      throw new Certificate.Refused("a bad state is not shown by a few processes");
    }
    Map<String, Integer> named = new LinkedHashMap<>();
    for (Role role : spec.roles()) {
      long needed =
          Stream.concat(spec.transitions().stream(), spec.breaches().stream())
              .mapToLong(
                  move ->
                      MOST_IN_VIEW
                          + move.actors().stream()
                              .filter(actor -> actor.role().equals(role.name()))
                              .count()
                          + move.rounds().stream()
                              .filter(round -> round.quantifier() == Round.Quantifier.SOME)
                              .count())
              .max()
              .orElse(MOST_IN_VIEW);
      named.put(role.name(), (int) Math.max(needed, witnesses(spec, properties)));
    }
    instance = Instance.open(spec, named);
    this.properties = properties;
    system = instance.system();
    problem = Problem.of(system, properties, List.of());
    scalars = new LinkedHashSet<>(problem.variables());
    instance
        .slots()
        .forEach(
            slot -> {
              scalars.remove(slot.present());
              scalars.removeAll(slot.fields().values());
            });
  }

  public Instance instance() {
    return instance;
  }

  public Problem problem() {
    return problem;
  }

  /** The variables of the problem that belong to no process. */
  public Set<Term> scalars() {
    return Collections.unmodifiableSet(scalars);
  }

  /** The formula that says that some named processes are in the view. */
  public Term occurs(ExcludedViews.View view) {
    boolean plain =
        Subterms.all(List.of(view.formula())).stream()
            .allMatch(
                part ->
                    part.op() != Op.COUNT
                        && part.op() != Op.SAME
                        && (!part.isVariable() || scalars.contains(part)));
    if (!plain || view.roles().size() > MOST_IN_VIEW || instance.tuples(view.roles()).isEmpty()) {
      throw new Certificate.Refused("a view is not one of few processes and the shared state");
    }
    List<Term> cases = new ArrayList<>();
    for (List<Instance.Slot> tuple : instance.tuples(view.roles())) {
      Rewriter onTuple =
          new Rewriter(
              part ->
                  part.op() == Op.FIELD
                      ? requireNonNull(tuple.get((int) part.value()).fields().get(part.field()))
                      : null);
      cases.add(
          and(
              and(tuple.stream().map(Instance.Slot::present).toList()),
              onTuple.apply(view.formula())));
    }
    return or(cases);
  }

  Claim state(Script script, List<ExcludedViews.View> excluded) {
    script.comment(
        "Lemma (named processes): a step involves only its actors and the processes of one view,"
            + " and a bad state only its witnesses.\n"
            + "The system below names enough processes for both. Each may be absent, and"
            + " \"unnamed\" counts the others that pass a test.");
    Term invariant = and(excluded.stream().map(view -> not(occurs(view))).toList());
    Induction.state(script, problem, invariant, TRUE);
    return new Claim(properties, system, instance, problem, invariant);
  }

  private static long witnesses(Specification spec, List<String> properties) {
    return witnesses(
        or(properties.stream().map(name -> spec.property(name).target()).toList()),
        new HashMap<>());
  }

  /**
   * A number of processes that can be picked so that the formula, if true, stays true whichever of
   * the others are removed.
   */
  private static long witnesses(Term formula, Map<Term, Long> done) {
    Long known = done.get(formula);
    if (known == null) {
      known =
          Math.min(
              NOT_EXISTENTIAL,
              switch (formula.op()) {
                case AND -> formula.args().stream().mapToLong(arg -> witnesses(arg, done)).sum();
                case OR ->
                    formula.args().stream().mapToLong(arg -> witnesses(arg, done)).max().orElse(0);
                default -> witnessesOfLiteral(formula, done);
              });
      done.put(formula, known);
    }
    return known;
  }

  private static long witnessesOfLiteral(Term literal, Map<Term, Long> done) {
    Term atom = Logic.atomOf(literal);
    if (Subterms.ofKind(Op.COUNT, List.of(atom)).isEmpty()) {
      return 0;
    }
    if (atom.op() != Op.AT_LEAST) {
      return NOT_EXISTENTIAL;
    }
    Linear form = Linear.of(atom.arg(0));
    long most = 0;
    for (Term part : form.parts().keySet()) {
      if (part.op() != Op.COUNT || form.factorOf(part) < 0) {
        return NOT_EXISTENTIAL;
      }
      // An upper bound survives removals if no removal makes another process pass the test.
      if (atom != literal && witnesses(not(part.arg(0)), done) > 0) {
        return NOT_EXISTENTIAL;
      }
      most =
          Math.max(
              most,
              atom == literal
                  ? Math.min(atom.value(), NOT_EXISTENTIAL) * (1 + witnesses(part.arg(0), done))
                  : 0);
    }
    return most;
  }
}
