package dev.headcount.internal.invariants;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.Claim;
import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.certify.UnsolvableStateEquation;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes a proof apart into facts about the model's own state. */
final class Facts {
  private Facts() {}

  /**
   * Each is true in every reachable state.
   *
   * @param conjuncts takes an invariant of a counter system apart
   * @return nothing for a proof that has no invariant
   * @throws Unwritable if it is too large
   */
  static Optional<List<Term>> of(
      CompiledModel model, CheckedProof proof, Function<Claim, List<Term>> conjuncts) {
    if (proof instanceof RelationalCertificate relational) {
      return Optional.of(relational.facts().stream().map(Fact::formula).toList());
    }
    Certificate certificate = (Certificate) proof;
    if (certificate.proof() instanceof UnsolvableStateEquation) {
      return Optional.empty();
    }
    List<Term> facts = new ArrayList<>();
    if (certificate.proof() instanceof ExcludedViews views) {
      views.excluded().forEach(view -> facts.add(not(occurs(view))));
    } else {
      facts.addAll(ofCounters(model, conjuncts.apply(certificate.claim())));
    }
    // No run has a breach in it, so no flag of one is ever up.
    Map<Term, Term> plain = new HashMap<>();
    certificate
        .claim()
        .system()
        .goals()
        .values()
        .forEach(goal -> plain.put(goal.breached(), FALSE));
    for (Sort sort : model.relational().sorts()) {
      facts.replaceAll(new Rewriter(term -> isSizeOf(sort, term) ? sort.size() : null)::apply);
    }
    facts.replaceAll(Rewriter.of(plain)::apply);
    facts.replaceAll(new Substitution(model.definitions())::apply);
    facts.addAll(ranges(model));
    return Optional.of(facts.stream().flatMap(fact -> Logic.conjuncts(fact).stream()).toList());
  }

  private static boolean isSizeOf(Sort sort, Term term) {
    return term.op() == Term.Op.SUM_OF
        && term.arg(0).name().equals(sort.name())
        && term.arg(1) == TRUE;
  }

  private static List<Term> ofCounters(CompiledModel model, List<Term> invariant) {
    Abstraction abstraction = model.abstraction();
    Map<Term, Term> forms = new HashMap<>();
    if (abstraction != null) {
      abstraction.counters().forEach(counter -> forms.put(counter.variable(), counter.form()));
    }
    boolean isProjected = !Collections.disjoint(forms.keySet(), Subterms.variables(invariant));
    Counts counts =
        new Counts(abstraction != null && isProjected ? abstraction.states() : model.states());
    Rewriter unfolding = Rewriter.of(forms);
    return Stream.concat(
            counts.closure().stream(),
            counts.of(invariant.stream().map(unfolding::apply).toList()).stream())
        .toList();
  }

  private static Term occurs(ExcludedViews.View view) {
    List<Term> processes = view.roles().stream().map(role -> Term.process("p", false)).toList();
    Term formula =
        new Rewriter(
                term ->
                    term.op() == Term.Op.FIELD
                        ? FirstOrder.apply(term.field(), List.of(processes.get((int) term.value())))
                        : null)
            .apply(view.formula());
    boolean mayCoincide = Set.copyOf(view.roles()).size() < processes.size();
    return FirstOrder.exists(
        IntStream.range(0, processes.size())
            .mapToObj(i -> FirstOrder.member(view.roles().get(i), processes.get(i)))
            .toList(),
        mayCoincide ? and(not(equal(processes.get(0), processes.get(1))), formula) : formula);
  }

  /** Counters take it for granted that a bounded number is in its range. */
  private static List<Term> ranges(CompiledModel model) {
    Map<Term, Update> definitions =
        model.definitions().stream().collect(toMap(cell -> cell.function().symbol(), cell -> cell));
    List<Term> facts = new ArrayList<>();
    for (Role role : model.spec().roles()) {
      for (Field field : role.fields()) {
        Update cell = definitions.get(field.variable());
        Term process = Term.process("p", false);
        if (cell != null) {
          facts.add(
              FirstOrder.forAll(
                  FirstOrder.member(role.name(), process),
                  Arithmetic.inRangeOf(field.variable(), cell.at(List.of(process)))));
        }
      }
    }
    return facts;
  }

  /** Those that say more than the model's properties and {@code @Initial}s, each once. */
  static List<Term> unstated(RelationalSpec spec, Property proved, List<Term> facts) {
    Set<Term> said =
        Stream.concat(
                spec.stateProperties().stream()
                    .filter(
                        property ->
                            property.name().equals(proved.name())
                                || !(property.expectedToFail()
                                    || property.kind() == Property.Kind.REACHABLE))
                    .map(property -> not(property.target())),
                spec.initials().stream().map(Condition::term))
            .flatMap(Facts::clauses)
            .collect(toCollection(HashSet::new));
    List<Term> unstated = new ArrayList<>();
    for (Term fact : facts) {
      if (said.addAll(clauses(fact).toList())) {
        unstated.add(fact);
      }
    }
    return unstated;
  }

  /** The conjuncts, also those inside universal quantifiers, in a form that can be compared. */
  private static Stream<Term> clauses(Term formula) {
    return parts(formula).map(BoundVariables::canonical);
  }

  private static Stream<Term> parts(Term formula) {
    return Logic.conjuncts(formula).stream()
        .flatMap(
            conjunct ->
                not(conjunct).op() == Term.Op.EXISTS && conjunct.arg(0).arg(1) != TRUE
                    ? parts(not(conjunct.arg(0).arg(1)))
                        .map(part -> FirstOrder.forAll(conjunct.arg(0).arg(0), part))
                    : Stream.of(conjunct));
  }
}
