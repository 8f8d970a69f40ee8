package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A relational specification as lines of text in the user's names. */
final class SpecListing {
  private final RelationalSpec spec;
  private final Map<Term, List<String>> constants = new HashMap<>();
  private final Infix infix;

  SpecListing(RelationalSpec spec) {
    this.spec = spec;
    this.infix =
        new Infix(
            Term::name,
            term ->
                constants.getOrDefault(
                    term.op() == Term.Op.APPLY ? term.function() : term, List.of()));
    spec.locations().forEach(this::noteConstants);
    spec.transitions().stream()
        .flatMap(action -> action.parameters().stream())
        .forEach(parameter -> note(parameter.type(), List.of(parameter.variable())));
  }

  private void noteConstants(Location field) {
    List<Term> symbols = field.functions().stream().map(StateFunction::symbol).toList();
    if (!field.isCollection()) {
      note(field.type(), symbols);
      return;
    }
    List<Term> parameters = field.functions().get(0).parameters();
    List<Term> key =
        parameters.subList(field.kind() == Location.Kind.LOCAL ? 1 : 0, parameters.size());
    if (field.type() instanceof Type.MapOf map) {
      note(map.key(), key);
      note(map.value(), symbols.subList(1, symbols.size()));
    } else if (field.type() instanceof Type.SetOf set) {
      note(set.element(), key);
    }
  }

  /** Notes which of the leaves, from the first on, are those of enums. */
  private void note(Type type, List<Term> leaves) {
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
      note(part, leaves.subList(next, leaves.size()));
      next += part.width();
    }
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
      lines.add("counter " + counter.name() + "() = " + infix.print(counter.term()));
    }
    for (Ghost ghost : spec.ghosts()) {
      lines.add("history " + infix.print(ghost.function().atParameters()));
      lines.add("  at first " + infix.print(ghost.initial()));
      lines.add("  after a step " + infix.print(ghost.next()));
    }
    for (Action start : spec.start()) {
      lines.add("\ninitial states (ι)" + (start.parameters().isEmpty() ? "" : parameters(start)));
      lines.addAll(body(start));
    }
    spec.initials()
        .forEach(initial -> lines.add("  " + initial.name() + ": " + infix.print(initial.term())));
    lines.add("");
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.ASSERTIONS) {
        String kind = property.kind().name().toLowerCase(Locale.ROOT);
        lines.add(kind + " " + property.name() + ": " + infix.print(property.formula()));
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
                    Stream.of("\n" + kind + action.site().member() + parameters(action)),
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
      round.versions().forEach(version -> lines.add("    " + assignment(version.definition())));
    }
    action.updates().forEach(update -> lines.add("  " + assignment(update)));
    return lines;
  }

  private void requirements(String indent, Term guard, List<String> lines) {
    Logic.conjuncts(guard).forEach(part -> lines.add(indent + "requires " + infix.print(part)));
  }

  private String assignment(Update update) {
    StateFunction function = update.function();
    return infix.print(function.atParameters())
        + " := "
        + infix.printAs(function.symbol(), update.value());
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
