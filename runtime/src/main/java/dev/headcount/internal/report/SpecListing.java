package dev.headcount.internal.report;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.FirstOrder.NULL;
import static dev.headcount.internal.logic.Logic.FALSE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Round;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A relational specification as lines of text in the user's names. */
final class SpecListing {
  private final RelationalSpec spec;
  private final Map<Term, List<String>> constants = new HashMap<>();
  private final Set<Term> owned = new HashSet<>();

  /** The arguments of a function, which must not look like a transition's parameters. */
  private final Set<Term> placeholders = new HashSet<>();

  private final Map<Term, String> boundNames = new HashMap<>();
  private final Infix infix;

  SpecListing(RelationalSpec spec) {
    this.spec = spec;
    this.infix =
        new Infix(
            this::spelling,
            term ->
                constants.getOrDefault(
                    term.op() == Term.Op.APPLY ? term.function() : term, List.of()),
            owned::contains);
    for (Location field : spec.locations()) {
      declare(field);
      field.functions().forEach(function -> declare(function, field.kind() == Location.Kind.LOCAL));
    }
    for (Action action :
        Stream.of(spec.start(), spec.transitions(), spec.breaches())
            .flatMap(List::stream)
            .toList()) {
      action
          .parameters()
          .forEach(parameter -> declare(parameter.type(), List.of(parameter.variable())));
      action.choices().forEach(this::declare);
      action.rounds().forEach(this::declare);
    }
  }

  private void declare(Stage round) {
    for (Selection choice : round.choices()) {
      declare(choice);
      owned.addAll(choice.leaves());
    }
    for (Stage.Version version : round.versions()) {
      Term symbol = version.definition().function().symbol();
      constants.put(symbol, constants.getOrDefault(version.field(), List.of()));
      owned.add(symbol);
    }
  }

  private void declare(Selection choice) {
    declare(choice.type(), choice.leaves());
  }

  private void declare(StateFunction function, boolean isOwned) {
    placeholders.addAll(function.parameters());
    if (isOwned) {
      owned.add(function.symbol());
    }
  }

  private void declare(Location field) {
    List<Term> symbols = field.functions().stream().map(StateFunction::symbol).toList();
    if (!field.isCollection()) {
      declare(field.type(), symbols);
      return;
    }
    List<Term> parameters = field.functions().get(0).parameters();
    List<Term> key =
        parameters.subList(field.kind() == Location.Kind.LOCAL ? 1 : 0, parameters.size());
    if (field.type() instanceof Type.MapOf map) {
      declare(map.key(), key);
      declare(map.value(), symbols.subList(1, symbols.size()));
    } else if (field.type() instanceof Type.SetOf set) {
      declare(set.element(), key);
    }
  }

  /** Notes which of the leaves, from the first on, are those of enums. */
  private void declare(Type type, List<Term> leaves) {
    if (type instanceof Type.Enumeration enumeration) {
      constants.put(leaves.get(0), enumeration.constants());
    }
    List<Type> parts =
        type instanceof Type.Union union
            ? union.variants().stream()
                .flatMap(variant -> variant.components().stream())
                .map(Type.Component::type)
                .toList()
            : type instanceof Type.ArrayOf array
                ? Collections.nCopies(array.length(), array.item())
                : List.of();
    int next = type instanceof Type.Union union ? union.offsetOf(0) : 0;
    for (Type part : parts) {
      declare(part, leaves.subList(next, leaves.size()));
      next += part.width();
    }
  }

  private String spelling(Term variable) {
    return boundNames.getOrDefault(
        variable, (placeholders.contains(variable) ? "?" : "") + variable.name());
  }

  String print(Term term) {
    return numbering(term).print(term);
  }

  /** The printer, once it tells apart a term's bound variables that have one name. */
  private Infix numbering(Term term) {
    boundNames.clear();
    Map<String, Integer> uses = new HashMap<>();
    Subterms.all(List.of(term)).stream()
        .filter(Term::isBinder)
        .flatMap(binder -> binder.arg(0).args().stream())
        .distinct()
        .forEach(
            variable -> {
              int use = uses.merge(variable.name(), 1, Integer::sum);
              boundNames.put(variable, variable.name() + (use == 1 ? "" : use));
            });
    return infix;
  }

  /** The transitions are printed only as they are asked for. */
  Stream<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Sort sort : spec.sorts()) {
      lines.add("group " + sort.name() + " of " + sort.process());
      sort.fields().forEach(field -> lines.add("  " + declaration(field)));
    }
    for (Location field : spec.fields()) {
      lines.add(
          field.kind() == Location.Kind.PARAMETER
              ? "parameter " + declaration(field) + " from " + field.variable().min()
              : "shared " + declaration(field));
    }
    for (Definition counter : spec.counters()) {
      lines.add("counter " + counter.name() + "() = " + print(counter.term()));
    }
    for (Ghost ghost : spec.ghosts()) {
      lines.add("history " + print(ghost.function().atParameters()));
      lines.add("  at first " + print(ghost.initial()));
      lines.add("  after a step " + print(ghost.next()));
    }
    for (Action start : spec.start()) {
      lines.add("\ninitial states (ι)" + (start.parameters().isEmpty() ? "" : parameters(start)));
      lines.addAll(body(start));
    }
    spec.initials()
        .forEach(initial -> lines.add("  " + initial.name() + ": " + print(initial.term())));
    lines.add("");
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.ASSERTIONS) {
        String kind = property.kind().name().toLowerCase(Locale.ROOT);
        lines.add(kind + " " + property.name() + ": " + print(property.formula()));
      }
    }
    return Stream.of(
            lines.stream(),
            actions("transition (τ) ", spec.transitions()),
            actions("failure of ", spec.breaches()))
        .reduce(Stream.empty(), Stream::concat);
  }

  private Stream<String> actions(String kind, List<Action> actions) {
    return actions.stream()
        .flatMap(
            action ->
                Stream.concat(
                    Stream.of("\n" + kind + action.name() + parameters(action)),
                    body(action).stream()));
  }

  private static String parameters(Action action) {
    return action.parameters().stream()
        .map(parameter -> parameter.name() + (parameter.isActor() ? " in " + parameter.sort() : ""))
        .collect(joining(", ", "(", ")"));
  }

  private List<String> body(Action action) {
    List<String> lines = new ArrayList<>();
    requirements("  ", action.guard(), lines);
    for (Stage round : action.rounds()) {
      lines.add(
          (round.quantifier() == Round.Quantifier.EVERY ? "  every" : "  some")
              + " member of "
              + round.sort()
              + ", as "
              + round.member().name()
              + ":");
      requirements("    ", round.guard(), lines);
      for (Stage.Version version : round.versions()) {
        Update update = version.definition();
        lines.add("    " + assignment(update, round.member()));
      }
    }
    action
        .updates()
        .forEach(update -> assignments(action, update).forEach(line -> lines.add("  " + line)));
    return lines;
  }

  private void requirements(String indent, Term guard, List<String> lines) {
    Logic.conjuncts(guard).forEach(part -> lines.add(indent + "requires " + print(part)));
  }

  /** An update that leaves all but the actors alone is shown for each actor that it changes. */
  private List<String> assignments(Action action, Update update) {
    StateFunction function = update.function();
    List<Term> actors = action.actors().stream().map(Action.Parameter::variable).toList();
    if (!owned.contains(function.symbol())
        || apartFrom(actors, function.parameters().get(0), update.value())
            != function.atParameters()) {
      return List.of(assignment(update, null));
    }
    List<String> lines = new ArrayList<>();
    for (Term actor : actors) {
      List<Term> arguments = arguments(function, actor);
      Term value = apartFrom(actors, actor, update.at(arguments));
      if (value != function.at(arguments)) {
        lines.add(assignment(function, arguments, value));
      }
    }
    return lines;
  }

  /** A term, given that a process is none of the others. */
  private static Term apartFrom(List<Term> others, Term process, Term term) {
    Term rest = term;
    for (Term other : others) {
      rest = other == process ? rest : Rewriter.replace(rest, equal(process, other), FALSE);
    }
    return rest;
  }

  private static List<Term> arguments(StateFunction function, @Nullable Term owner) {
    List<Term> arguments = new ArrayList<>(function.parameters());
    if (owner != null) {
      arguments.set(0, owner);
    }
    return arguments;
  }

  private String assignment(Update update, @Nullable Term owner) {
    List<Term> arguments = arguments(update.function(), owner);
    return assignment(update.function(), arguments, update.at(arguments));
  }

  private String assignment(StateFunction function, List<Term> arguments, Term value) {
    return print(function.at(arguments))
        + " := "
        + numbering(value).printAs(function.symbol(), value);
  }

  private static String declaration(Location field) {
    return field.name() + ": " + name(field.type());
  }

  private static String name(Type type) {
    if (type instanceof Type.SetOf set) {
      return "set of " + name(set.element());
    }
    if (type instanceof Type.MapOf map) {
      return "map from " + name(map.key()) + " to " + name(map.value());
    }
    if (type instanceof Type.ArrayOf array) {
      return "array of " + array.length() + " × " + name(array.item());
    }
    if (type instanceof Type.Union union) {
      return union.variants().stream().map(SpecListing::name).collect(joining(" | "));
    }
    if (type instanceof Type.Enumeration enumeration) {
      return "{" + String.join(", ", enumeration.constants()) + "}";
    }
    if (type instanceof Type.Reference reference) {
      return reference.className().replaceAll(".*[.$]", "")
          + (reference.isNullable() ? " | null" : "");
    }
    return type instanceof Type.Int number ? (number.isLong() ? "long" : "int") : "boolean";
  }

  private static String name(Type.Variant variant) {
    return switch (variant.form()) {
      case RECORD ->
          variant.components().stream()
              .map(component -> component.name() + ": " + name(component.type()))
              .collect(joining(", ", variant.name() + "[", "]"));
      case PRESENT -> "Optional[" + name(variant.components().get(0).type()) + "]";
      case PLAIN -> name(variant.components().get(0).type());
      case EMPTY -> "Optional.empty";
      case NULL -> "null";
    };
  }
}
