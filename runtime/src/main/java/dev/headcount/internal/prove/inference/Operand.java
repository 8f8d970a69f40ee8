package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Something that a clause can speak of: a process, a field or a part of a message.
 *
 * @param isDefined that no reference on the way to it is null
 * @param sorts for a process, the groups that it may be from
 * @param owner the process or message that it is a part of, or {@link #SHARED}
 * @param cost what it adds to the cost of an atom
 */
record Operand(Term term, Term isDefined, List<Sort> sorts, Term owner, int cost) {
  static final Term SHARED = FirstOrder.NULL;

  private static final int MOST_CONSTANTS = 64;

  static Operand constant(Term value) {
    return new Operand(value, TRUE, List.of(), SHARED, 0);
  }

  boolean isProcess() {
    return term.sort() == Term.Sort.PROCESS;
  }

  boolean isEnum() {
    return term.sort() == Term.Sort.INTEGER && term.hasAtMost(MOST_CONSTANTS);
  }

  boolean isNumber() {
    return term.sort() == Term.Sort.INTEGER && !isEnum();
  }

  /** That it is a member of a group. Where its type says so, this is true as it stands. */
  Term isIn(Sort sort) {
    return and(
        isDefined, sorts.equals(List.of(sort)) && term.min() >= 0 ? TRUE : sort.contains(term));
  }

  /** The operands for the leaves of a value. */
  static List<Operand> leaves(
      RelationalSpec spec, Type type, List<Term> leaves, Term isDefined, Term owner, int cost) {
    List<List<Sort>> sorts = new ArrayList<>();
    addSorts(spec, type, sorts);
    return IntStream.range(0, leaves.size())
        .mapToObj(i -> new Operand(leaves.get(i), isDefined, sorts.get(i), owner, cost))
        .toList();
  }

  private static void addSorts(RelationalSpec spec, Type type, List<List<Sort>> into) {
    if (type instanceof Type.Union union) {
      if (union.hasTag()) {
        into.add(List.of());
      }
      union.variants().stream()
          .flatMap(variant -> variant.components().stream())
          .forEach(component -> addSorts(spec, component.type(), into));
    } else if (type instanceof Type.ArrayOf array) {
      IntStream.range(0, array.length()).forEach(i -> addSorts(spec, array.item(), into));
    } else {
      into.add(type instanceof Type.Reference reference ? spec.sortsOf(reference) : List.of());
    }
  }

  /** Each way to take one from each list. */
  static Stream<List<Operand>> tuples(List<List<Operand>> options) {
    Stream<List<Operand>> tuples = Stream.of(List.of());
    for (List<Operand> own : options) {
      tuples =
          tuples.flatMap(
              head ->
                  own.stream().map(next -> Stream.concat(head.stream(), Stream.of(next)).toList()));
    }
    return tuples;
  }
}
