package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The specification, the counter system and the proofs, as text in the user's names. */
final class Listings {
  private static final int MOST_LINES = 400;
  private static final int WIDEST_LINE = 1_500;

  private final CompiledModel model;
  private final Specification spec;
  private final Infix infix;

  Listings(CompiledModel model) {
    this.model = model;
    this.spec = model.spec();
    this.infix = spec.printer();
  }

  /** The first lines of a listing, which is not computed past them. */
  private static String capped(Stream<String> lines) {
    List<String> shown =
        lines
            .limit(MOST_LINES + 1L)
            .map(line -> line.length() > WIDEST_LINE ? line.substring(0, WIDEST_LINE) + " …" : line)
            .toList();
    return String.join("\n", shown.subList(0, Math.min(shown.size(), MOST_LINES)))
        + (shown.size() > MOST_LINES ? "\n… cut after " + MOST_LINES + " lines" : "");
  }

  String specification() {
    List<String> lines = new ArrayList<>();
    spec.roles()
        .forEach(
            role ->
                role.fields()
                    .forEach(
                        field ->
                            lines.add(
                                "array "
                                    + field.name()
                                    + ": "
                                    + role.name()
                                    + " → "
                                    + type(field))));
    spec.fields()
        .forEach(
            field ->
                lines.add(
                    (field.kind() == Field.Kind.PARAMETER ? "parameter " : "shared ")
                        + field.name()
                        + ": "
                        + type(field)));
    spec.counters()
        .forEach(
            counter ->
                lines.add("counter " + counter.name() + "() = " + infix.print(counter.term())));
    lines.add("\ninitial states (ι)");
    lines.addAll(body(spec.start()));
    spec.initials()
        .forEach(initial -> lines.add("  " + initial.name() + ": " + infix.print(initial.term())));
    lines.add("");
    spec.properties().stream()
        .filter(property -> property.kind() != Property.Kind.ASSERTIONS)
        .forEach(
            property ->
                lines.add(
                    property.kind().name().toLowerCase(Locale.ROOT)
                        + " "
                        + property.name()
                        + ": "
                        + infix.print(property.formula())));
    return capped(
        Stream.concat(
            lines.stream(),
            spec.transitions().stream()
                .flatMap(
                    transition ->
                        Stream.concat(
                            Stream.of(
                                "\ntransition (τ) "
                                    + transition.site().member()
                                    + transition.arguments().stream()
                                        .map(Argument::name)
                                        .collect(joining(", ", "(", ")"))),
                            body(transition).stream()))));
  }

  private static String type(Field field) {
    return field.variable().isBoolean()
        ? "boolean"
        : field.isFinite()
            ? "{" + String.join(", ", field.constants()) + "}"
            : field.variable().min() == Term.NO_MIN ? "int" : "int from " + field.variable().min();
  }

  private List<String> body(Transition transition) {
    List<String> lines = new ArrayList<>();
    conjuncts(transition.guard()).forEach(conjunct -> lines.add("  requires " + conjunct));
    for (Round round : transition.rounds()) {
      lines.add(
          "  every "
              + (transition.actors().isEmpty() ? "" : "other ")
              + "member of "
              + round.role()
              + ", as p:");
      conjuncts(round.guard()).forEach(conjunct -> lines.add("    requires " + conjunct));
      fields(
          round.role(),
          round.updates(),
          (field, value) ->
              lines.add("    p." + field.name() + " := " + infix.printAs(field.variable(), value)));
    }
    for (Actor actor : transition.actors()) {
      fields(
          actor.role(),
          actor.after(),
          (field, value) -> {
            if (value != actor.before().get(field.variable())) {
              lines.add(
                  "  "
                      + actor.name()
                      + "."
                      + field.name()
                      + " := "
                      + infix.printAs(field.variable(), value));
            }
          });
    }
    transition
        .updates()
        .forEach(
            (variable, value) ->
                lines.add("  " + variable.name() + " := " + infix.printAs(variable, value)));
    return lines;
  }

  private void fields(String role, Map<Term, Term> values, BiConsumer<Field, Term> action) {
    spec.role(role).fields().stream()
        .filter(field -> values.containsKey(field.variable()))
        .forEach(field -> action.accept(field, values.get(field.variable())));
  }

  private Stream<String> conjuncts(Term formula) {
    return Logic.conjuncts(formula).stream().map(infix::print);
  }

  String counterSystem() {
    TransitionSystem system = model.declared();
    Rewriter switchedOn = system.activation().assuming(model.arrayInvariants());
    Abstraction abstraction = model.abstraction();
    Stream<String> counters =
        Stream.ofNullable(abstraction)
            .flatMap(present -> present.counters().stream())
            .map(counter -> counter.variable() + " = " + counter.form());
    Stream<String> initial =
        Stream.concat(
            Stream.of((abstraction == null ? "" : "\n") + "initial states (ι₀)"),
            conjuncts(switchedOn.apply(system.initial()))
                .limit(MOST_LINES / 4)
                .map(conjunct -> "  " + conjunct));
    Stream<String> steps =
        system.steps().stream()
            .limit(MOST_LINES)
            .flatMap(
                step ->
                    Stream.of(
                            Stream.of("\nstep (τ₀) " + spec.move(step.move()).name()),
                            conjuncts(switchedOn.apply(step.guard()))
                                .map(conjunct -> "  requires " + conjunct),
                            step.updates().entrySet().stream()
                                .filter(update -> update.getValue() != update.getKey().primed())
                                .map(
                                    update ->
                                        "  "
                                            + update.getKey()
                                            + " := "
                                            + infix.printAs(update.getKey(), update.getValue())))
                        .flatMap(lines -> lines));
    return capped(Stream.concat(counters, Stream.concat(initial, steps)));
  }

  String proof(Proof proof) {
    return capped(proof.describe(spec));
  }
}
