package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Aggregate;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is in a set, a map, an array or a group. */
public final class Contents {
  private final Interpreter in;
  private final IdentityHashMap<Location, Boolean> rejectsNull = new IdentityHashMap<>();
  private final List<Location> changing = new ArrayList<>();

  private int traversals;

  Contents(Interpreter in) {
    this.in = in;
  }

  /**
   * Notes whether a field holds an {@code EnumSet} or an {@code EnumMap}, and tells whether every
   * start so far agrees.
   */
  public boolean noteKind(Location location, boolean isOfEnum) {
    return rejectsNull.computeIfAbsent(location, key -> isOfEnum) == isOfEnum;
  }

  public List<Value> items(Value array) {
    Value value =
        array instanceof Value.Held held ? in.heap.read(held.owner(), held.field()) : array;
    if (!(value instanceof Value.Items items)) {
      throw value.unusable();
    }
    return items.items();
  }

  /** The type of a set's elements or a map's keys. */
  public static Type keyType(Value.Held held) {
    if (held.location().type() instanceof Type.SetOf set) {
      return set.element();
    }
    if (held.location().type() instanceof Type.MapOf map) {
      return map.key();
    }
    throw held.unusable();
  }

  /**
   * The variables for the leaves of an element or a key, on which the field's updates are given.
   */
  public static List<Term> keyVariables(Value.Held held) {
    List<Term> parameters = held.location().functions().get(0).parameters();
    return parameters.subList(ownerOf(held).size(), parameters.size());
  }

  private static List<Term> ownerOf(Value.Held held) {
    return held.owner() instanceof Value.Member member ? List.of(member.process()) : List.of();
  }

  public List<Update> table(Value.Held held) {
    if (changing.contains(held.location())) {
      throw new Refusal(
          Tag.ORDER,
          "This reads "
              + held.location().name()
              + " while elements leave it, so it depends on their order. Ask before, and keep the"
              + " answer in a local.");
    }
    Value value = in.heap.read(held.owner(), held.field());
    if (!(value instanceof Value.Table table)) {
      throw value.unusable();
    }
    return table.updates();
  }

  /** Reads code that runs while a collection changes, and so must not read it. */
  public <T> T whileChanging(Value.Held held, Supplier<T> reading) {
    changing.add(held.location());
    try {
      return reading.get();
    } finally {
      changing.remove(changing.size() - 1);
    }
  }

  /** Reads code that runs while a stream goes through a collection. */
  public <T> T whileStreaming(Value collection, Supplier<T> reading) {
    int own =
        collection instanceof Value.View
                || (collection instanceof Value.Held held && held.location().isCollection())
            ? 1
            : 0;
    traversals += own;
    try {
      return reading.get();
    } finally {
      traversals -= own;
    }
  }

  /** Refuses what visits other states, and so would change a field's collection under a stream. */
  public void requireNoStream(String what, Tag tag) {
    if (traversals > 0) {
      throw new Refusal(
          tag,
          what
              + " cannot stand inside the stream of a field's set or map. Keep its value in a local"
              + " before the stream, or ask a group, as in nodes.all(p -> !set.contains(p) ||"
              + " ...).");
    }
  }

  public void change(Value.Held held, List<Update> table) {
    in.heap.checkWrite(held.owner(), held.field());
    in.heap.write(held.owner(), held.field(), new Value.Table(table));
  }

  /** Takes the elements or keys of which a formula holds out of a set or a map. */
  public void drop(Value.Held held, Term leaves) {
    change(
        held,
        table(held).stream()
            .map(
                update ->
                    new Update(
                        update.function(),
                        update.value().isBoolean()
                            ? and(update.value(), not(leaves))
                            : ite(leaves, Type.blank(update.function().symbol()), update.value()),
                        update.added()))
            .toList());
  }

  /** Each function of a field at a key. */
  public List<Term> at(Value.Held held, List<Term> key) {
    Rewriter onKey = FirstOrder.substituting(keyVariables(held), key);
    return table(held).stream()
        .map(update -> in.transition().simplify(onKey.apply(update.value())))
        .toList();
  }

  /** The leaves of what a set or a map is asked for. */
  public Leaves.Row keyOf(Value.Held held, Value value) {
    requireHashable(value);
    return in.leaves.encode(keyType(held), value);
  }

  private void requireHashable(Value value) {
    in.equality.equal(value, value);
  }

  /** The rows that some elements give a field's relation. */
  public Update.Rows rowsOf(Value.Held held, Source source, TreePath at) {
    requireHashable(source.element());
    Value element = source.element();
    if (rejectsNull.getOrDefault(held.location(), false)) {
      in.fail(source.where(element.isNull()).isInhabited(), at);
      element = element.narrowed(plain -> plain != Value.Plain.NULL).orElse(element);
    }
    List<Term> key =
        in.leaves.store(
            keyType(held),
            element,
            Layouts.Place.of(held.field()).at("key"),
            and(in.live().condition(), source.condition()));
    return new Update.Rows(
        source.domains(),
        source.condition(),
        Stream.concat(ownerOf(held).stream(), key.stream()).toList());
  }

  /** That the field's key variables are among some rows. */
  public static Term isAmong(Value.Held held, Update.Rows rows) {
    Update.Rows own = rows.renamed();
    return FirstOrder.exists(
        own.domains(),
        and(
            own.when(),
            FirstOrder.allEqual(
                keyVariables(held), own.row().subList(ownerOf(held).size(), own.row().size()))));
  }

  /** A relation that has gained the keys of which a formula holds, all of them among some rows. */
  public static Update gaining(Update relation, Term gains, List<Update.Rows> rows) {
    return new Update(
        relation.function(),
        or(relation.value(), gains),
        relation.function().hasFiniteDomain()
            ? List.of()
            : Stream.concat(relation.added().stream(), rows.stream()).distinct().toList());
  }

  /** The elements of a collection as they are now, on new variables. */
  public List<Source> sources(Value collection) {
    if (collection instanceof Value.Either either) {
      return Stream.concat(
              sources(either.then()).stream().map(source -> source.where(either.condition())),
              sources(either.otherwise()).stream()
                  .map(source -> source.where(not(either.condition()))))
          .toList();
    }
    if (collection instanceof Value.GroupRef group) {
      return List.of(Source.of(group, "q"));
    }
    if (collection instanceof Value.Elements elements) {
      return elements.sources().stream().map(Source::renamed).toList();
    }
    if (collection instanceof Value.View view) {
      return sources(view.map()).stream()
          .map(key -> view.isKeys() ? key : valuesAt(view.map(), key))
          .toList();
    }
    if (collection instanceof Value.Held held && held.location().isCollection()) {
      return keyType(held).hasNumbers()
          ? ofRelation(held)
          : in.leaves.all(keyType(held)).stream()
              .map(Source::renamed)
              .map(source -> source.where(contains(held, source.element())))
              .filter(source -> source.condition() != FALSE)
              .toList();
    }
    return items(collection).stream().map(Source::of).toList();
  }

  private List<Source> ofRelation(Value.Held held) {
    List<Term> owner = ownerOf(held);
    List<Aggregate.Case> cases = new ArrayList<>();
    for (Update.Rows rows : table(held).get(0).candidates()) {
      List<Term> row = rows.row();
      cases.add(
          new Aggregate.Case(
              rows,
              and(
                  rows.when(),
                  in.transition().simplify(FirstOrder.allEqual(owner, row)),
                  at(held, row.subList(owner.size(), row.size())).get(0)),
              ONE));
    }
    cases.removeIf(each -> each.test() == FALSE);
    return Aggregate.distinct(cases).stream()
        .map(
            each ->
                new Source(
                    each.rows().domains(),
                    each.test(),
                    in.leaves.decode(
                        keyType(held),
                        each.rows().row().subList(owner.size(), each.rows().row().size()))))
        .toList();
  }

  /** A map's value for each of some of its keys. */
  public Source valuesAt(Value.Held map, Source keys) {
    return new Source(
        keys.domains(), keys.condition(), valueAt(map, keyOf(map, keys.element()).leaves()));
  }

  /** A map's value at a key that it has. */
  public Value valueAt(Value.Held map, List<Term> key) {
    List<Term> row = at(map, key);
    return in.leaves.decode(
        ((Type.MapOf) map.location().type()).value(), row.subList(1, row.size()));
  }

  /** Whether a collection has an element, or a map a key. */
  public Term contains(Value collection, Value element) {
    return collection.when(
        plain -> {
          if (plain instanceof Value.View view && view.isKeys()) {
            return contains(view.map(), element);
          }
          if (plain instanceof Value.Held held) {
            Leaves.Row key = keyOf(held, element);
            return and(key.fits(), at(held, key.leaves()).get(0));
          }
          requireHashable(element);
          return in.transition()
              .simplify(
                  or(
                      sources(plain).stream()
                          .map(
                              source ->
                                  source
                                      .where(in.equality.equal(element, source.element()))
                                      .isInhabited())
                          .toList()));
        });
  }

  public static Term any(List<Source> sources) {
    return or(sources.stream().map(Source::isInhabited).toList());
  }

  public static Term count(List<Source> sources) {
    return Aggregate.sum(sources.stream().map(source -> source.valued(ONE)).toList());
  }

  /** The elements, each in the first source that has it. */
  public List<Source> distinct(List<Source> sources) {
    return IntStream.range(0, sources.size())
        .mapToObj(
            i ->
                sources
                    .get(i)
                    .where(
                        not(
                            contains(
                                new Value.Elements(Set.class, sources.subList(0, i), false),
                                sources.get(i).element()))))
        .toList();
  }
}
