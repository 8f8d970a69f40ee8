package dev.headcount.internal.keep;

import dev.headcount.internal.certify.Question;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables and functions of a model that a stored proof may mention. The file gives only a
 * label, and a rank among those with that label, so each has the sort and range that the model now
 * gives it.
 */
final class Vocabulary {
  private final Map<String, List<Term>> byLabel = new HashMap<>();
  private final Map<Term, List<Term>> parameters = new HashMap<>();
  private final Map<Term, List<Update>> definitions = new HashMap<>();
  private final Set<Term> fields = new HashSet<>();
  private final @Nullable RelationalSpec spec;

  private Vocabulary(@Nullable RelationalSpec spec) {
    this.spec = spec;
  }

  /** The state of a counter system, and the fields of its processes. */
  static Vocabulary of(Question question) {
    Vocabulary all = new Vocabulary(null);
    question.problem().variables().forEach(all::add);
    question.spec().scalars().forEach(all::add);
    question.spec().monitors().forEach(monitor -> all.add(monitor.variable()));
    for (Role role : question.spec().roles()) {
      for (Field field : role.fields()) {
        all.add(field.variable());
        all.fields.add(field.variable());
      }
    }
    return all;
  }

  /** The state of a specification, and the arguments and choices of its actions. */
  static Vocabulary of(RelationalSpec spec) {
    Vocabulary all = new Vocabulary(spec);
    spec.sorts().forEach(sort -> all.add(sort.size()));
    spec.locations().forEach(field -> field.functions().forEach(all::add));
    for (Ghost ghost : spec.ghosts()) {
      all.add(ghost.function());
      all.define(ghost.step());
      all.define(new Update(ghost.function(), ghost.initial(), List.of()));
    }
    Stream.of(spec.start(), spec.transitions(), spec.breaches())
        .flatMap(List::stream)
        .forEach(all::add);
    return all;
  }

  private void add(Action action) {
    Action.Flat flat = action.flatten();
    List<Term> terms = new ArrayList<>(List.of(flat.guard()));
    action.parameters().forEach(parameter -> terms.add(parameter.variable()));
    for (Update update : flat.updates()) {
      define(update);
      terms.add(update.value());
      update
          .added()
          .forEach(
              rows -> {
                terms.add(rows.when());
                terms.addAll(rows.row());
              });
    }
    Subterms.symbols(terms).forEach(this::add);
    // No step defines the function of a round's choice, so only the sorts of its arguments matter.
    Subterms.ofKind(Term.Op.APPLY, terms)
        .forEach(use -> parameters.putIfAbsent(use.function(), use.args()));
  }

  private void add(StateFunction function) {
    add(function.symbol());
    parameters.put(function.symbol(), function.parameters());
  }

  private void add(Term symbol) {
    List<Term> alike = byLabel.computeIfAbsent(symbol.name(), label -> new ArrayList<>());
    if (!alike.contains(symbol)) {
      alike.add(symbol);
    }
  }

  private void define(Update update) {
    definitions
        .computeIfAbsent(update.function().symbol(), symbol -> new ArrayList<>())
        .add(update);
  }

  /** Whether a proof may have functions, binders and variables of its own. */
  boolean isFirstOrder() {
    return spec != null;
  }

  List<Location> locations() {
    return spec == null ? List.of() : spec.locations();
  }

  boolean isGroup(String name) {
    return spec != null && spec.sorts().stream().anyMatch(sort -> sort.name().equals(name));
  }

  boolean isField(Term symbol) {
    return fields.contains(symbol);
  }

  /** The rank of a symbol among those with its label, or -1 if it is not the model's. */
  int rank(Term symbol) {
    return byLabel.getOrDefault(symbol.name(), List.of()).indexOf(symbol);
  }

  Optional<Term> symbol(String label, int rank) {
    return byLabel.getOrDefault(label, List.of()).stream().skip(rank).findFirst();
  }

  /** None, for a plain variable. */
  List<Term> parameters(Term symbol) {
    return parameters.getOrDefault(symbol, List.of());
  }

  /**
   * Whether a symbol can be applied to these. A solver is told that every application is in the
   * symbol's range, so outside the parameters' ranges, where a definition promises nothing, that is
   * checked.
   */
  boolean admits(Term symbol, List<Term> arguments) {
    List<Term> expected = parameters(symbol);
    if (!expected.stream()
        .map(Term::sort)
        .toList()
        .equals(arguments.stream().map(Term::sort).toList())) {
      return false;
    }
    return IntStream.range(0, expected.size())
            .allMatch(i -> isWithin(arguments.get(i), expected.get(i)))
        || definitions.getOrDefault(symbol, List.of()).stream()
            .allMatch(update -> isWithin(update.at(arguments), symbol));
  }

  static boolean isWithin(Term term, Term range) {
    return range.min() <= term.min() && term.max() <= range.max();
  }
}
