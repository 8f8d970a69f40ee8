package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.bool;

import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.ArrayFact;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Restates a model in the fragment that counters can take: exactly if it fits, and else coarsely,
 * with the fields that fit and more runs than the model has.
 */
public final class Lowering {
  /** What is kept. */
  private enum Detail {
    ALL,
    /** All, of a model whose first states its {@code @Initial}s describe. */
    CELLS,
    FINITE_FIELDS,
    PARAMETERS
  }

  final List<Role> roles;

  private final RelationalSpec spec;
  private final Detail detail;
  private final List<Field> fields;
  private final Set<Term> scalars = new HashSet<>();
  private final Set<Term> kept = new HashSet<>();

  private Lowering(RelationalSpec spec, Detail detail) {
    this.spec = spec;
    this.detail = detail;
    this.fields = fieldsOf(spec.fields());
    this.roles =
        spec.sorts().stream()
            .map(
                sort ->
                    new Role(
                        sort.name(),
                        sort.size(),
                        sort.site(),
                        sort.process(),
                        fieldsOf(sort.fields())))
            .toList();
    fields.forEach(field -> scalars.add(field.variable()));
    roles.forEach(role -> scalars.add(role.size()));
  }

  /** The specification that means the same, if there is one. */
  public static Optional<Specification> exact(RelationalSpec spec) {
    try {
      return Optional.of(new Lowering(spec, Detail.ALL).lower());
    } catch (Misfit e) {
      return Optional.empty();
    }
  }

  /** The same for an {@link CounterEncoding}. */
  static Specification ofCells(RelationalSpec spec) {
    return new Lowering(spec, Detail.CELLS).lower();
  }

  /** One that follows the enums and booleans of the processes, and the shared ones and numbers. */
  public static Specification coarse(RelationalSpec spec) {
    return new Lowering(spec, Detail.FINITE_FIELDS).lower();
  }

  /** One that follows only the sizes and the parameters, and so is always small. */
  public static Specification coarsest(RelationalSpec spec) {
    return new Lowering(spec, Detail.PARAMETERS).lower();
  }

  private boolean isExact() {
    return detail == Detail.ALL || detail == Detail.CELLS;
  }

  void requireCoarse() {
    if (isExact()) {
      throw new Misfit();
    }
  }

  /** For what is exact, but would not run step for step like the model's own code. */
  void requireRestated() {
    if (detail == Detail.ALL) {
      throw new Misfit();
    }
  }

  boolean keeps(Term field) {
    return kept.contains(field);
  }

  Role role(String name) {
    return roles.stream().filter(role -> role.name().equals(name)).findFirst().orElseThrow();
  }

  Terms newTerms() {
    return new Terms(scalars, roles);
  }

  static List<String> constantsOf(Type type) {
    return type instanceof Type.Enumeration enumeration ? enumeration.constants() : List.of();
  }

  private List<Field> fieldsOf(List<Location> locations) {
    List<Field> fitting = new ArrayList<>();
    for (Location location : locations) {
      Type type = location.type();
      boolean isFinite = type instanceof Type.Bool || type instanceof Type.Enumeration;
      Field.Kind kind =
          location.kind() == Location.Kind.LOCAL
              ? (isFinite ? Field.Kind.ENUM_ARRAY : Field.Kind.INT_ARRAY)
              : Field.Kind.valueOf(location.kind().name());
      if (!isFinite && !(type instanceof Type.Int)) {
        requireCoarse();
      } else if (isExact()
          || kind == Field.Kind.PARAMETER
          || (detail == Detail.FINITE_FIELDS && kind != Field.Kind.INT_ARRAY)) {
        kept.add(location.variable());
        fitting.add(
            new Field(
                location.variable(),
                kind,
                location.site(),
                type instanceof Type.Enumeration enumeration ? enumeration.sourceName() : "",
                constantsOf(type)));
      }
    }
    return fitting;
  }

  private Specification lower() {
    List<Monitor> monitors = new ArrayList<>();
    for (Ghost ghost : spec.ghosts()) {
      if (isExact() && ghost.sorts().isEmpty()) {
        scalars.add(ghost.function().symbol());
        monitors.add(new Monitor(ghost.function().symbol(), ghost.initial(), ghost.next()));
      } else {
        requireCoarse();
      }
    }
    Terms terms = newTerms();
    UnaryOperator<Term> exact = term -> terms.exact(term, Map.of());
    Specification lowered =
        new Specification(
            spec.className(),
            spec.simpleName(),
            roles,
            fields,
            start(),
            spec.initials().stream()
                .map(initial -> new Condition(initial.site(), exactOr(exact, initial.term(), TRUE)))
                .toList(),
            lower(spec.transitions()),
            lower(spec.breaches()),
            spec.properties().stream().map(property -> property(property, exact)).toList(),
            monitors.stream().map(monitor -> monitor.map(exact)).toList(),
            isExact()
                ? spec.counters().stream()
                    .map(counter -> new Definition(counter.name(), exact.apply(counter.term())))
                    .toList()
                : List.of());
    if (countsByNumbers(lowered)) {
      throw new Misfit();
    }
    return lowered;
  }

  private List<Transition> lower(List<Action> actions) {
    return actions.stream()
        .flatMap(
            action ->
                new Actions(detail == Detail.PARAMETERS ? anyChange(action) : action, this)
                    .lower().stream())
        .toList();
  }

  /** The action as one that is always possible. */
  private static Action anyChange(Action action) {
    return new Action(
        action.name(),
        action.site(),
        action.parameterTypes(),
        List.of(),
        List.of(),
        List.of(),
        TRUE,
        List.of());
  }

  private Transition start() {
    if (spec.setUp() == null && detail != Detail.PARAMETERS) {
      return lower(spec.start()).get(0);
    }
    requireRestated();
    List<Choice> choices = new ArrayList<>();
    Map<Term, Term> shared = anyValues(fields, choices, variable -> variable);
    List<Round> rounds = new ArrayList<>();
    for (Role role : roles) {
      List<Choice> own = new ArrayList<>();
      rounds.add(
          new Round(
              role.name(),
              Round.Quantifier.EVERY,
              own,
              TRUE,
              anyValues(role.fields(), own, variable -> Processes.field(variable, 0))));
    }
    return new Transition(
        "start",
        spec.start().get(0).site(),
        List.of(),
        List.of(),
        List.of(),
        choices,
        rounds,
        TRUE,
        shared);
  }

  private static Map<Term, Term> anyValues(
      List<Field> fields, List<Choice> into, UnaryOperator<Term> read) {
    Map<Term, Term> values = new LinkedHashMap<>();
    fields.stream()
        .filter(field -> field.kind() != Field.Kind.PARAMETER)
        .forEach(
            field -> {
              String name = field.name() + "#1";
              Term variable =
                  field.constants().contains(Cells.OUT_OF_RANGE)
                      ? Term.variable(name, 0, field.variable().max() - 1)
                      : field.variable().fresh(name);
              into.add(new Choice(variable, field.name(), TRUE, Choice.NO_ACTOR));
              values.put(field.variable(), read.apply(variable));
            });
    return values;
  }

  private Term exactOr(UnaryOperator<Term> exact, Term formula, Term otherwise) {
    try {
      return exact.apply(formula);
    } catch (Misfit e) {
      requireCoarse();
      return otherwise;
    }
  }

  /** Where a property does not fit, any state may be the one that is looked for. */
  private Property property(Property property, UnaryOperator<Term> exact) {
    List<Definition> parts = new ArrayList<>();
    for (Definition part : property.isLiveness() ? List.<Definition>of() : property.parts()) {
      try {
        Term lowered = exact.apply(part.term());
        parts.add(new Definition(part.name(), lowered));
      } catch (Misfit e) {
        // A part that nothing depends on need not fit.
      }
    }
    return new Property(
        property.name(),
        property.kind(),
        property.site(),
        property.isLiveness()
            ? FALSE
            : exactOr(exact, property.formula(), bool(property.kind() == Property.Kind.REACHABLE)),
        property.expectedToFail(),
        parts,
        property.breached());
  }

  /**
   * Counters forget a process's numbers, so only the facts of an {@code @Initial} or an
   * {@code @Invariant} may ask about them.
   */
  private static boolean countsByNumbers(Specification spec) {
    List<Term> terms = new ArrayList<>();
    Stream.of(List.of(spec.start()), spec.transitions(), spec.breaches())
        .flatMap(List::stream)
        .forEach(transition -> terms.addAll(transition.terms()));
    spec.monitors().forEach(monitor -> terms.addAll(List.of(monitor.initial(), monitor.next())));
    Consumer<Term> withFacts =
        formula -> {
          terms.add(ArrayFact.without(formula, spec.roles()));
          ArrayFact.in(formula, spec.roles()).forEach(fact -> terms.add(fact.violation()));
        };
    spec.initials().forEach(initial -> withFacts.accept(initial.term()));
    spec.properties()
        .forEach(
            property ->
                (property.kind() == Property.Kind.INVARIANT
                        ? withFacts
                        : (Consumer<Term>) terms::add)
                    .accept(property.formula()));
    return Subterms.ofKind(Term.Op.COUNT, terms).stream()
        .anyMatch(count -> ArrayFact.readsIntArray(count, spec.roles()));
  }
}
