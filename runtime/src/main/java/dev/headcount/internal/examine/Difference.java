package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bytecode does something that the proved system does not. The message says what. */
final class Difference extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Visit where;

  Difference(String what, @Nullable Visit where) {
    super(what, null, false, false);
    this.where = where;
  }

  /** A formula's value does not fit a long, as when the code's ints have overflowed. */
  static Difference pastLong(Visit where) {
    return new Difference(
        "a formula that was read gives a number past long, where the code has an int.", where);
  }

  /** What differs, and a way there in the user's names. */
  String describe(Specification spec) {
    if (where == null) {
      return requireNonNull(getMessage());
    }
    Visit parent = where.parent();
    String calls =
        where.path().stream()
            .skip(1)
            .map(
                visit ->
                    visit.move().transition()
                        + "("
                        + String.join(", ", visit.move().arguments())
                        + ")")
            .collect(joining(" "));
    return getMessage()
        + "\n"
        + line("with", where.dimensions().toString())
        + line("steps", calls)
        + (parent == null ? "" : line("before", state(spec, parent)))
        + line(parent == null ? "state" : "after", state(spec, where));
  }

  private static String line(String label, String text) {
    return text.isEmpty() ? "" : String.format(Locale.ROOT, "\n  %-8s %s", label, text);
  }

  private static String state(Specification spec, Visit visit) {
    PrimitiveIterator.OfInt values = Arrays.stream(visit.state()).iterator();
    Function<List<Field>, String> take =
        fields ->
            fields.stream()
                .map(field -> field.name() + "=" + field.show(values.nextInt()))
                .collect(joining(" "));
    StringBuilder text = new StringBuilder(take.apply(spec.fields(Field.Kind.SHARED)));
    for (Role role : spec.roles()) {
      for (int i = 0; i < visit.dimensions().sizes().getOrDefault(role.name(), 0); i++) {
        text.append(' ')
            .append(role.process())
            .append('{')
            .append(take.apply(role.fields()))
            .append('}');
      }
    }
    return text.toString().strip();
  }
}
