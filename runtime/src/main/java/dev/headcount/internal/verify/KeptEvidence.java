package dev.headcount.internal.verify;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.Question;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.keep.KeptDerivation;
import dev.headcount.internal.keep.KeptFiles;
import dev.headcount.internal.keep.KeptProof;
import dev.headcount.internal.keep.KeptRun;
import dev.headcount.internal.keep.Seals;
import dev.headcount.internal.keep.StoredProof;
import dev.headcount.internal.keep.StoredProof.Subject;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Tries what an earlier check of a property found. A kept proof is a claim like an engine's: it is
 * certified for the model as it now is, and cross-examined. A kept run is replayed. Safe for many
 * threads.
 */
final class KeptEvidence {
  static final String PROOF = "kept proof";
  static final String RUN = "kept run";

  private final CompiledModel model;
  private final Specification sliced;
  private final Bytecode code;
  private final CounterVerification counters;
  private final LivenessVerification liveness;
  private final Acceptance acceptance;
  private final Findings findings;
  private final Seals seals;

  /** Properties that were proved together have the same proof in their files. */
  private final Map<StoredProof, RelationalCertificate> certified = new HashMap<>();

  private final Set<StoredProof> refused = new HashSet<>();

  KeptEvidence(
      CompiledModel model,
      Specification sliced,
      Bytecode code,
      CounterVerification counters,
      LivenessVerification liveness,
      Acceptance acceptance,
      Findings findings) {
    this.model = model;
    this.sliced = sliced;
    this.code = code;
    this.counters = counters;
    this.liveness = liveness;
    this.acceptance = acceptance;
    this.findings = findings;
    this.seals = new Seals(model.relational());
  }

  private interface Attempt {
    Optional<Outcome> run() throws IOException;
  }

  /** The verdict that the files in a property's folder still give, if any. */
  Optional<Outcome> recheck(Property property, Path folder, Duration limit, Budget budget) {
    Optional<Outcome> outcome =
        attempt(property, KeptRun.FILE, () -> run(property, folder, limit))
            .or(() -> attempt(property, KeptProof.FILE, () -> proof(property, folder, budget)));
    outcome.ifPresent(decided -> findings.close(property.name()));
    return outcome;
  }

  /** A file may hold anything, so any failure only means that the search must be made. */
  private Optional<Outcome> attempt(Property property, String file, Attempt attempt) {
    try {
      return attempt.run();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      findings.addTrouble(
          property.name(),
          "the "
              + file
              + " of an earlier check was of no use ("
              + (e.getMessage() == null
                  ? "it is damaged"
                  : e.getMessage().lines().findFirst().orElse(""))
              + ").");
      return Optional.empty();
    }
  }

  /** The run of a changed model is not taken, since a search may now find a smaller one. */
  private Optional<Outcome> run(Property property, Path folder, Duration limit) throws IOException {
    KeptRun kept = KeptFiles.read(folder.resolve(KeptRun.FILE), KeptRun.class).orElse(null);
    if (kept == null) {
      return Optional.empty();
    }
    Run run = SavedRuns.read(folder.resolve(SavedRuns.FILE));
    return run.property().equals(property.name()) && kept.vouchesFor(seals, run, limit)
        ? Optional.of(new Outcome.Reached(RUN, Replay.play(code, run), kept.isSmallest()))
        : Optional.empty();
  }

  private Optional<Outcome> proof(Property property, Path folder, Budget budget)
      throws IOException {
    if (property.isLiveness()) {
      return KeptFiles.read(folder.resolve(KeptProof.FILE), KeptDerivation.class)
          .flatMap(kept -> standing(liveness.recheck(property.name(), kept, budget), budget));
    }
    KeptProof kept = KeptFiles.read(folder.resolve(KeptProof.FILE), KeptProof.class).orElse(null);
    if (kept == null) {
      return Optional.empty();
    }
    StoredProof own = kept.proofs().get(kept.proofs().size() - 1);
    require(
        kept.model().equals(model.spec().className()) && own.properties().contains(property.name()),
        "it is about something else");
    // A stale proof may be hard to refuse, and the search needs the rest.
    Budget checking = budget.part(budget.remaining(), 3);
    if (own.subject() == Subject.SPECIFICATION) {
      return standing(acceptance.of(property, certify(own, checking), budget), budget);
    }
    require(counters.applies(), "the model no longer fits counters");
    boolean hasAdvice = mayHaveAdvice(property, own.subject());
    require(
        !hasAdvice || seals.of(kept.advice()).equals(kept.seal()),
        "the declared counters may now suffice");
    for (StoredProof lemma : kept.proofs().subList(0, kept.proofs().size() - 1)) {
      if (!counters.lemmas().proved().containsAll(lemma.properties())) {
        certifyOnCounters(lemma, checking);
      }
    }
    Decision.Proved proved =
        counters.lemmas().proof(property.name()).orElseGet(() -> certifyOnCounters(own, checking));
    return standing(
        acceptance.of(property, proved, () -> hasAdvice ? kept.advice() : "", budget), budget);
  }

  /** What is wrong with an unknown or a vacuous outcome is for the search to say. */
  private Optional<Outcome> standing(Outcome outcome, Budget budget) {
    if (outcome instanceof Outcome.Unreachable proof) {
      return proof.examination().states() == 0 && Vacuity.conflict(model, budget).isPresent()
          ? Optional.empty()
          : Optional.of(
              new Outcome.Unreachable(
                  PROOF,
                  proof.certificate(),
                  proof.closure(),
                  proof.examination(),
                  proof.advice()));
    }
    return Optional.of(outcome).filter(Outcome.Reached.class::isInstance);
  }

  private boolean mayHaveAdvice(Property property, Subject subject) {
    return model.abstraction() != null
        && subject == Subject.EXACT_COUNTERS
        && property.kind() != Property.Kind.INVARIANT;
  }

  private synchronized RelationalCertificate certify(StoredProof stored, Budget budget) {
    RelationalSpec spec = model.relational();
    require(!refused.contains(stored), "its proof was refused");
    try {
      return certified.computeIfAbsent(
          stored,
          key -> RelationalCertificate.check(spec, stored.properties(), stored.on(spec), budget));
    } catch (Certificate.Refused e) {
      refused.add(stored);
      throw e;
    }
  }

  /**
   * The question is put as for an engine. It assumes only what this check has proved before, so
   * there is no circle, and the invariants over arrays that it proves by induction.
   */
  private Decision.Proved certifyOnCounters(StoredProof stored, Budget budget) {
    Lemmas lemmas = counters.lemmas();
    List<String> properties = stored.properties();
    List<String> invariants =
        properties.stream()
            .filter(name -> model.spec().property(name).kind() == Property.Kind.INVARIANT)
            .toList();
    boolean isExact = stored.subject() == Subject.EXACT_COUNTERS;
    require(lemmas.proved().containsAll(stored.lemmas()), "it assumes what is not proved");
    require(
        properties.size() == 1
            || (!properties.isEmpty() && model.arrayInvariants().containsAll(properties)),
        "its properties are not proved together");
    require(
        isExact
            || (stored.subject() == Subject.DECLARED_COUNTERS
                && model.abstraction() != null
                && invariants.isEmpty()),
        "it is about another system");
    Set<String> assumed = new HashSet<>(properties);
    assumed.addAll(stored.lemmas());
    Question question =
        Task.of(model, sliced, lemmas.knownFacts(assumed, isExact), properties, stored.lemmas())
            .question();
    Decision.Proved proved =
        new Decision.Proved(PROOF, Certificate.check(question, stored.on(question), budget));
    invariants.forEach(name -> lemmas.record(name, proved));
    return proved;
  }

  private static void require(boolean fits, String otherwise) {
    if (!fits) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** The texts to keep for the next check, by their files' names. */
  Map<String, String> files(Property property, Outcome outcome, Duration limit) {
    if (outcome instanceof Outcome.Unreachable proof && !proof.engine().equals(PROOF)) {
      if (proof.certificate() instanceof LivenessCertificate certificate) {
        return Map.of(KeptProof.FILE, KeptFiles.text(KeptDerivation.of(certificate)));
      }
      List<StoredProof> proofs = new ArrayList<>();
      if (proof.certificate() instanceof Certificate certificate) {
        store(certificate, new HashSet<>(), proofs);
      } else {
        proofs.add(StoredProof.of((RelationalCertificate) proof.certificate(), model.relational()));
      }
      String seal =
          mayHaveAdvice(property, proofs.get(proofs.size() - 1).subject())
              ? seals.of(proof.advice())
              : "";
      return Map.of(
          KeptProof.FILE,
          KeptFiles.text(
              new KeptProof(
                  model.spec().className(), property.name(), proofs, proof.advice(), seal)));
    }
    // A run that refutes a proof shows a fault in Headcount, which each check must tell.
    if (outcome instanceof Outcome.Reached reached
        && !reached.engine().equals(RUN)
        && !reached.engine().equals(Outcome.Reached.CROSS_EXAMINATION)) {
      return Map.of(
          KeptRun.FILE,
          KeptFiles.text(KeptRun.of(seals, reached.replay().run(), reached.isSmallest(), limit)));
    }
    return Map.of();
  }

  private void store(Certificate certificate, Set<Certificate> seen, List<StoredProof> proofs) {
    if (seen.add(certificate)) {
      Question question = certificate.question();
      for (String lemma : question.lemmas()) {
        counters
            .lemmas()
            .proof(lemma)
            .ifPresent(proved -> store(proved.certificate(), seen, proofs));
      }
      boolean isExact = question.system().variables().equals(model.exact().variables());
      proofs.add(
          StoredProof.of(
              certificate, isExact ? Subject.EXACT_COUNTERS : Subject.DECLARED_COUNTERS));
    }
  }
}
