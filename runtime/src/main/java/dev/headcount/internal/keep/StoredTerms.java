package dev.headcount.internal.keep;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Sort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Terms as they are stored: a DAG, in which each node refers to earlier ones by their positions.
 *
 * @param nodes each is an operator, its arguments, and then its numbers after a colon, as in {@code
 *     AT_LEAST 4:1}
 */
record StoredTerms(List<Name> names, List<String> nodes) {
  /**
   * A variable, a function or a group.
   *
   * @param rank for one of the model's symbols, its rank in the {@link Vocabulary}
   * @param range for a variable of the proof's own
   */
  record Name(String label, @Nullable Integer rank, @Nullable Range range) {}

  record Range(Sort sort, long min, long max) {}

  /** Numbers terms, and gathers their nodes. */
  static final class Writer {
    private final Vocabulary vocabulary;
    private final Map<Term, Integer> positions = new HashMap<>();
    private final Map<Object, Integer> named = new HashMap<>();
    private final List<Name> names = new ArrayList<>();
    private final List<String> nodes = new ArrayList<>();

    Writer(Vocabulary vocabulary) {
      this.vocabulary = vocabulary;
    }

    int add(Term term) {
      Integer known = positions.get(term);
      if (known != null) {
        return known;
      }
      StringBuilder node = new StringBuilder(term.op().name());
      term.args().forEach(arg -> node.append(' ').append(add(arg)));
      node.append(':').append(term.value());
      switch (term.op()) {
        case LITERAL -> node.append(' ').append(term.sort().ordinal());
        case VARIABLE, FIELD, APPLY ->
            node.append(' ').append(name(term.function(), () -> nameOf(term.function())));
        case MEMBER ->
            node.append(' ').append(name(term.name(), () -> new Name(term.name(), null, null)));
        case SUM ->
            IntStream.range(0, term.args().size())
                .forEach(i -> node.append(' ').append(term.factor(i)));
        default -> {}
      }
      positions.put(term, nodes.size());
      nodes.add(node.toString());
      return nodes.size() - 1;
    }

    private int name(Object key, Supplier<Name> name) {
      return named.computeIfAbsent(
          key,
          unused -> {
            names.add(name.get());
            return names.size() - 1;
          });
    }

    private Name nameOf(Term symbol) {
      int rank = vocabulary.rank(symbol);
      return rank >= 0
          ? new Name(symbol.name(), rank, null)
          : new Name(symbol.name(), null, new Range(symbol.sort(), symbol.min(), symbol.max()));
    }

    StoredTerms written() {
      return new StoredTerms(names, nodes);
    }
  }
}
