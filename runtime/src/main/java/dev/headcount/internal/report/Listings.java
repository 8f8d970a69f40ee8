package dev.headcount.internal.report;

import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.TransitionSystem;
import java.util.List;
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
  static String capped(Stream<String> lines) {
    List<String> shown =
        lines
            .limit(MOST_LINES + 1L)
            .map(line -> line.length() > WIDEST_LINE ? line.substring(0, WIDEST_LINE) + " …" : line)
            .toList();
    return String.join("\n", shown.subList(0, Math.min(shown.size(), MOST_LINES)))
        + (shown.size() > MOST_LINES ? "\n… cut after " + MOST_LINES + " lines" : "");
  }

  String specification() {
    return capped(new SpecListing(model.relational()).lines());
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

  String proof(CheckedProof proof) {
    return capped(proof.description().stream());
  }
}
