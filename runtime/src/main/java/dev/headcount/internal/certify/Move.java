package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to come to a state, as a guard and a weakest precondition. Its terms have {@linkplain
 * BoundVariables canonical} binders. One thread only.
 */
public final class Move {
  /** All but a start begin in a state that satisfies the invariant. */
  public enum Kind {
    START,
    TRANSITION,
    /** It changes nothing, so what holds after it is what the invariant implies. */
    STAY,
    /** Likewise, but only where an {@code assert} fails or an exception is thrown. */
    BREACH
  }

  private final Kind kind;
  private final @Nullable Action action;
  private final List<Substitution> lastFirst;
  private final Term guard;

  private Move(
      Kind kind, @Nullable Action action, Term before, List<Substitution> lastFirst, Term after) {
    this.kind = kind;
    this.action = action;
    this.lastFirst = lastFirst;
    this.guard = and(BoundVariables.canonical(before), after(after));
  }

  /** The moves on the variables that their actions have. */
  public static List<Move> all(RelationalSpec spec) {
    return all(spec, Action::flatten);
  }

  /**
   * The same, but all transitions have the same variable for their first actor, and likewise for
   * the next. No obligation is about two moves, so this only lets their lemmas be shared.
   */
  public static List<Move> withSharedActors(RelationalSpec spec) {
    List<Term> shared = new ArrayList<>();
    return all(
        spec,
        transition -> {
          List<Term> own = transition.actors().stream().map(Action.Parameter::variable).toList();
          own.stream().skip(shared.size()).forEach(shared::add);
          List<Term> names = shared.subList(0, own.size());
          Action.Flat flat = transition.flatten();
          Set<Term> others =
              Subterms.variables(
                  Stream.concat(Stream.of(flat.guard()), flat.updates().stream().map(Update::value))
                      .toList());
          own.forEach(others::remove);
          if (Set.copyOf(names).size() < own.size() || !Collections.disjoint(names, others)) {
            return flat;
          }
          Rewriter renaming = FirstOrder.substituting(own, names);
          return new Action.Flat(
              renaming.apply(flat.guard()),
              flat.updates().stream().map(update -> update.map(renaming::apply)).toList(),
              flat.versions());
        });
  }

  private static List<Move> all(RelationalSpec spec, Function<Action, Action.Flat> flattening) {
    List<Move> moves = new ArrayList<>();
    Term initials = and(spec.initials().stream().map(Condition::term).toList());
    for (Action start : spec.start()) {
      Action.Flat flat = start.flatten();
      // A ghost's first value is a term on the first state, with the ghosts before it.
      List<Substitution> lastFirst = new ArrayList<>(List.of(substitution(flat.updates())));
      for (Ghost ghost : spec.ghosts()) {
        lastFirst.add(
            0, substitution(List.of(new Update(ghost.function(), ghost.initial(), List.of()))));
      }
      moves.add(new Move(Kind.START, start, flat.guard(), lastFirst, initials));
    }
    for (Action transition : spec.transitions()) {
      Action.Flat flat = flattening.apply(transition);
      List<Update> updates = new ArrayList<>(flat.updates());
      spec.ghosts().forEach(ghost -> updates.add(ghost.step()));
      moves.add(
          new Move(
              Kind.TRANSITION, transition, flat.guard(), List.of(substitution(updates)), TRUE));
    }
    moves.add(new Move(Kind.STAY, null, TRUE, List.of(), TRUE));
    for (Action breach : spec.breaches()) {
      moves.add(new Move(Kind.BREACH, breach, breach.flatten().guard(), List.of(), TRUE));
    }
    return moves;
  }

  private static Substitution substitution(List<Update> updates) {
    return new Substitution(updates.stream().map(Move::inRange).toList());
  }

  /**
   * A solver takes a function to be in its range at all arguments, also at those that mean nothing,
   * such as null. An update is known to keep it there only at the others, so it is made to at all.
   */
  private static Update inRange(Update update) {
    Term symbol = update.function().symbol();
    List<Term> parameters = update.function().parameters();
    if (parameters.isEmpty()
        || symbol.isBoolean()
        || (symbol.min() == Term.NO_MIN && symbol.max() == Term.NO_MAX)) {
      return update;
    }
    List<Term> any =
        parameters.stream()
            .map(
                each ->
                    each.isBoolean()
                        ? each
                        : each.sort() == Term.Sort.PROCESS
                            ? Term.process(each.name(), true)
                            : Term.variable(each.name()))
            .toList();
    Term value = update.at(any);
    if (symbol.min() <= value.min() && value.max() <= symbol.max()) {
      return update;
    }
    Term fits =
        symbol.sort() == Term.Sort.PROCESS
            ? not(equal(value, FirstOrder.NULL))
            : Arithmetic.inRangeOf(symbol, value);
    Term some = symbol.constant(Math.min(Math.max(0, symbol.min()), symbol.max()));
    return new Update(new StateFunction(symbol, any), ite(fits, value, some), update.added());
  }

  public Kind kind() {
    return kind;
  }

  /** Every move but the stay has one. */
  public Action action() {
    return requireNonNull(action);
  }

  /** Its symbols outside the state are existential. */
  public Term guard() {
    return guard;
  }

  /** The value of a term after this move, as a term on the state before. */
  public Term after(Term term) {
    Term result = BoundVariables.canonical(term);
    for (Substitution substitution : lastFirst) {
      result = substitution.apply(result);
    }
    return BoundVariables.canonical(result);
  }

  /** What must hold after this move if the property's goal cannot be reached. */
  public Term demand(Property property) {
    return switch (kind) {
      case START, TRANSITION -> TRUE;
      case STAY -> not(property.target());
      case BREACH -> bool(property.kind() != Property.Kind.ASSERTIONS);
    };
  }

  /** Whether an invariant must be shown to hold after it. */
  public boolean changesState() {
    return kind == Kind.START || kind == Kind.TRANSITION;
  }
}
