package dev.headcount.internal.prove.instances;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the grounding needs to know of a specification, at any size. One thread only. */
final class Signature {
  private final RelationalSpec spec;
  private final Map<Term, StateFunction> functions = new HashMap<>();
  private final Map<Term, Ghost> ghosts = new HashMap<>();
  private final Set<Term> tables = new HashSet<>();
  private final Set<Term> longs = new HashSet<>();
  private final IdentityHashMap<Action, Action.Flat> flats = new IdentityHashMap<>();
  private final Map<Term, Set<Term>> variables = new HashMap<>();

  Signature(RelationalSpec spec) {
    this.spec = spec;
    for (Location field : spec.locations()) {
      List<Term> symbols = field.functions().stream().map(StateFunction::symbol).toList();
      field.functions().forEach(function -> functions.put(function.symbol(), function));
      if (field.isTable()) {
        tables.add(symbols.get(0));
        List<Term> columns = field.functions().get(0).parameters();
        noteLongs(
            field.keyType(),
            columns.subList(field.kind() == Location.Kind.LOCAL ? 1 : 0, columns.size()));
      }
      if (field.type() instanceof Type.MapOf map) {
        noteLongs(map.value(), symbols.subList(1, symbols.size()));
      } else {
        noteLongs(field.type(), symbols);
      }
    }
    for (Ghost ghost : spec.ghosts()) {
      functions.put(ghost.function().symbol(), ghost.function());
      ghosts.put(ghost.function().symbol(), ghost);
      longs.add(ghost.function().symbol());
    }
  }

  private void noteLongs(Type type, List<Term> leaves) {
    List<Type> parts = List.of();
    int next = 0;
    if (type instanceof Type.Int number && number.isLong()) {
      longs.add(leaves.get(0));
    } else if (type instanceof Type.ArrayOf array) {
      parts = Collections.nCopies(array.length(), array.item());
    } else if (type instanceof Type.Union union) {
      next = union.offsetOf(0);
      parts =
          union.variants().stream()
              .flatMap(variant -> variant.components().stream())
              .map(Type.Component::type)
              .toList();
    }
    for (Type part : parts) {
      noteLongs(part, leaves.subList(next, next + part.width()));
      next += part.width();
    }
  }

  RelationalSpec spec() {
    return spec;
  }

  /** The function of the state that a symbol stands for, if any. */
  @Nullable StateFunction function(Term symbol) {
    return functions.get(symbol);
  }

  @Nullable Ghost ghost(Term symbol) {
    return ghosts.get(symbol);
  }

  /** Whether it is a relation with no finite domain, which is kept as rows. */
  boolean isTable(Term symbol) {
    return tables.contains(symbol);
  }

  /**
   * Whether a function, a column, or an input of an action that was flattened, may leave the ints.
   */
  boolean isLong(Term symbol) {
    return longs.contains(symbol);
  }

  Action.Flat flat(Action action) {
    return flats.computeIfAbsent(
        action,
        key -> {
          action.parameters().forEach(each -> noteLongs(each.type(), List.of(each.variable())));
          Stream.concat(
                  action.choices().stream(),
                  action.rounds().stream().flatMap(round -> round.choices().stream()))
              .forEach(choice -> noteLongs(choice.type(), choice.leaves()));
          return action.flatten();
        });
  }

  /** The variables in a term, bound or free. */
  Set<Term> variablesIn(Term term) {
    Set<Term> found = variables.get(term);
    if (found == null) {
      found = term.isVariable() ? Set.of(term) : new HashSet<>();
      for (Term arg : term.args()) {
        found.addAll(variablesIn(arg));
      }
      variables.put(term, found);
    }
    return found;
  }
}
