package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import java.util.Locale;
import java.util.Map;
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
        "a formula that was read gives a number past long, where the code has none.", where);
  }

  /** What differs, and a way there in the user's names. */
  String describe() {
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
        + (parent == null ? "" : line("before", state(parent)))
        + line(parent == null ? "state" : "after", state(where));
  }

  private static String line(String label, String text) {
    return text.isEmpty() ? "" : String.format(Locale.ROOT, "\n  %-8s %s", label, text);
  }

  private static String state(Visit visit) {
    Run.State state = visit.layout().describe(visit.state());
    StringBuilder text = new StringBuilder(assignments(state.shared()));
    for (int process = 0; process < state.processes().size(); process++) {
      text.append(' ')
          .append(visit.layout().sortOf(process).process())
          .append('{')
          .append(assignments(state.processes().get(process)))
          .append('}');
    }
    return text.toString().strip();
  }

  private static String assignments(Map<String, String> fields) {
    return fields.entrySet().stream().map(Object::toString).collect(joining(" "));
  }
}
