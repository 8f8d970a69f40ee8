package dev.headcount.internal.keep;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.Product;
import dev.headcount.internal.certify.Question;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The file with a proof of liveness.
 *
 * @param lemmas each after those that it may assume
 */
public record KeptDerivation(
    int format,
    String model,
    String property,
    boolean isOnCounters,
    List<Lemma> lemmas,
    Rule derivation) {
  /**
   * That some states are never reached.
   *
   * @param pinned the groups of the pins that the derivation adds on the way to its product
   */
  record Lemma(List<String> pinned, StoredProof states, StoredProof proof) {}

  /** The forms of {@link Derivation}. */
  enum Kind {
    EVIDENT,
    RANK,
    SPLIT,
    UNMET,
    EACH
  }

  /**
   * One rule, with those of its fields that it has. Each term is stored in the vocabulary of its
   * own product.
   */
  record Rule(Kind kind, List<StoredProof> terms, int requirement, String sort, List<Rule> cases) {}

  public static KeptDerivation of(LivenessCertificate certificate) {
    Product product = certificate.product();
    Writer writer = new Writer();
    Rule derivation = writer.write(product, List.of(), certificate.derivation());
    return new KeptDerivation(
        KeptFiles.FORMAT,
        product.runs().spec().className(),
        certificate.properties().get(0),
        product instanceof CounterProduct,
        writer.lemmas,
        derivation);
  }

  /**
   * Certifies the lemmas for a product that has none yet, and gives the derivation as a claim about
   * it.
   *
   * @throws RuntimeException if they do not fit
   */
  public Derivation on(Product root, Budget budget) {
    Vocabularies vocabularies = new Vocabularies();
    for (Lemma lemma : lemmas) {
      Product product = root;
      for (String sort : lemma.pinned()) {
        product = product.pinning(sort);
      }
      certify(
          product,
          lemma.states().read(Term.class, vocabularies.of(product)),
          lemma.proof(),
          budget);
    }
    return read(root, derivation, vocabularies);
  }

  private static void certify(Product product, Term states, StoredProof proof, Budget budget) {
    if (product instanceof CounterProduct counters) {
      Question question = counters.reaching(states);
      counters.exclude(states, Certificate.check(question, proof.on(question), budget));
    } else if (product instanceof SpecificationProduct whole) {
      RelationalSpec question = whole.reaching(states);
      whole.exclude(
          states,
          RelationalCertificate.check(question, proof.properties(), proof.on(question), budget));
    }
  }

  private static Derivation read(Product product, Rule rule, Vocabularies vocabularies) {
    Product first = rule.kind() == Kind.EACH ? product.pinning(rule.sort()) : product;
    Supplier<Term> term = () -> rule.terms().get(0).read(Term.class, vocabularies.of(first));
    IntFunction<Derivation> cases =
        i -> read(i == 0 ? first : product, rule.cases().get(i), vocabularies);
    return switch (rule.kind()) {
      case EVIDENT -> new Derivation.Evident();
      case RANK -> new Derivation.Rank(term.get(), cases.apply(0));
      case SPLIT -> new Derivation.Split(term.get(), cases.apply(0), cases.apply(1));
      case UNMET -> new Derivation.Unmet(rule.requirement(), cases.apply(0));
      case EACH -> new Derivation.Each(rule.sort(), term.get(), cases.apply(0), cases.apply(1));
    };
  }

  private static final class Vocabularies {
    final Map<Product, Vocabulary> known = new HashMap<>();

    Vocabulary of(Product product) {
      return known.computeIfAbsent(
          product, key -> Vocabulary.of(key.runs().spec().withFields(key.runs().fields(true))));
    }
  }

  private static final class Writer {
    final List<Lemma> lemmas = new ArrayList<>();
    final Set<Product> met = new HashSet<>();
    final Vocabularies vocabularies = new Vocabularies();

    Rule write(Product product, List<String> pinned, Derivation derivation) {
      if (met.add(product)) {
        product
            .exclusions()
            .forEach(
                each ->
                    lemmas.add(
                        new Lemma(
                            pinned, store(product, each.states()).get(0), store(each.proof()))));
      }
      Function<Derivation, Rule> next = rest -> write(product, pinned, rest);
      if (derivation instanceof Derivation.Rank rank) {
        return new Rule(
            Kind.RANK, store(product, rank.rank()), 0, "", List.of(next.apply(rank.rest())));
      }
      if (derivation instanceof Derivation.Split split) {
        return new Rule(
            Kind.SPLIT,
            store(product, split.test()),
            0,
            "",
            List.of(next.apply(split.ifTrue()), next.apply(split.ifFalse())));
      }
      if (derivation instanceof Derivation.Unmet unmet) {
        return new Rule(
            Kind.UNMET, List.of(), unmet.requirement(), "", List.of(next.apply(unmet.rest())));
      }
      if (derivation instanceof Derivation.Each each) {
        Product deeper = product.pinning(each.sort());
        Rule ofOne =
            write(
                deeper,
                Stream.concat(pinned.stream(), Stream.of(each.sort())).toList(),
                each.ofOne());
        return new Rule(
            Kind.EACH,
            store(deeper, each.test()),
            0,
            each.sort(),
            List.of(ofOne, next.apply(each.rest())));
      }
      return new Rule(Kind.EVIDENT, List.of(), 0, "", List.of());
    }

    List<StoredProof> store(Product product, Term term) {
      return List.of(StoredProof.of(term, vocabularies.of(product)));
    }

    static StoredProof store(CheckedProof proof) {
      return proof instanceof RelationalCertificate relational
          ? StoredProof.of(relational, relational.spec())
          : StoredProof.of((Certificate) proof, StoredProof.Subject.EXACT_COUNTERS);
    }
  }
}
