package dev.headcount.internal.invariants;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.print.Unwritable;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.internal.verify.Verifier;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Gives the proofs of one model back as {@code @Invariant} methods. Safe for many threads. */
public final class Invariants {
  /** An invariant on counters with more symbols is too long to read as it is. */
  private static final int LARGEST_SHORT = 300;

  private static final String OF_LIVENESS =
      "Its invariants are about the runs that would violate it, so a model cannot state them.";

  private final CompiledModel model;
  private final ClassLoader loader;

  public Invariants(CompiledModel model, ClassLoader loader) {
    this.model = model;
    this.loader = loader;
  }

  /**
   * What a proof has beyond the model's own properties. It asks no solver, and so drops nothing
   * else.
   */
  public String asFound(Property property, CheckedProof proof) {
    if (property.isLiveness()) {
      return "// " + OF_LIVENESS;
    }
    if (proof instanceof Certificate own
        && own.proof() instanceof InductiveInvariant invariant
        && invariant.formula().size() > LARGEST_SHORT) {
      return "// It is too long as it was found. check --invariants cuts it into short clauses.";
    }
    try {
      return Facts.of(model, proof, claim -> Logic.conjuncts(claim.invariant()))
          .map(facts -> Facts.unstated(model.relational(), property, facts))
          .map(
              facts ->
                  facts.isEmpty()
                      ? "// It needs only what the model states."
                      : methods(property, facts, memberNames()))
          .orElse("// The state equation has no invariant. check --invariants looks for one.");
    } catch (Unwritable e) {
      return unwritable(e);
    }
  }

  /**
   * For each result with a proof, few methods with which plain induction proves it, or else why
   * there are none. Those for one property count as stated for the later ones.
   *
   * @param limit the time for each
   */
  public String minimized(List<VerificationResult> results, Duration limit) {
    RelationalSpec spec = model.relational();
    Set<String> taken = memberNames();
    List<String> sections = new ArrayList<>();
    for (VerificationResult result : results) {
      if (result.outcome() instanceof Outcome.Unreachable && result.property().isLiveness()) {
        sections.add("// " + result.title() + ": " + OF_LIVENESS);
      } else if (result.outcome() instanceof Outcome.Unreachable proved) {
        Search search = new Search(spec, spec.property(result.property().name()), Budget.of(limit));
        Optional<Pasting.Sufficient> found = search.run(proved.certificate());
        List<Term> facts = found.map(Pasting.Sufficient::facts).orElse(search.unconfirmed);
        sections.add(
            "// "
                + result.title()
                + ": "
                + (found.isEmpty() ? failure(facts) : success(found.get()))
                + (facts.isEmpty() ? "" : "\n" + methods(result.property(), facts, taken)));
        spec = found.isEmpty() ? spec : Pasting.with(spec, facts);
      }
    }
    return String.join("\n\n", sections);
  }

  private static String success(Pasting.Sufficient found) {
    return found.facts().isEmpty()
        ? "plain induction proves it with no further invariant."
        : "plain induction proves it with "
            + (found.facts().size() == 1 ? "this." : "these.")
            + (found.isMinimal() ? "" : " Fewer may do.");
  }

  private static String failure(List<Term> facts) {
    return facts.isEmpty()
        ? "it is proved, but no invariant that a model can state was found within the limit."
        : "these are true in every reachable state, but plain induction found no proof with them.";
  }

  private String methods(Property property, List<Term> facts, Set<String> taken) {
    JavaText java = JavaText.of(model.relational());
    List<String> methods = new ArrayList<>();
    for (Term fact : facts) {
      String name =
          Stream.iterate(1, i -> i + 1)
              .map(i -> property.name() + "Lemma" + i)
              .filter(each -> !taken.contains(each))
              .findFirst()
              .orElseThrow();
      try {
        methods.add(java.invariant(name, fact));
        taken.add(name);
      } catch (Unwritable e) {
        methods.add(unwritable(e));
      }
    }
    return String.join("\n\n", methods);
  }

  private static String unwritable(Unwritable cause) {
    return "// A fact of the proof cannot be written, since " + cause.getMessage() + ".";
  }

  private Set<String> memberNames() {
    Set<String> names = new HashSet<>();
    try {
      for (Class<?> type = loader.loadClass(model.relational().className());
          type != null;
          type = type.getSuperclass()) {
        Stream.of(type.getDeclaredMethods(), type.getMethods())
            .flatMap(Arrays::stream)
            .map(Method::getName)
            .forEach(names::add);
      }
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("A model that was run has no class", e);
    }
    return names;
  }

  /** Asks one source of facts after another, until plain induction confirms some. */
  private final class Search {
    private final RelationalSpec spec;
    private final Property property;
    private final Budget budget;
    private final Pasting pasting;

    /** Those of the first source that had any. */
    List<Term> unconfirmed = List.of();

    Search(RelationalSpec spec, Property property, Budget budget) {
      this.spec = spec;
      this.property = property;
      this.budget = budget;
      this.pasting = new Pasting(spec, property);
    }

    Optional<Pasting.Sufficient> run(CheckedProof proof) {
      return pasting
          .prove(List.of(), part(8))
          .or(() -> strengthening(proof))
          .map(facts -> pasting.minimize(facts, budget));
    }

    private Optional<List<Term>> strengthening(CheckedProof proof) {
      List<Term> facts = factsOf(proof).or(this::ofOtherEngines).orElse(List.of());
      if (proof instanceof RelationalCertificate) {
        return confirmed(facts);
      }
      return facts.stream().mapToLong(Term::size).sum() > LARGEST_SHORT
          ? inferred(part(4)).or(() -> confirmed(facts))
          : confirmed(facts).or(() -> inferred(part(2)));
    }

    private Budget part(int parts) {
      return budget.part(budget.remaining(), parts);
    }

    private Optional<List<Term>> factsOf(CheckedProof proof) {
      try {
        return Facts.of(model, proof, claim -> ShortClauses.of(claim, part(4)));
      } catch (Unwritable e) {
        // The listing then says that nothing was found which a model can state.
        return Optional.of(List.of());
      }
    }

    private Optional<List<Term>> ofOtherEngines() {
      Outcome outcome =
          new Verifier(
                  model,
                  Bytecode.of(model.relational(), loader),
                  Portfolio.standard().ofInvariants())
              .check(model.spec().property(property.name()), part(2).remaining(), stage -> {})
              .outcome();
      return outcome instanceof Outcome.Unreachable proved
          ? factsOf(proved.certificate())
          : Optional.empty();
    }

    private Optional<List<Term>> inferred(Budget share) {
      return Optional.ofNullable(
              new InductionProver(spec)
                  .proveWithGuesses(property.name(), share)
                  .get(property.name()))
          .flatMap(this::factsOf)
          .flatMap(this::confirmed);
    }

    /** It is what the methods would say that is tried. */
    private Optional<List<Term>> confirmed(List<Term> found) {
      List<Term> facts = Facts.unstated(spec, property, found);
      JavaText java = JavaText.of(spec);
      unconfirmed = unconfirmed.isEmpty() ? facts : unconfirmed;
      return found.isEmpty()
          ? Optional.empty()
          : pasting.prove(
              facts.stream().filter(java::canWrite).map(java::meaning).toList(), part(2));
    }
  }
}
