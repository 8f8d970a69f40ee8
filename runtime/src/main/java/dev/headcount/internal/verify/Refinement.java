package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counter;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Projection;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds counters that make a projection fine enough for a property, and words them as
 * {@code @Counter} methods.
 */
final class Refinement {
  private record Candidate(Counter counter, String method) {}

  private final CompiledModel model;
  private final Specification sliced;
  private final Abstraction abstraction;
  private final BiFunction<TransitionSystem, Budget, Boolean> proves;

  /** The function tells whether the property is proved in a projection. */
  Refinement(
      CompiledModel model,
      Specification sliced,
      BiFunction<TransitionSystem, Budget, Boolean> proves) {
    this.model = model;
    this.sliced = sliced;
    this.abstraction = requireNonNull(model.abstraction());
    this.proves = proves;
  }

  String advice(Budget budget) {
    List<Candidate> byField = new ArrayList<>();
    for (Role role : sliced.roles()) {
      for (Field field : role.fields(Field.Kind.ENUM_ARRAY)) {
        // The count of the first value follows from the others and the size.
        LongStream.rangeClosed(1, field.variable().max())
            .forEach(
                value ->
                    byField.add(
                        candidate(
                            role, Map.of(field.variable(), field.variable().constant(value)))));
      }
    }
    List<Candidate> byState =
        model.states().stream()
            .map(state -> candidate(sliced.role(state.role()), state.fields()))
            .toList();
    Optional<List<Candidate>> enough =
        Stream.concat(byField.stream().map(List::of), Stream.of(byField, byState))
            .filter(extra -> suffices(extra, budget))
            .findFirst();
    String preface =
        "The declared counters are too coarse for this property, so it was decided with one counter"
            + " for each local state.";
    if (enough.isEmpty()) {
      return preface + " Remove the @Counter methods to start with those.";
    }
    List<Candidate> needed = new ArrayList<>(enough.get());
    for (Candidate candidate : enough.get()) {
      if (needed.size() > 1
          && suffices(needed.stream().filter(other -> other != candidate).toList(), budget)) {
        needed.remove(candidate);
      }
    }
    return preface
        + " This would have sufficed:\n"
        + needed.stream().map(candidate -> "\n  " + candidate.method()).collect(joining());
  }

  private boolean suffices(List<Candidate> extra, Budget budget) {
    if (budget.isSpent()) {
      return false;
    }
    List<Counter> counters =
        Stream.concat(abstraction.counters().stream(), extra.stream().map(Candidate::counter))
            .toList();
    TransitionSystem declared = abstraction.projected();
    return proves.apply(
        new Projection(abstraction.fine(), model.spec(), counters)
            .system(declared.monitors(), name -> declared.goal(name).target()),
        budget.part(budget.remaining(), 3));
  }

  private Candidate candidate(Role role, Map<Term, Term> values) {
    List<String> tests = new ArrayList<>();
    StringBuilder name = new StringBuilder(role.site().member());
    for (Field field : role.fields()) {
      Term value = values.get(field.variable());
      if (value != null) {
        String member = field.site().member();
        String constant = field.show(value.value());
        String type = field.enumType().substring(field.enumType().lastIndexOf('.') + 1);
        tests.add(
            value.isBoolean()
                ? (value == TRUE ? "p." : "!p.") + member
                : "p."
                    + member
                    + (type.isEmpty() ? ".ordinal() == " + value : " == " + type + "." + constant));
        name.append(value == FALSE ? "Not" : "")
            .append(capitalized(member))
            .append(value.isBoolean() ? "" : capitalized(constant.toLowerCase(Locale.ROOT)));
      }
    }
    Term form =
        Arithmetic.sum(
            abstraction.states().stream()
                .filter(
                    state ->
                        state.role().equals(role.name())
                            && state.fields().entrySet().containsAll(values.entrySet()))
                .map(LocalState::counter)
                .toList());
    return new Candidate(
        new Counter(Term.natural("suggested " + role.name() + " " + tests), form),
        "@Counter int "
            + name
            + "() { return "
            + role.site().member()
            + ".count(p -> "
            + (tests.isEmpty() ? "true" : String.join(" && ", tests))
            + "); }");
  }

  private static String capitalized(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }
}
