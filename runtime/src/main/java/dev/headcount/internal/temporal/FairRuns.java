package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fair runs that satisfy a formula, with some processes pinned. Each such run, with fitting
 * pins and bits, meets the tableau and the requirements; a pin that is added later may be any
 * member.
 */
public final class FairRuns {
  private final RelationalSpec spec;
  private final Temporal formula;
  private final UnaryOperator<Term> weakening;
  private final List<Pin> pins;
  private final Set<Temporal> conjuncts = new LinkedHashSet<>();
  private final Tableau tableau;
  private final List<Requirement> requirements = new ArrayList<>();

  private FairRuns(
      RelationalSpec spec,
      Temporal formula,
      UnaryOperator<Term> weakening,
      List<Pin> pins,
      @Nullable FairRuns earlier) {
    this.spec = spec;
    this.formula = formula;
    this.weakening = weakening;
    this.pins = List.copyOf(pins);
    if (earlier != null) {
      conjuncts.addAll(earlier.conjuncts);
    }
    Temporal weaker = Quantifiers.weakened(formula, pins);
    List<Temporal> further =
        new ArrayList<>(weaker instanceof Temporal.And ? weaker.parts() : List.of(weaker));
    further.removeIf(conjunct -> !conjuncts.add(conjunct));
    this.tableau = new Tableau(earlier == null ? new Tableau() : earlier.tableau, further);
    tableau.recurring().forEach(each -> requirements.add(Requirement.recurring(each)));
    spec.fairness().forEach(this::require);
  }

  /**
   * The runs in which a formula is false.
   *
   * @param weakening gives a consequence of a formula on a state, for a prover that cannot read all
   *     of it
   */
  public static FairRuns violating(
      RelationalSpec spec, Temporal property, UnaryOperator<Term> weakening) {
    Skolemization skolemization = new Skolemization();
    Temporal violation = property.negated().map(weakening);
    Temporal pinned = skolemization.of(Quantifiers.miniscoped(violation));
    return new FairRuns(spec, pinned, weakening, skolemization.pins, null);
  }

  private void require(Fairness fairness) {
    if (fairness.process() == null) {
      requirements.add(Requirement.of(fairness, surely(fairness.enabled()), null));
    }
    for (Pin pin : pins) {
      if (fairness.process() != null && fairness.sorts().contains(pin.sort())) {
        requirements.add(Requirement.of(fairness, enabled(fairness, pin), pin));
      }
    }
  }

  private Term enabled(Fairness fairness, Pin pin) {
    return and(pin.isSet(), surely(fairness.enabledFor(pin.process())));
  }

  private Term surely(Term formula) {
    return not(weakening.apply(not(formula)));
  }

  /** The same runs, with one more pin. They keep all their bits. */
  public FairRuns pinning(String sort) {
    List<Pin> more = new ArrayList<>(pins);
    more.add(Skolemization.next(pins, spec.sort(sort).name()));
    return new FairRuns(spec, formula, weakening, more, this);
  }

  public RelationalSpec spec() {
    return spec;
  }

  public List<Pin> pins() {
    return pins;
  }

  public Pin lastPin() {
    return pins.get(pins.size() - 1);
  }

  public Tableau tableau() {
    return tableau;
  }

  public List<Requirement> requirements() {
    return Collections.unmodifiableList(requirements);
  }

  /** True in every state from some point on. */
  public Term inTheEnd() {
    List<Term> first = Logic.conjuncts(tableau.initial());
    return and(
        tableau.inTheEnd(), and(pins.stream().map(Pin::isSet).filter(first::contains).toList()));
  }

  /** The states in which such a run can stay for ever. */
  public Term atRest() {
    List<Term> conditions = new ArrayList<>(List.of(inTheEnd()));
    requirements.forEach(requirement -> conditions.add(requirement.atRest()));
    for (Fairness fairness : spec.fairness()) {
      for (String sort : fairness.process() == null ? List.<String>of() : fairness.sorts()) {
        conditions.add(not(enablesSomeone(fairness, sort)));
      }
    }
    return and(conditions);
  }

  /** That a fair transition is surely enabled for some member of a group. */
  public Term enablesSomeone(Fairness fairness, String sort) {
    Pin any = Skolemization.next(pins, sort);
    return not(any.forEvery(not(enabled(fairness, any))));
  }

  /** The groups of whose single members more is known than of the group. */
  public List<String> sortsWorthPinning() {
    return spec.sorts().stream()
        .map(Sort::name)
        .filter(
            sort ->
                quantifies(formula, sort)
                    || spec.fairness().stream()
                        .anyMatch(
                            fairness ->
                                fairness.process() != null && fairness.sorts().contains(sort)))
        .toList();
  }

  private static boolean quantifies(Temporal formula, String sort) {
    return (formula instanceof Temporal.Every every && every.sort().equals(sort))
        || formula.parts().stream().anyMatch(part -> quantifies(part, sort));
  }

  /** Formulas that read all that these runs depend on, with any further pins too. */
  public List<Term> observed() {
    return Stream.concat(
            formula.leaves(), spec.fairness().stream().map(fairness -> surely(fairness.enabled())))
        .toList();
  }

  /** The pins and the bits, as shared fields. */
  public List<Location> fields(boolean mayBeNull) {
    List<Location> fields = new ArrayList<>();
    for (Pin pin : pins) {
      List<String> types = spec.sort(pin.sort()).supertypes();
      fields.add(field(pin.process(), new Type.Reference(types.get(types.size() - 1), mayBeNull)));
    }
    tableau.bits().forEach(bit -> fields.add(field(bit, new Type.Bool())));
    return fields;
  }

  Location field(Term variable, Type type) {
    return new Location(
        variable.name(),
        Location.Kind.SHARED,
        spec.start().get(0).site(),
        type,
        List.of(new StateFunction(variable, List.of())));
  }

  /** Whether a term speaks only of the model's state, the pins and the bits. */
  public boolean isOnState(Term term) {
    Set<Term> symbols = Subterms.symbols(List.of(term));
    symbols.removeAll(spec.stateSymbols());
    pins.forEach(pin -> symbols.remove(pin.process()));
    tableau.bits().forEach(symbols::remove);
    return symbols.isEmpty();
  }
}
