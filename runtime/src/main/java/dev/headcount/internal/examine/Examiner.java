package dev.headcount.internal.examine;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.Claim;
import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.TransitionSystem;
import java.nio.LongBuffer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds the proofs of one model against one sample of its bytecode. One thread at a time. */
final class Examiner {
  /** For each proof. A unit is one node of its invariant, evaluated once. */
  private static final long WORK = 400_000;

  private final CompiledModel model;
  private final Specification spec;
  private final Sample sample;
  private final Ghosts ghosts;
  private @Nullable RelationalExaminer relational;

  /** The properties of a system share its steps. */
  private final IdentityHashMap<TransitionSystem, Integer> simulated = new IdentityHashMap<>();

  Examiner(CompiledModel model, Sample sample) {
    this.model = model;
    this.spec = model.spec();
    this.sample = sample;
    this.ghosts = new Ghosts(model);
  }

  /** For a proof on a counter system or on named processes. */
  Examination examine(Property property, Claim claim, Budget budget) {
    return examine(property, claim.properties(), () -> compare(claim, budget));
  }

  /** For an invariant of the relational specification. */
  Examination examine(Property property, List<String> properties, Term invariant, Budget budget) {
    RelationalExaminer examiner =
        relational == null ? new RelationalExaminer(model.relational(), sample) : relational;
    relational = examiner;
    return examine(property, properties, () -> examiner.examine(properties, invariant, budget));
  }

  /** For the steps and the first states of a product, and the invariants that it assumes. */
  Examination examine(Property property, LivenessCertificate certificate, Budget budget) {
    if (!(certificate.product() instanceof CounterProduct product)) {
      return examine(property, certificate.assumed(), TRUE, budget);
    }
    return examine(
        property,
        certificate.assumed(),
        () ->
            new Examination.Agreed(
                sample.states(),
                0,
                simulated.computeIfAbsent(
                    product.counters().model().exact(),
                    system -> TrackingSimulation.check(product, sample, budget)),
                sample.mostProcesses()));
  }

  /** The sizes and parameters of a first state with the fewest processes, if one has any. */
  Optional<Dimensions> someDimensions() {
    return sample.visits().stream()
        .map(Visit::dimensions)
        .filter(dimensions -> dimensions.processes() > 0)
        .min(Comparator.comparingInt(Dimensions::processes));
  }

  private Examination examine(
      Property property, Collection<String> premises, Supplier<Examination.Agreed> comparison) {
    Optional<Visit> end = sample.runs().endFor(property.name());
    if (end.isPresent()) {
      return new Examination.Refuted(
          end.get().run(property.name()), sample.showsSmallest(end.get()));
    }
    try {
      checkPremises(premises);
      return comparison.get();
    } catch (Difference difference) {
      return new Examination.Differs(difference.describe());
    }
  }

  private Examination.Agreed compare(Claim claim, Budget budget) {
    Reading reading = readingOf(claim);
    Integer steps = simulated.get(claim.system());
    if (steps == null) {
      steps = Simulation.check(spec, claim.system(), reading, ghosts, sample.visits(), budget);
      simulated.put(claim.system(), steps);
    }
    return new Examination.Agreed(
        sample.states(), checkStates(claim, reading, budget), steps, sample.mostProcesses());
  }

  Set<String> takenTransitions() {
    Set<String> taken = new HashSet<>();
    for (Visit visit : sample.visits()) {
      if (visit.steps() > 0 && !visit.failsAssertion()) {
        taken.add(visit.transition());
      }
    }
    return taken;
  }

  boolean sawOverflow() {
    return sample.sawOverflow();
  }

  /** The code must run, and all else that the proof assumes or proves must be true. */
  private void checkPremises(Collection<String> premises) {
    sample
        .failure()
        .ifPresent(
            failure -> {
              throw new Difference(failure + ".", null);
            });
    if (model.relational().properties().stream()
        .noneMatch(property -> property.kind() == Property.Kind.ASSERTIONS)) {
      sample
          .runs()
          .failedAssertion()
          .ifPresent(
              visit -> {
                throw new Difference(
                    "an assert fails in " + visit.transition() + ", where none was read.", visit);
              });
    }
    for (String name : premises) {
      Property other = model.relational().property(name);
      sample
          .runs()
          .endFor(name)
          .ifPresent(
              visit -> {
                throw new Difference(
                    "the proof rests on " + name + " (" + other.site() + "), which is false.",
                    visit);
              });
    }
  }

  private Reading readingOf(Claim claim) {
    Instance named = claim.instance();
    if (named != null) {
      return new NamedReading(model, named);
    }
    Abstraction abstraction = model.abstraction();
    return abstraction != null
            && claim.system().variables().equals(abstraction.projected().variables())
        ? new CounterReading(model, abstraction.states(), abstraction.counters())
        : new CounterReading(model, model.states(), List.of());
  }

  /** Evaluates the proof in states spread over the sample, and gives how many differ. */
  private int checkStates(Claim claim, Reading reading, Budget budget) {
    Problem problem = claim.problem();
    Valuation valuation = new Valuation(problem.variables(), reading, ghosts::at);
    Evaluator evaluator = new Evaluator(problem.variables());
    Evaluator.Node bad = evaluator.compile(problem.bad());
    Evaluator.Node invariant = evaluator.compile(and(claim.invariant(), problem.known()));
    List<Visit> visits = sample.visits().stream().filter(visit -> !visit.failsAssertion()).toList();
    long cost =
        200L
            + problem.variables().size()
            + Subterms.all(List.of(problem.bad(), claim.invariant(), problem.known())).size();
    int stride = (int) (cost * visits.size() / WORK) + 1;
    Set<LongBuffer> checked = new HashSet<>();
    for (int i = 0; i < visits.size(); i += stride) {
      budget.check();
      try {
        long[] state = Valuation.settled(valuation.of(visits.get(i), List.of()));
        if (checked.add(LongBuffer.wrap(state))) {
          evaluator.load(state);
          if (bad.value() == 1) {
            throw new Difference(
                "the property's method and the formula that was read for it disagree.",
                visits.get(i));
          }
          if (invariant.value() == 0) {
            throw new Difference(
                "the certified invariant is false in a state that the code reaches.",
                visits.get(i));
          }
        }
      } catch (ArithmeticException e) {
        throw Difference.pastLong(visits.get(i));
      }
    }
    return checked.size();
  }
}
