package dev.headcount.internal.keep;

import static dev.headcount.internal.logic.Logic.not;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.certify.Obligation;
import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.certify.QuantifiedInvariant;
import dev.headcount.internal.certify.Question;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.ByRecordName;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * One proof in any of its forms, with the question that it claims to answer.
 *
 * @param lemmas the invariants that it assumes
 * @param proof its record as JSON, in which a term is its position among the stored terms
 */
public record StoredProof(
    Subject subject,
    List<String> properties,
    List<String> lemmas,
    JsonElement proof,
    StoredTerms terms) {
  /** What a proof is about. */
  public enum Subject {
    EXACT_COUNTERS,
    DECLARED_COUNTERS,
    SPECIFICATION
  }

  private static StoredProof of(
      Subject subject,
      List<String> properties,
      List<String> lemmas,
      Object proof,
      Class<?> form,
      Vocabulary vocabulary) {
    StoredTerms.Writer writer = new StoredTerms.Writer(vocabulary);
    JsonElement json = gson(vocabulary, writer, List.of()).toJsonTree(proof, form);
    return new StoredProof(subject, properties, lemmas, json, writer.written());
  }

  public static StoredProof of(Certificate certificate, Subject subject) {
    Question question = certificate.question();
    return of(
        subject,
        question.properties(),
        question.lemmas(),
        certificate.proof(),
        Proof.class,
        Vocabulary.of(question));
  }

  public static StoredProof of(RelationalCertificate certificate, RelationalSpec spec) {
    return of(
        Subject.SPECIFICATION,
        certificate.properties(),
        List.of(),
        certificate.proof(),
        QuantifiedInvariant.class,
        Vocabulary.of(spec));
  }

  /**
   * The proof on the variables of a counter system.
   *
   * @throws RuntimeException if it does not fit them
   */
  public Proof on(Question question) {
    return read(Proof.class, Vocabulary.of(question));
  }

  /** The same for the specification. */
  public QuantifiedInvariant on(RelationalSpec spec) {
    QuantifiedInvariant read = read(QuantifiedInvariant.class, Vocabulary.of(spec));
    if (!read.facts().stream()
        .allMatch(fact -> fact.text() != null && fact.formula().isBoolean())) {
      throw new IllegalArgumentException("a fact lacks its text or its formula");
    }
    // An obligation is looked up by a property's own term, which has other bound variables.
    Map<Obligation, List<Lemma>> lemmas = new HashMap<>(read.lemmas());
    for (Property property : spec.stateProperties()) {
      Term demand = not(property.target());
      Term canonical = BoundVariables.canonical(demand);
      read.lemmas()
          .forEach(
              (obligation, own) -> {
                if (obligation.formula() == canonical) {
                  lemmas.put(new Obligation(obligation.move(), demand), own);
                }
              });
    }
    return new QuantifiedInvariant(read.facts(), lemmas);
  }

  /** A term of a proof. */
  static StoredProof of(Term term, Vocabulary vocabulary) {
    return of(Subject.SPECIFICATION, List.of(), List.of(), term, Term.class, vocabulary);
  }

  <T> T read(Class<T> form, Vocabulary vocabulary) {
    return gson(vocabulary, new StoredTerms.Writer(vocabulary), TermReader.read(terms, vocabulary))
        .fromJson(proof, form);
  }

  private static Gson gson(Vocabulary vocabulary, StoredTerms.Writer writer, List<Term> terms) {
    Map<Integer, Term> canonical = new HashMap<>();
    List<Location> locations = vocabulary.locations();
    return new GsonBuilder()
        .registerTypeAdapter(
            Term.class,
            new ByNumber<>(
                writer::add,
                position ->
                    canonical.computeIfAbsent(
                        position, key -> BoundVariables.canonical(terms.get(key)))))
        .registerTypeAdapter(Location.class, new ByNumber<>(locations::indexOf, locations::get))
        .registerTypeAdapter(Proof.class, new ByRecordName<>(Proof.class))
        .registerTypeAdapter(Lemma.class, new ByRecordName<>(Lemma.class))
        .enableComplexMapKeySerialization()
        .create();
  }

  private static final class ByNumber<T> extends TypeAdapter<T> {
    private final ToIntFunction<T> number;
    private final IntFunction<T> value;

    ByNumber(ToIntFunction<T> number, IntFunction<T> value) {
      this.number = number;
      this.value = value;
    }

    @Override
    public void write(JsonWriter out, T written) throws IOException {
      out.value(number.applyAsInt(written));
    }

    @Override
    public T read(JsonReader in) throws IOException {
      return value.apply(in.nextInt());
    }
  }
}
