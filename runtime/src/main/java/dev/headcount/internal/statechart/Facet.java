package dev.headcount.internal.statechart;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.FirstOrder.NULL;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A field, seen as one of a few values: an enum or a boolean as it is, a reference by whether it is
 * null, and a sealed interface or an {@code Optional} by its variant.
 */
public record Facet(Location field, List<String> values) {
  static Optional<Facet> of(Location field) {
    List<String> values = List.of();
    if (field.type() instanceof Type.Enumeration enumeration) {
      values = enumeration.constants();
    } else if (field.type() instanceof Type.Bool) {
      values = List.of("false", "true");
    } else if (field.type() instanceof Type.Reference reference && reference.isNullable()) {
      values = List.of("null", "not null");
    } else if (field.type() instanceof Type.Union union) {
      values = union.variants().stream().map(Facet::name).toList();
    }
    return values.size() < 2 ? Optional.empty() : Optional.of(new Facet(field, values));
  }

  private static String name(Type.Variant variant) {
    return switch (variant.form()) {
      case RECORD -> variant.name();
      case PRESENT -> "present";
      case EMPTY -> "empty";
      case PLAIN -> "not null";
      case NULL -> "null";
    };
  }

  /** Whether its value says all about the field. */
  public boolean isWhole() {
    return field.type() instanceof Type.Enumeration || field.type() instanceof Type.Bool;
  }

  /** The function of the field's first leaf, which decides the value. */
  StateFunction function() {
    return field.functions().get(0);
  }

  /** The position of the value, given the first leaf. */
  public int valueOf(long leaf) {
    return field.type() instanceof Type.Reference ? (leaf < 0 ? 0 : 1) : (int) leaf;
  }

  /** That a first leaf gives a value. */
  Term is(Term leaf, int value) {
    if (field.type() instanceof Type.Reference) {
      Term isNull = equal(leaf, FirstOrder.NULL);
      return value == 0 ? isNull : not(isNull);
    }
    return leaf.is(value);
  }

  /** Adds the replacements that a value allows. */
  void assume(Term leaf, int value, Map<Term, Term> known) {
    if (!(field.type() instanceof Type.Reference)) {
      known.put(leaf, leaf.constant(value));
    } else if (value == 0) {
      known.put(leaf, FirstOrder.NULL);
    } else {
      known.put(equal(leaf, FirstOrder.NULL), FALSE);
    }
  }
}
