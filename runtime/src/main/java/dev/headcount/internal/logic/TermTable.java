package dev.headcount.internal.logic;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.LongStream;

/**
 * Numbers terms so that a DAG can be stored: a line for each node, which refers to earlier lines.
 */
public final class TermTable {
  private final List<Term> terms = new ArrayList<>();
  private final Map<Term, Integer> numbers = new HashMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Reads what {@link #lines} gave. */
  public static TermTable read(List<String> lines) {
    TermTable table = new TermTable();
    for (String line : lines) {
      table.terms.add(table.parse(line.split("\\|", 8)));
    }
    return table;
  }

  private Term parse(String[] parts) {
    return Term.make(
        Op.valueOf(parts[0]),
        !parts[1].isEmpty(),
        parts[7],
        Long.parseLong(parts[2]),
        longs(parts[3]).mapToObj(number -> get((int) number)).toList(),
        longs(parts[4]).toArray(),
        longs(parts[5]).findFirst().orElse(Term.NO_MIN),
        longs(parts[6]).findFirst().orElse(Term.NO_MAX));
  }

  private static LongStream longs(String text) {
    return text.isEmpty()
        ? LongStream.empty()
        : Arrays.stream(text.split(" ", -1)).mapToLong(Long::parseLong);
  }

  public Term get(int number) {
    return terms.get(number);
  }

  /** Adds a term if it is new, and gives its number. */
  public int add(Term term) {
    Integer known = numbers.get(term);
    if (known != null) {
      return known;
    }
    StringJoiner args = new StringJoiner(" ");
    for (Term arg : term.args()) {
      args.add(String.valueOf(add(arg)));
    }
    lines.add(
        String.join(
            "|",
            term.op().name(),
            term.isBoolean() ? "b" : "",
            String.valueOf(term.value()),
            args.toString(),
            Arrays.stream(term.factors()).mapToObj(String::valueOf).collect(joining(" ")),
            term.min() == Term.NO_MIN ? "" : String.valueOf(term.min()),
            term.max() == Term.NO_MAX ? "" : String.valueOf(term.max()),
            term.name()));
    numbers.put(term, terms.size());
    terms.add(term);
    return terms.size() - 1;
  }

  public List<String> lines() {
    return List.copyOf(lines);
  }
}
