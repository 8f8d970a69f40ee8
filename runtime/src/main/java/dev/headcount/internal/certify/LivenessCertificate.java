package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.FALSE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.SmtLib;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A checked proof that no fair run violates a formula, for all sizes. Only {@link #check} makes
 * one.
 */
public final class LivenessCertificate implements CheckedProof {
  private final String property;
  private final List<String> assumed;
  private final Product product;
  private final Derivation derivation;
  private final List<CheckedProof> lemmas;
  private final String text;
  private @Nullable List<String> description;

  private LivenessCertificate(
      String property,
      List<String> assumed,
      Product product,
      Derivation derivation,
      List<CheckedProof> lemmas,
      String text) {
    this.property = property;
    this.assumed = List.copyOf(assumed);
    this.product = product;
    this.derivation = derivation;
    this.lemmas = lemmas;
    this.text = text;
  }

  /**
   * Checks with a fresh solver that a product has no fair run.
   *
   * @param assumed the invariants that the product assumes, each with a certificate of its own
   * @throws Certificate.Refused if the derivation does not show it
   */
  public static LivenessCertificate check(
      String property,
      List<String> assumed,
      Product product,
      Derivation derivation,
      Budget budget) {
    Writer writer = new Writer();
    derivation.state(Tail.of(product), FALSE, writer);
    List<CheckedProof> lemmas = new ArrayList<>();
    for (Product used : writer.products) {
      used.justify(writer.script, "system " + (writer.products.indexOf(used) + 1));
      lemmas.addAll(used.lemmas());
    }
    writer.script.preface(
        "Headcount certificate for "
            + product.runs().spec().className()
            + ": "
            + property
            + ".\n"
            + "The proof stands if a solver answers unsat: no obligation below can fail.\n"
            + "Each is about the steps that a fair run which violates it may take in the end."
            + (assumed.isEmpty()
                ? ""
                : "\nIt assumes these properties, each with a certificate of its own: "
                    + String.join(", ", assumed)
                    + ".")
            + (lemmas.isEmpty()
                ? ""
                : "\nIt assumes what "
                    + IntStream.range(0, lemmas.size())
                        .mapToObj(LivenessCertificate::fileOf)
                        .collect(joining(", "))
                    + " prove of every state."));
    return new LivenessCertificate(
        property, assumed, product, derivation, List.copyOf(lemmas), writer.script.check(budget));
  }

  /** The name of the file for the lemma at a position. */
  public static String fileOf(int lemma) {
    return "lemma-" + (lemma + 1) + ".smt2";
  }

  /** The invariants that it assumes. */
  public List<String> assumed() {
    return assumed;
  }

  public Derivation derivation() {
    return derivation;
  }

  public Product product() {
    return product;
  }

  @Override
  public List<String> properties() {
    return Stream.concat(Stream.of(property), assumed.stream()).toList();
  }

  /** With its description as a comment before it. */
  @Override
  public String text() {
    return SmtLib.comment(String.join("\n", description())) + "\n" + text;
  }

  @Override
  public Map<String, String> lemmaTexts() {
    Map<String, String> texts = new LinkedHashMap<>();
    lemmas.forEach(lemma -> texts.put(fileOf(texts.size()), lemma.text()));
    return texts;
  }

  @Override
  public synchronized List<String> description() {
    description = description == null ? DerivationText.of(product, derivation) : description;
    return description;
  }

  private static final class Writer implements Derivation.Duties {
    final Script script = new Script();
    final List<Product> products = new ArrayList<>();
    private int obligations;

    @Override
    public void forbid(String claim, Tail tail, Function<Motion, Term> failure) {
      if (!products.contains(tail.product())) {
        products.add(tail.product());
      }
      for (Motion motion : tail.product().motions()) {
        List<Term> formulas = new ArrayList<>(tail.steps(motion));
        formulas.add(failure.apply(motion));
        tail.product().oblige(script, claim + " (" + ++obligations + ")", formulas);
      }
    }

    @Override
    public void requireOnState(Tail tail, Term term, Term.Sort sort) {
      if (term.sort() != sort || !tail.product().isOnState(term)) {
        throw new Certificate.Refused("a rank or a test mentions what is not in the state");
      }
    }
  }
}
