package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.bool;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins and maps values part by part. */
final class Joins {
  private static final int MOST_OWNERS = 6;

  private Joins() {}

  /**
   * Joins a field of a group's members for each process that was written to apart, and for the
   * rest. So the condition does not turn up in the value of a process that neither path wrote to.
   */
  static Value byOwner(Term self, Term condition, Value then, Value otherwise) {
    if (then.equals(otherwise)) {
      return then;
    }
    List<Term> terms = new ArrayList<>();
    Stream.of(then, otherwise)
        .forEach(
            value ->
                map(
                    value,
                    term -> {
                      terms.add(term);
                      return term;
                    }));
    Set<Term> free = Subterms.freeVariables(terms);
    List<Term> owners =
        Subterms.ofKind(Term.Op.IDENTICAL, terms).stream()
            .filter(
                test ->
                    test.args().contains(self)
                        && free.containsAll(Subterms.freeVariables(List.of(test))))
            .toList();
    return byCases(owners.size() > MOST_OWNERS ? List.of() : owners, condition, then, otherwise);
  }

  private static Value byCases(List<Term> tests, Term condition, Value then, Value otherwise) {
    if (tests.isEmpty() || then.equals(otherwise)) {
      return of(condition, then, otherwise);
    }
    Function<Term, Value> given =
        answer -> {
          Rewriter known = Rewriter.of(Map.of(tests.get(0), answer));
          return byCases(
              tests.subList(1, tests.size()),
              condition,
              map(then, known::apply),
              map(otherwise, known::apply));
        };
    return of(tests.get(0), given.apply(TRUE), given.apply(FALSE));
  }

  static Value of(Term condition, Value then, Value otherwise) {
    if (condition == TRUE || then.equals(otherwise)) {
      return then;
    }
    if (condition == FALSE) {
      return otherwise;
    }
    if (then == Value.Absent.REFUSED || otherwise == Value.Absent.REFUSED) {
      return Value.Absent.REFUSED;
    }
    if (then instanceof Value.Scalar yes
        && otherwise instanceof Value.Scalar no
        && yes.term().sort() == no.term().sort()
        && yes.isLong() == no.isLong()) {
      return new Value.Scalar(ite(condition, yes.term(), no.term()), yes.isLong());
    }
    if (then instanceof Value.EnumValue yes
        && otherwise instanceof Value.EnumValue no
        && yes.type().equals(no.type())) {
      return new Value.EnumValue(yes.type(), ite(condition, yes.ordinal(), no.ordinal()));
    }
    if (then instanceof Value.Member yes
        && otherwise instanceof Value.Member no
        && yes.group() == no.group()) {
      return new Value.Member(yes.group(), ite(condition, yes.process(), no.process()));
    }
    if (then instanceof Value.RecordValue yes
        && otherwise instanceof Value.RecordValue no
        && yes.type().equals(no.type())) {
      return new Value.RecordValue(yes.type(), ofAll(condition, yes.components(), no.components()));
    }
    if (then instanceof Value.Items yes
        && otherwise instanceof Value.Items no
        && yes.items().size() == no.items().size()) {
      return new Value.Items(ofAll(condition, yes.items(), no.items()));
    }
    if (then instanceof Value.Maybe yes && otherwise instanceof Value.Maybe no) {
      Value one = yes.content();
      Value other = no.content();
      return new Value.Maybe(
          ite(condition, yes.isPresent(), no.isPresent()),
          one == null ? other : other == null ? one : of(condition, one, other));
    }
    if (then instanceof Value.Table yes && otherwise instanceof Value.Table no) {
      return new Value.Table(
          IntStream.range(0, yes.updates().size())
              .mapToObj(i -> of(condition, yes.updates().get(i), no.updates().get(i)))
              .toList());
    }
    return ofAlternatives(condition, then, otherwise);
  }

  /**
   * Alike alternatives are joined, so that a value has at most one of each kind however often it is
   * assigned.
   */
  private static Value ofAlternatives(Term condition, Value then, Value otherwise) {
    Value.Either apart = new Value.Either(condition, then, otherwise);
    if (!(then instanceof Value.Either || otherwise instanceof Value.Either)) {
      return apart;
    }
    Set<Object> kinds = new LinkedHashSet<>();
    apart.alternatives().forEach(plain -> kinds.add(kindOf(plain)));
    Value joined = null;
    for (Object kind : kinds) {
      Predicate<Value> isOfKind = plain -> kindOf(plain).equals(kind);
      Optional<Value> yes = then.narrowed(isOfKind);
      Optional<Value> no = otherwise.narrowed(isOfKind);
      Value ofKind =
          yes.isPresent() && no.isPresent()
              ? of(condition, yes.get(), no.get())
              : yes.or(() -> no).orElseThrow();
      Term isTaken = apart.when(plain -> bool(isOfKind.test(plain)));
      joined =
          joined == null || isTaken == TRUE
              ? ofKind
              : isTaken == FALSE ? joined : new Value.Either(isTaken, ofKind, joined);
    }
    return requireNonNull(joined);
  }

  /** Two values of one kind join into one that is no {@code Either}. */
  private static Object kindOf(Value plain) {
    if (plain instanceof Value.Scalar scalar) {
      return List.of(scalar.term().sort(), scalar.isLong());
    }
    if (plain instanceof Value.EnumValue constant) {
      return constant.type();
    }
    if (plain instanceof Value.Member member) {
      return member.group();
    }
    return plain instanceof Value.RecordValue record
        ? record.type()
        : plain instanceof Value.Maybe ? Value.Maybe.class : plain;
  }

  private static List<Value> ofAll(Term condition, List<Value> then, List<Value> otherwise) {
    return IntStream.range(0, then.size())
        .mapToObj(i -> of(condition, then.get(i), otherwise.get(i)))
        .toList();
  }

  private static Update of(Term condition, Update then, Update otherwise) {
    return new Update(
        then.function(),
        ite(condition, then.value(), otherwise.value()),
        Stream.concat(then.added().stream(), otherwise.added().stream()).distinct().toList());
  }

  static Value map(Value value, UnaryOperator<Term> map) {
    if (value instanceof Value.Scalar scalar) {
      return new Value.Scalar(map.apply(scalar.term()), scalar.isLong());
    }
    if (value instanceof Value.EnumValue constant) {
      return new Value.EnumValue(constant.type(), map.apply(constant.ordinal()));
    }
    if (value instanceof Value.Member member) {
      return new Value.Member(member.group(), map.apply(member.process()));
    }
    if (value instanceof Value.Either either) {
      Term condition = map.apply(either.condition());
      return condition.isLiteral()
          ? map(condition == TRUE ? either.then() : either.otherwise(), map)
          : of(condition, map(either.then(), map), map(either.otherwise(), map));
    }
    if (value instanceof Value.RecordValue record) {
      return new Value.RecordValue(record.type(), mapAll(record.components(), map));
    }
    if (value instanceof Value.Maybe maybe) {
      Value content = maybe.content();
      return new Value.Maybe(
          map.apply(maybe.isPresent()), content == null ? null : map(content, map));
    }
    if (value instanceof Value.Items array) {
      return new Value.Items(mapAll(array.items(), map));
    }
    if (value instanceof Value.View view) {
      return new Value.View((Value.Held) map(view.map(), map), view.isKeys());
    }
    if (value instanceof Value.Held held) {
      return new Value.Held(map(held.owner(), map), held.field(), held.location());
    }
    if (value instanceof Value.Elements elements) {
      return new Value.Elements(
          elements.type(),
          elements.sources().stream()
              .map(
                  source ->
                      new Source(
                          source.domains(),
                          map.apply(source.condition()),
                          map(source.element(), map)))
              .toList(),
          elements.rejectsNull());
    }
    return value instanceof Value.Table table
        ? new Value.Table(table.updates().stream().map(update -> update.map(map)).toList())
        : value;
  }

  private static List<Value> mapAll(List<Value> values, UnaryOperator<Term> map) {
    return values.stream().map(value -> map(value, map)).toList();
  }
}
