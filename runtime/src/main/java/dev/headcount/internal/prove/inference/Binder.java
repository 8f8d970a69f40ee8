package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A variable of a clause, for a member of a group, or for an element of a set with numbers.
 *
 * @param kind its position among {@link #all}
 * @param domain the atom whose variables it binds
 * @param given for a sealed interface, that the element is of one record
 * @param parts the process itself, or the leaves of the element that are in use
 */
record Binder(int kind, Term domain, Term given, List<Operand> parts) {
  private static final int COST_OF_A_PROCESS = 10;
  private static final int COST_OF_AN_ELEMENT = 8;

  boolean isProcess() {
    return domain.op() == Term.Op.MEMBER;
  }

  boolean isLike(Binder other) {
    return kind == other.kind;
  }

  /** An element costs more than its processes, so that it never stands in for them. */
  int cost() {
    return COST_OF_A_PROCESS * (int) parts.stream().filter(Operand::isProcess).count()
        + (isProcess() ? 0 : COST_OF_AN_ELEMENT);
  }

  /** One for each thing to range over, on new variables. They always come in the same order. */
  static List<Binder> all(RelationalSpec spec) {
    List<Binder> binders = new ArrayList<>();
    for (Sort sort : spec.sorts()) {
      Term process = Term.process("p", false);
      binders.add(
          new Binder(
              binders.size(),
              sort.contains(process),
              TRUE,
              List.of(new Operand(process, TRUE, List.of(sort), process, 0))));
    }
    for (Location field : spec.locations()) {
      if (field.isTable()) {
        addElements(spec, field, binders);
      }
    }
    return binders;
  }

  private static void addElements(RelationalSpec spec, Location field, List<Binder> into) {
    StateFunction relation = field.functions().get(0);
    List<Term> row =
        relation.parameters().stream().map(column -> column.fresh(column.name())).toList();
    Term domain = relation.at(row);
    List<Operand> owner =
        spec
            .ownerOf(field)
            .map(sort -> new Operand(row.get(0), TRUE, List.of(sort), domain, 0))
            .stream()
            .toList();
    List<Operand> key =
        Operand.leaves(
            spec, field.keyType(), row.subList(owner.size(), row.size()), TRUE, domain, 0);
    if (!(field.keyType() instanceof Type.Union union && union.hasTag())) {
      into.add(
          new Binder(
              into.size(), domain, TRUE, Stream.concat(owner.stream(), key.stream()).toList()));
      return;
    }
    for (int variant = 0; variant < union.variants().size(); variant++) {
      Stream<Operand> own =
          key.stream().skip(union.offsetOf(variant)).limit(union.variants().get(variant).width());
      into.add(
          new Binder(
              into.size(),
              domain,
              key.get(0).term().is(variant),
              Stream.concat(owner.stream(), own).toList()));
    }
  }
}
