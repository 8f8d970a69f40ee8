package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Limit;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.WeightedProcess;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The local states that get a counter, numbered through all roles. */
final class StateSpace {
  private record Key(String role, Map<Term, Term> fields) {}

  final GuardFilter guardFilter = new GuardFilter();
  private final Specification spec;
  private final List<LocalState> states = new ArrayList<>();
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final Map<String, List<Integer>> byRole = new HashMap<>();

  StateSpace(Specification spec) {
    this.spec = spec;
  }

  /** Every combination of the fields, if there are at most so many. */
  static Optional<StateSpace> product(Specification spec, int most, WorkMeter work) {
    double combinations =
        spec.roles().stream()
            .mapToDouble(
                role ->
                    role.fields(Field.Kind.ENUM_ARRAY).stream()
                        .mapToDouble(field -> field.variable().max() + 1.0)
                        .reduce(1, (a, b) -> a * b))
            .sum();
    if (combinations > most) {
      return Optional.empty();
    }
    StateSpace space = new StateSpace(spec);
    for (Role role : spec.roles()) {
      Map<Term, Term> free = new LinkedHashMap<>();
      role.fields(Field.Kind.ENUM_ARRAY)
          .forEach(field -> free.put(field.variable(), field.variable()));
      CaseSplit.of(free, TRUE, List.of(), work)
          .keySet()
          .forEach(fields -> space.add(role.name(), fields));
    }
    return Optional.of(space);
  }

  /** The enum and boolean fields among some values, in the role's order. */
  static Map<Term, Term> finitePart(Role role, Map<Term, Term> values) {
    Map<Term, Term> finite = new LinkedHashMap<>();
    for (Field field : role.fields()) {
      if (field.kind() == Field.Kind.ENUM_ARRAY) {
        finite.put(field.variable(), requireNonNull(values.get(field.variable())));
      }
    }
    return finite;
  }

  /** The number of a state, which is added if it is new. */
  int add(String role, Map<Term, Term> fields) {
    return numbers.computeIfAbsent(
        new Key(role, fields),
        key -> {
          Limit.LOCAL_STATES.check(states.size() + 1L);
          byRole.computeIfAbsent(role, name -> new ArrayList<>()).add(states.size());
          states.add(LocalState.of(spec.role(role), spec.roles(), fields));
          return states.size() - 1;
        });
  }

  Optional<LocalState> find(String role, Map<Term, Term> fields) {
    return Optional.ofNullable(numbers.get(new Key(role, fields))).map(states::get);
  }

  LocalState get(int number) {
    return states.get(number);
  }

  List<LocalState> all() {
    return Collections.unmodifiableList(states);
  }

  /** The numbers of a role's states. The list grows with the space. */
  List<Integer> of(String role) {
    return byRole.computeIfAbsent(role, name -> new ArrayList<>());
  }

  /**
   * Gives terms on one state their meaning on the counters, with each sum of counters expressed by
   * the function.
   */
  Counting counting(UnaryOperator<Term> expression, WorkMeter work) {
    return new Counting(
        new Counting.Population() {
          @Override
          public List<WeightedProcess> members(String role, int rounds) {
            return of(role).stream()
                .map(states::get)
                .map(state -> new WeightedProcess(state.counter(), state.fields()))
                .toList();
          }

          @Override
          public Term express(Term weight) {
            return expression.apply(weight);
          }

          @Override
          public void noteTest() {
            work.spend(1);
          }
        },
        Map.of());
  }
}
