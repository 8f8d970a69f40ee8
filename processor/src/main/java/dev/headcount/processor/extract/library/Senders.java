package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Leaves;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Restates some messages of a set as the processes in them, where a filter has fixed all else. A
 * count of votes is then a count of voters, and so meets the size of their group and other quorums.
 */
final class Senders {
  private final Leaves leaves;
  private final Value.Held set;

  private Senders(Leaves leaves, Value.Held set) {
    this.leaves = leaves;
    this.set = set;
  }

  /** Sources with as many elements as some of a collection's have. */
  static List<Source> of(Value collection, List<Source> sources, Leaves leaves) {
    if (!(collection instanceof Value.Held held && held.location().type() instanceof Type.SetOf)) {
      return sources;
    }
    Senders senders = new Senders(leaves, held);
    return sources.stream()
        .flatMap(source -> senders.regrouped(source).orElse(List.of(source)).stream())
        .toList();
  }

  private Optional<List<Source>> regrouped(Source source) {
    if (source.domains().size() != 1
        || source.domains().get(0).op() != Term.Op.APPLY
        || source.domains().get(0).function() != set.location().variable()) {
      return Optional.empty();
    }
    List<Term> row = source.domains().get(0).args();
    List<Term> key = row.subList(row.size() - Contents.keyType(set).width(), row.size());
    if (!source.element().equals(leaves.decode(Contents.keyType(set), key))) {
      return Optional.empty();
    }
    List<Optional<Source>> kinds =
        source.element().alternatives().map(kind -> ofKind(source, key, kind)).toList();
    return kinds.stream().allMatch(Optional::isPresent)
        ? Optional.of(kinds.stream().flatMap(Optional::stream).toList())
        : Optional.empty();
  }

  /** Those of one record of a sealed interface, or all. */
  private Optional<Source> ofKind(Source source, List<Term> key, Value kind) {
    if (!(kind instanceof Value.RecordValue)) {
      return Optional.empty();
    }
    List<Term> own = leaves.encode(Contents.keyType(set), kind).leaves();
    if (!IntStream.range(0, key.size())
        .allMatch(i -> own.get(i) == key.get(i) || own.get(i).isLiteral())) {
      return Optional.empty();
    }
    Term domain = source.domains().get(0);
    Term condition = FirstOrder.substituting(key, own).apply(and(domain, source.condition()));
    List<Term> open =
        new ArrayList<>(
            domain.args().stream()
                .filter(variable -> !key.contains(variable) || own.contains(variable))
                .toList());
    Map<Term, Term> pinned = FirstOrder.pinned(open, condition);
    open.removeAll(pinned.keySet());
    List<Term> groups =
        members(kind)
            .filter(member -> open.contains(member.process()))
            .map(member -> member.group().contains(member.process()))
            .toList();
    if (condition == FALSE) {
      return Optional.of(Source.of(kind).where(FALSE));
    }
    Rewriter pinning = FirstOrder.substituting(pinned);
    return groups.size() == open.size()
        ? Optional.of(new Source(groups, pinning.apply(condition), kind.map(pinning::apply)))
        : Optional.empty();
  }

  /** The components that are surely members of one group. */
  private static Stream<Value.Member> members(Value value) {
    return value instanceof Value.RecordValue record
        ? record.components().stream().flatMap(Senders::members)
        : value instanceof Value.Member member ? Stream.of(member) : Stream.empty();
  }
}
