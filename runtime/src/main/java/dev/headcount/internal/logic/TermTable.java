package dev.headcount.internal.logic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term.Op;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers terms so that a DAG can be stored: a line for each node, which refers to earlier lines.
 * The first line has the variables, oldest first, and reading it makes new ones.
 */
public final class TermTable {
  private final List<Term> terms = new ArrayList<>();
  private final Map<Term, Integer> numbers = new HashMap<>();
  private final List<String> lines = new ArrayList<>();
  private final Map<Symbol, Integer> symbols = new HashMap<>();

  /** Reads what {@link #lines} gave. */
  public static TermTable read(List<String> lines) {
    TermTable table = new TermTable();
    Map<String, Symbol> symbols = new HashMap<>();
    for (String entry : lines.get(0).split("\t", -1)) {
      String[] parts = entry.split(" ", 2);
      if (parts.length == 2) {
        symbols.put(parts[0], Symbol.fresh(URLDecoder.decode(parts[1], UTF_8)));
      }
    }
    for (String line : lines.subList(1, lines.size())) {
      String[] parts = line.split("\\|", 9);
      table.terms.add(table.parse(parts, symbols.get(parts[7])));
    }
    return table;
  }

  private Term parse(String[] parts, @Nullable Symbol original) {
    Symbol symbol = original == null ? Symbol.NONE : original.copy(parts[8]);
    return Term.make(
        Op.valueOf(parts[0]),
        Term.Sort.values()[Integer.parseInt(parts[1])],
        symbol,
        original == null ? parts[8] : symbol.label(),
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
    Symbol symbol = term.symbol();
    boolean hasSymbol = symbol != Symbol.NONE;
    lines.add(
        String.join(
            "|",
            term.op().name(),
            String.valueOf(term.sort().ordinal()),
            String.valueOf(term.value()),
            args.toString(),
            Arrays.stream(term.factors()).mapToObj(String::valueOf).collect(joining(" ")),
            term.min() == Term.NO_MIN ? "" : String.valueOf(term.min()),
            term.max() == Term.NO_MAX ? "" : String.valueOf(term.max()),
            hasSymbol
                ? String.valueOf(symbols.computeIfAbsent(symbol.original(), key -> symbols.size()))
                : "",
            hasSymbol ? symbol.marks() : term.name()));
    numbers.put(term, terms.size());
    terms.add(term);
    return terms.size() - 1;
  }

  public List<String> lines() {
    String variables =
        symbols.keySet().stream()
            .sorted(Symbol::compare)
            .map(symbol -> symbols.get(symbol) + " " + URLEncoder.encode(symbol.label(), UTF_8))
            .collect(joining("\t"));
    return Stream.concat(Stream.of(variables), lines.stream()).toList();
  }
}
