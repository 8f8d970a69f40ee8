package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Leaves;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The methods of a set. Those that only read also work on a constant list, and all but those that
 * add on a map's keys and values.
 */
final class SetMethods extends MethodTable {
  private final Interpreter in;
  private final Queries queries;

  SetMethods(Interpreter in, UserCode code) {
    super(ofUtil(Collection.class));
    this.in = in;
    this.queries = new Queries(in, code);
    define("size", call -> new Value.Scalar(Contents.count(in.contents.sources(call.receiver()))));
    define(
        "isEmpty",
        call -> new Value.Scalar(not(Contents.any(in.contents.sources(call.receiver())))));
    define(
        "contains",
        call ->
            new Value.Scalar(
                in.contents.contains(
                    call.receiver(),
                    rejectsNull(call.receiver())
                        ? in.nonNull(call.argument(0), call.site())
                        : call.argument(0))));
    define("containsAll", call -> new Value.Scalar(includes(call.receiver(), other(call))));
    define("equals", this::isEqual);
    define("stream", call -> new Value.Pipeline(call.receiver(), List.of()));
    define("add", 1, call -> addAll(call, List.of(Source.of(call.argument(0)))));
    define(
        "addAll",
        1,
        call -> {
          if (other(call)
              .alternatives()
              .anyMatch(plain -> plain instanceof Value.View view && !view.isKeys())) {
            throw repeatedValues();
          }
          return addAll(call, in.contents.sources(other(call)));
        });
    define("remove", this::remove);
    define("removeAll", call -> removeBy(call, true));
    define("retainAll", call -> removeBy(call, false));
    define("removeIf", this::removeIf);
    define(
        "clear",
        call -> {
          in.contents.drop(shrinking(call), TRUE);
          return Value.Absent.VOID;
        });
  }

  static Refusal repeatedValues() {
    return new Refusal(
        Tag.UNSUPPORTED_JAVA,
        "A map's values cannot be copied into a set. Ask with values().contains or"
            + " values().stream().");
  }

  private Value other(Invocation call) {
    return in.nonNull(call.argument(0), call.site());
  }

  private static boolean rejectsNull(Value collection) {
    return collection
        .alternatives()
        .anyMatch(plain -> plain instanceof Value.Elements elements && elements.rejectsNull());
  }

  private static Value.Held heldBy(Invocation call) {
    if (!(call.receiver() instanceof Value.Held held)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Only a set in a @Shared or @Local field can change. Annotate its field, or compute this"
              + " one with a group's filter.");
    }
    return held;
  }

  /** The elements of a collection that are in another, or those that are not. */
  private List<Source> within(Value collection, Value other, boolean wanted) {
    List<Source> sources = in.contents.sources(collection);
    if (rejectsNull(other)
        && sources.stream()
            .anyMatch(
                source ->
                    in.transition()
                        .isPossible(and(source.condition(), source.element().isNull())))) {
      throw new Refusal(
          Tag.ORDER,
          "An element may be null, on which Set.of and List.of throw in some orders. Keep null out"
              + " of the set.");
    }
    return sources.stream()
        .map(
            source -> {
              Term isIn = in.contents.contains(other, source.element());
              return source.where(wanted ? isIn : not(isIn));
            })
        .toList();
  }

  private Term includes(Value whole, Value part) {
    return not(Contents.any(within(part, whole, false)));
  }

  private Value isEqual(Invocation call) {
    boolean areSets =
        Stream.concat(Stream.of(call.receiver()), call.argument(0).alternatives())
            .allMatch(
                plain ->
                    plain instanceof Value.Held held
                        ? held.location().type()
                            instanceof dev.headcount.internal.relational.Type.SetOf
                        : plain instanceof Value.View view
                            ? view.isKeys()
                            : plain instanceof Value.Elements elements
                                && Set.class.isAssignableFrom(elements.type()));
    if (!areSets) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Of all collections, only two sets can be compared. Use containsAll.");
    }
    return new Value.Scalar(
        and(
            includes(call.receiver(), call.argument(0)),
            includes(call.argument(0), call.receiver())));
  }

  private Value addAll(Invocation call, List<Source> sources) {
    Value.Held held = heldBy(call);
    Term grows =
        Contents.any(
            sources.stream()
                .map(
                    source ->
                        source.where(not(in.contents.contains(held, source.element()))).renamed())
                .toList());
    List<Update.Rows> rows =
        sources.stream().map(source -> in.contents.rowsOf(held, source, call.site())).toList();
    // Between sets of one type, the same can be said without a quantifier.
    Term gains =
        call.name().equals("addAll")
                && call.argument(0) instanceof Value.Held other
                && Contents.keyType(other).equals(Contents.keyType(held))
            ? in.contents.at(other, Contents.keyVariables(held)).get(0)
            : or(rows.stream().map(each -> Contents.isAmong(held, each)).toList());
    in.contents.change(
        held, List.of(Contents.gaining(in.contents.table(held).get(0), gains, rows)));
    return new Value.Scalar(grows);
  }

  /** The set that loses elements, or the map that loses its keys with them. */
  private static Value.Held shrinking(Invocation call) {
    if (!(call.receiver() instanceof Value.View view)) {
      return heldBy(call);
    }
    if (!view.isKeys() && !List.of("removeIf", "clear").contains(call.name())) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Of what removes a map's values, only removeIf and clear are read. Use"
              + " values().removeIf.");
    }
    return view.map();
  }

  private Value remove(Invocation call) {
    Value.Held held = shrinking(call);
    Term wasThere = in.contents.contains(held, call.argument(0));
    Leaves.Row key = in.contents.keyOf(held, call.argument(0));
    in.contents.drop(
        held, and(key.fits(), FirstOrder.allEqual(Contents.keyVariables(held), key.leaves())));
    return new Value.Scalar(wasThere);
  }

  private Value removeBy(Invocation call, boolean isInOther) {
    Value.Held held = shrinking(call);
    Value other = other(call);
    // A map's values shrink with its keys, so they must not be those of the map that changes.
    other
        .alternatives()
        .filter(plain -> plain instanceof Value.View view && !view.isKeys())
        .forEach(values -> in.contents.whileChanging(held, () -> in.contents.sources(values)));
    Term shrinks = Contents.any(within(held, other, isInOther));
    Term isIn =
        in.contents.contains(
            other, in.leaves.decode(Contents.keyType(held), Contents.keyVariables(held)));
    in.contents.drop(held, isInOther ? isIn : not(isIn));
    return new Value.Scalar(shrinks);
  }

  private Value removeIf(Invocation call) {
    Value.Held held = shrinking(call);
    List<Source> leaving = new ArrayList<>();
    for (Source key : in.contents.sources(held)) {
      Source tested =
          call.receiver() instanceof Value.View view && !view.isKeys()
              ? in.contents.valuesAt(held, key)
              : key;
      in.contents
          .whileChanging(
              held,
              () ->
                  queries.passing("removeIf", List.of(tested), call.argument(0), true, call.site()))
          .forEach(
              passed ->
                  leaving.add(new Source(passed.domains(), passed.condition(), key.element())));
    }
    in.contents.drop(
        held,
        or(
            leaving.stream()
                .map(
                    source -> Contents.isAmong(held, in.contents.rowsOf(held, source, call.site())))
                .toList()));
    return new Value.Scalar(Contents.any(leaving));
  }
}
