package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.ByName;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model in first-order logic with counting.
 *
 * @param className the protocol's binary name
 * @param fields the shared fields and the parameters
 * @param start the initializers and then the {@code void} {@code @Initial}, with an update for
 *     every function but the parameters. There is one for each way to take that method's processes
 *     from the groups.
 * @param setUp the {@code void} {@code @Initial}, whose parameters are those of a start
 * @param breaches for each {@code assert} or exception, the part of its transition that ends in it
 * @param ghosts each after those that it reads
 * @param futures likewise
 */
public record RelationalSpec(
    String className,
    String simpleName,
    List<Sort> sorts,
    List<Location> fields,
    List<Action> start,
    @Nullable Site setUp,
    List<Condition> initials,
    List<Action> transitions,
    List<Action> breaches,
    List<Property> properties,
    List<Ghost> ghosts,
    List<Future> futures,
    List<Fairness> fairness,
    List<Definition> counters,
    Clause.Index clauses) {

  public Sort sort(String name) {
    return sorts.stream().filter(sort -> sort.name().equals(name)).findFirst().orElseThrow();
  }

  /** The groups whose members a reference may be. */
  public List<Sort> sortsOf(Type.Reference reference) {
    return sorts.stream()
        .filter(sort -> sort.supertypes().contains(reference.className()))
        .toList();
  }

  /** The same model, with further shared fields that nothing sets. */
  public RelationalSpec withFields(List<Location> more) {
    return new RelationalSpec(
        className,
        simpleName,
        sorts,
        Stream.concat(fields.stream(), more.stream()).toList(),
        start,
        setUp,
        initials,
        transitions,
        breaches,
        properties,
        ghosts,
        futures,
        fairness,
        counters,
        clauses);
  }

  /** The same model, with other things to decide. */
  public RelationalSpec withProperties(List<Property> others) {
    return deciding(breaches, others);
  }

  private RelationalSpec deciding(List<Action> otherBreaches, List<Property> others) {
    return new RelationalSpec(
        className,
        simpleName,
        sorts,
        fields,
        start,
        setUp,
        initials,
        transitions,
        otherBreaches,
        others,
        ghosts,
        futures,
        fairness,
        counters,
        clauses);
  }

  /**
   * The same model, with the assertion that it is in none of some states in place of its own. No
   * property may have its name.
   */
  public RelationalSpec assertingNot(String name, Term states) {
    Site site = start.get(0).site();
    Action breach =
        new Action(name, site, List.of(), List.of(), List.of(), List.of(), states, List.of());
    Property assertions =
        new Property(name, Property.Kind.ASSERTIONS, site, TRUE, false, List.of(), FALSE);
    return deciding(
        List.of(breach),
        Stream.concat(
                properties.stream().filter(property -> property.kind() != Property.Kind.ASSERTIONS),
                Stream.of(assertions))
            .toList());
  }

  /** All but those of liveness. */
  public List<Property> stateProperties() {
    return properties.stream().filter(property -> !property.isLiveness()).toList();
  }

  /** The property of that name. */
  public Property property(String name) {
    return ByName.property(simpleName, properties, name);
  }

  /** One transition for each method. The others of its name differ only in their actors' groups. */
  public List<Action> methods() {
    return ByName.distinct(transitions, Action::name);
  }

  public List<Location> fields(Location.Kind kind) {
    return fields.stream().filter(field -> field.kind() == kind).toList();
  }

  /** The protocol's fields, and then those of each group. */
  public List<Location> locations() {
    return Stream.concat(fields.stream(), sorts.stream().flatMap(sort -> sort.fields().stream()))
        .toList();
  }

  /**
   * That some leaves are a value of a type: each process is of a fitting group, and what is not
   * used is blank.
   */
  public Term isValue(Type type, List<Term> leaves) {
    if (type instanceof Type.Reference reference) {
      return or(
          reference.isNullable() ? equal(leaves.get(0), FirstOrder.NULL) : FALSE,
          or(sortsOf(reference).stream().map(sort -> sort.contains(leaves.get(0))).toList()));
    }
    List<Term> conjuncts = new ArrayList<>();
    if (type instanceof Type.ArrayOf array) {
      int width = array.item().width();
      IntStream.range(0, array.length())
          .forEach(
              i ->
                  conjuncts.add(isValue(array.item(), leaves.subList(i * width, (i + 1) * width))));
    } else if (type instanceof Type.Union union) {
      for (int variant = 0; variant < union.variants().size(); variant++) {
        int from = union.offsetOf(variant);
        for (Type.Component component : union.variants().get(variant).components()) {
          List<Term> own = leaves.subList(from, from + component.type().width());
          conjuncts.add(
              ite(
                  union.hasTag() ? leaves.get(0).is(variant) : TRUE,
                  isValue(component.type(), own),
                  isBlank(own)));
          from += own.size();
        }
      }
    }
    return and(conjuncts);
  }

  private static Term isBlank(List<Term> leaves) {
    return FirstOrder.allEqual(leaves, leaves.stream().map(Type::blank).toList());
  }

  /**
   * What a field's type says of its functions, in every state and for all values of their
   * parameters in which the owner is a member of its group. The functions of a field share their
   * parameters. For any other owner their values mean nothing, but a relation with no finite domain
   * is false.
   */
  public Term typing(Location field) {
    List<Term> values = field.functions().stream().map(StateFunction::atParameters).toList();
    List<Term> parameters = values.isEmpty() ? List.of() : field.functions().get(0).parameters();
    List<Term> key =
        parameters.subList(
            field.kind() == Location.Kind.LOCAL && !values.isEmpty() ? 1 : 0, parameters.size());
    if (field.type() instanceof Type.SetOf set) {
      return implies(values.get(0), isValue(set.element(), key));
    }
    if (field.type() instanceof Type.MapOf map) {
      List<Term> value = values.subList(1, values.size());
      return ite(
          values.get(0), and(isValue(map.key(), key), isValue(map.value(), value)), isBlank(value));
    }
    return isValue(field.type(), values);
  }

  /**
   * The conjuncts of the {@code @Initial}s that read nothing which changes, and so hold in every
   * state.
   */
  public List<Term> frozenInitials() {
    Set<Term> changing = new HashSet<>();
    ghosts.forEach(ghost -> changing.add(ghost.function().symbol()));
    transitions.forEach(
        each -> each.updates().forEach(update -> changing.add(update.function().symbol())));
    return initials.stream()
        .flatMap(initial -> Logic.conjuncts(initial.term()).stream())
        .filter(part -> Collections.disjoint(Subterms.symbols(List.of(part)), changing))
        .toList();
  }

  /**
   * Whether a term reads a ghost, and so may tell a run that repeats a state from one that does
   * not.
   */
  public boolean readsHistory(Term term) {
    Set<Term> symbols = Subterms.symbols(List.of(term));
    return ghosts.stream().anyMatch(ghost -> symbols.contains(ghost.function().symbol()));
  }

  /** The group whose members have a field, unless it is the protocol's. */
  public Optional<Sort> ownerOf(Location field) {
    return sorts.stream().filter(sort -> sort.fields().contains(field)).findFirst();
  }

  /** The symbols that a term on a state can have. */
  public Set<Term> stateSymbols() {
    Set<Term> symbols = new HashSet<>();
    sorts.forEach(sort -> symbols.add(sort.size()));
    ghosts.forEach(ghost -> symbols.add(ghost.function().symbol()));
    locations()
        .forEach(field -> field.functions().forEach(function -> symbols.add(function.symbol())));
    return symbols;
  }
}
