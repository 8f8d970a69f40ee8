package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Monitor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One question about one system: can a bad state be reached?
 *
 * @param variables the state, with the monitors and flags that this question needs
 * @param known what is proved of all reachable states, and so may be assumed
 */
public record Problem(
    List<Term> variables,
    Term initial,
    List<Step> steps,
    List<Monitor> monitors,
    Term bad,
    Term known) {
  /**
   * The question whether any of the properties' goals can be reached, given invariants that are
   * proved.
   */
  public static Problem of(
      TransitionSystem system, Collection<String> properties, Collection<String> proved) {
    List<Term> variables = new ArrayList<>(system.variables());
    List<Term> initial = new ArrayList<>(List.of(system.initial()));
    List<Step> steps = new ArrayList<>(system.steps());
    List<Term> bad = new ArrayList<>();
    for (String property : properties) {
      Goal goal = system.goal(property);
      bad.add(goal.target());
      if (goal.hasBreaches()) {
        Term broken = goal.breached();
        variables.add(broken);
        bad.add(broken);
        initial.add(implies(broken, goal.initialBreach()));
        goal.breaches().forEach(breach -> steps.add(breach.raising(broken)));
      }
    }
    Term known =
        and(proved.stream().map(invariant -> not(system.goal(invariant).target())).toList());
    return monitored(
        new Problem(variables, and(initial), steps, system.monitors(), or(bad), known), List.of());
  }

  /** A system with no bad state yet, and with the monitors that some terms read. */
  public static Problem watching(TransitionSystem system, List<Term> terms, Term known) {
    return monitored(
        new Problem(
            system.variables(), system.initial(), system.steps(), system.monitors(), FALSE, known),
        terms);
  }

  /** Makes those monitors that are read part of the state, and drops the others. */
  private static Problem monitored(Problem plain, List<Term> terms) {
    List<Term> watched = new ArrayList<>(terms);
    watched.addAll(List.of(plain.bad, plain.known, plain.initial));
    if (!plain.monitors.isEmpty()) {
      plain.steps.forEach(step -> watched.add(step.guard()));
    }
    List<Monitor> monitors = needed(plain.monitors, watched);
    List<Term> variables = new ArrayList<>(plain.variables);
    List<Term> initial = new ArrayList<>(List.of(plain.initial));
    for (Monitor monitor : monitors) {
      variables.add(monitor.variable());
      initial.add(equal(monitor.variable(), monitor.initial()));
    }
    return new Problem(variables, and(initial), plain.steps, monitors, plain.bad, plain.known);
  }

  /** A monitor reads only earlier ones, so one pass from the last finds them all. */
  private static List<Monitor> needed(List<Monitor> monitors, List<Term> watched) {
    Set<Term> read = monitors.isEmpty() ? new HashSet<>() : Subterms.variables(watched);
    List<Monitor> needed = new ArrayList<>();
    for (int i = monitors.size() - 1; i >= 0; i--) {
      Monitor monitor = monitors.get(i);
      if (read.contains(monitor.variable())) {
        needed.add(0, monitor);
        read.addAll(Subterms.variables(List.of(monitor.initial(), monitor.next())));
      }
    }
    return needed;
  }

  /** The same question for the first states that satisfy a restriction. */
  public Problem startingIn(Term restriction) {
    return new Problem(variables, and(initial, restriction), steps, monitors, bad, known);
  }

  /** The same question, with more that is true of all reachable states. */
  public Problem knowing(Term facts) {
    return new Problem(variables, initial, steps, monitors, bad, and(known, facts));
  }

  /** A step's updates together with those of the monitors, if it is a step of a run. */
  public Map<Term, Term> updates(Step step) {
    Map<Term, Term> updates = new LinkedHashMap<>(step.updates());
    monitors.forEach(
        monitor -> {
          if (!step.isBreach() && monitor.next() != monitor.variable()) {
            updates.put(monitor.variable(), monitor.next());
          }
        });
    return updates;
  }

  /** The variables that no step changes. */
  public Set<Term> frozen() {
    Set<Term> frozen = new LinkedHashSet<>(variables);
    steps.forEach(step -> updates(step).keySet().forEach(frozen::remove));
    return frozen;
  }

  /** The variables of some terms that are not part of the state. */
  public Set<Term> locals(Collection<Term> terms) {
    Set<Term> locals = Subterms.variables(terms);
    locals.removeAll(new HashSet<>(variables));
    return locals;
  }
}
