package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads a step of the bytecode as one of the specification: it gives an action's variables the
 * arguments and the choices that the JVM had. One thread only.
 */
public final class ActionMatcher {
  /**
   * An action whose variables are bound in the evaluator, which has the state before loaded.
   *
   * @param selections for each choice of the JVM, in order, the one that was read, if any
   * @param isExact whether the action makes just the choices that the JVM made
   */
  public record Match(
      Action action, Action.Flat flat, List<Optional<Selection>> selections, boolean isExact) {}

  /** A selection, with when it is made on the state before. The protocol's own has no round. */
  private record Call(Selection selection, Term made, @Nullable Stage round) {}

  private record Prepared(Action source, Action.Flat flat, List<Call> calls) {}

  private final RelationalSpec spec;
  private final TermEvaluator evaluator;
  private final IdentityHashMap<Action, Prepared> prepared = new IdentityHashMap<>();

  public ActionMatcher(RelationalSpec spec, TermEvaluator evaluator) {
    this.spec = spec;
    this.evaluator = evaluator;
  }

  /** The start, the transition or, for a failed step, the breach whose guard a visit passes. */
  public Optional<Match> match(Visit visit) {
    Visit parent = visit.parent();
    evaluator.load(parent == null ? visit : parent);
    List<Chosen> arguments = new ArrayList<>();
    List<Chosen> choices = new ArrayList<>();
    visit
        .made()
        .forEach(
            chosen -> (chosen.process() == Chooser.ARGUMENT ? arguments : choices).add(chosen));
    for (Action action :
        parent == null
            ? spec.start()
            : visit.failsAssertion() ? spec.breaches() : spec.transitions()) {
      if ((parent == null || action.name().equals(visit.transition()))
          && bind(action.parameters(), arguments, visit.layout())) {
        Match match =
            bind(prepared.computeIfAbsent(action, ActionMatcher::prepare), choices, visit);
        if (evaluator.holds(match.flat().guard())) {
          return Optional.of(match);
        }
      }
    }
    return Optional.empty();
  }

  private static Prepared prepare(Action action) {
    Action.Flat flat = action.flatten();
    List<Call> calls = new ArrayList<>();
    BiConsumer<Selection, @Nullable Stage> add =
        (choice, round) -> calls.add(new Call(choice, flat.versions().apply(choice.made()), round));
    action.choices().forEach(choice -> add.accept(choice, null));
    action.rounds().forEach(round -> round.choices().forEach(choice -> add.accept(choice, round)));
    return new Prepared(action, flat, calls);
  }

  private boolean bind(List<Action.Parameter> parameters, List<Chosen> arguments, Layout layout) {
    for (int i = 0; i < parameters.size(); i++) {
      Action.Parameter parameter = parameters.get(i);
      long value = arguments.get(i).value();
      if (parameter.isActor() && !layout.sortOf((int) value).name().equals(parameter.sort())) {
        return false;
      }
      evaluator.bind(parameter.variable(), value);
    }
    return true;
  }

  /**
   * Whether a call is made may depend on a round's choices before it, and the other way round. So
   * the choices are dealt out until they stay where they are.
   */
  private Match bind(Prepared action, List<Chosen> choices, Visit visit) {
    Map<Integer, List<Integer>> byProcess = new HashMap<>();
    for (int i = 0; i < choices.size(); i++) {
      byProcess.computeIfAbsent(choices.get(i).process(), key -> new ArrayList<>()).add(i);
    }
    List<Integer> dealt = List.of();
    for (int pass = 0; ; pass++) {
      List<Integer> before = dealt;
      dealt = new ArrayList<>();
      Map<Integer, Iterator<Integer>> left = new HashMap<>();
      byProcess.forEach((process, positions) -> left.put(process, positions.iterator()));
      List<Optional<Selection>> selections =
          new ArrayList<>(Collections.nCopies(choices.size(), Optional.empty()));
      boolean isExact = true;
      for (Call call : action.calls()) {
        Stage round = call.round();
        Map<Long, long[]> taken = new HashMap<>();
        for (int process :
            round == null
                ? new int[] {Layout.PROTOCOL}
                : visit.layout().members(round.sort()).toArray()) {
          if (round != null) {
            evaluator.bind(round.member(), process);
          }
          Iterator<Integer> next = left.getOrDefault(process, Collections.emptyIterator());
          boolean isMade = evaluator.holds(call.made());
          int position = isMade && next.hasNext() ? next.next() : -1;
          long[] leaves = position < 0 ? null : leaves(call.selection(), choices.get(position));
          dealt.add(position);
          isExact &= !isMade || leaves != null;
          if (leaves != null) {
            taken.put((long) process, leaves);
            selections.set(position, Optional.of(call.selection()));
          }
        }
        assign(call, taken);
      }
      if (dealt.equals(before) || pass > action.calls().size()) {
        return new Match(
            action.source(),
            action.flat(),
            selections,
            isExact && !selections.contains(Optional.empty()));
      }
    }
  }

  /** It is null if the choice is not of that kind, or is outside the range that was read. */
  private static long @Nullable [] leaves(Selection selection, Chosen chosen) {
    Function<Type, long[]> element = chosen.element();
    if (selection.isElement() != (element != null)) {
      return null;
    }
    try {
      long[] leaves =
          element == null ? new long[] {chosen.value()} : element.apply(selection.type());
      for (int i = 0; i < leaves.length; i++) {
        Term variable = selection.leaves().get(i);
        if (leaves[i] < variable.min() || leaves[i] > variable.max()) {
          return null;
        }
      }
      return leaves;
    } catch (ReplayMismatch e) {
      return null;
    }
  }

  /** A choice that is not made has any value in its range. */
  private void assign(Call call, Map<Long, long[]> taken) {
    List<Term> variables = call.selection().leaves();
    for (int i = 0; i < variables.size(); i++) {
      int leaf = i;
      Term variable = variables.get(leaf);
      LongUnaryOperator value =
          process -> {
            long[] leaves = taken.get(process);
            return leaves == null ? Chooser.centre(variable.min(), variable.max()) : leaves[leaf];
          };
      if (call.round() == null) {
        evaluator.bind(variable, value.applyAsLong(Layout.PROTOCOL));
      } else {
        evaluator.define(variable, member -> value.applyAsLong(member[0]));
      }
    }
  }
}
