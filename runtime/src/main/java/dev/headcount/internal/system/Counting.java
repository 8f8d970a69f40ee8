package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.bool;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives higher-order terms their first-order meaning on a population of weighted processes: a count
 * is the sum of the weights that pass its test. A process that an enclosing binder holds is counted
 * as a stranger with the same fields, and then corrected for being itself.
 */
public final class Counting {
  /** The processes that counts range over. */
  public interface Population {
    /** The members of a group that are not actors, after so many rounds. */
    List<WeightedProcess> members(String role, int rounds);

    /** What stands for the total weight of the weighted processes that a test treats alike. */
    default Term express(Term weight) {
      return weight;
    }

    /** How many processes outside the weighted processes pass a test. */
    default Term unnamed() {
      return ZERO;
    }

    /**
     * Called for each evaluation of a test. It may throw, to stop work that nesting has made too
     * long.
     */
    default void noteTest() {}
  }

  /** A bound process. Two are the same process only if they are the same object. */
  private static final class Member {
    final String role;
    final Map<Term, Term> fields;

    Member(String role, Map<Term, Term> fields) {
      this.role = role;
      this.fields = fields;
    }
  }

  private record Grouping(String role, int rounds, Set<Term> fields) {}

  private final Population population;
  private final Map<Grouping, List<WeightedProcess>> groupings = new HashMap<>();
  private final Rewriter closed;

  /** Counts over a population, and replaces the variables that are keys of the map. */
  public Counting(Population population, Map<Term, Term> scalars) {
    this.population = population;
    this.closed =
        new Rewriter(
            term ->
                term.op() == Op.COUNT
                    ? count(term, Map.of(), Subterms.fields(term.args()))
                    : scalars.get(term));
  }

  /** The meaning of a term with no free process. */
  public Term of(Term term) {
    return closed.apply(term);
  }

  /** The meaning of terms in which the process at one level has the given fields. */
  public Rewriter binding(int level, String role, Map<Term, Term> fields) {
    return within(Map.of(level, new Member(role, fields)), null);
  }

  /**
   * Rewrites under binders. Inside a count, weighted processes are told apart only by the fields
   * that the outermost count reads.
   */
  private Rewriter within(Map<Integer, Member> bound, @Nullable Set<Term> read) {
    return new Rewriter(
        term -> {
          if (term.isClosed()) {
            return closed.apply(term);
          }
          return switch (term.op()) {
            case FIELD ->
                requireNonNull(
                    requireNonNull(bound.get((int) term.value())).fields.get(term.field()),
                    term.name());
            case SAME -> bool(bound.get((int) term.value()) == bound.get((int) term.factor(0)));
            case COUNT -> count(term, bound, read == null ? Subterms.fields(term.args()) : read);
            default -> null;
          };
        });
  }

  private Term count(Term count, Map<Integer, Member> outer, Set<Term> read) {
    String role = count.name();
    Map<Term, Linear> weights = new LinkedHashMap<>();
    for (WeightedProcess weighted :
        groupings.computeIfAbsent(new Grouping(role, (int) count.factor(0), read), this::group)) {
      Term passes = test(count, outer, new Member(role, weighted.fields()), read);
      if (passes != FALSE) {
        weights.computeIfAbsent(passes, key -> new Linear()).add(1, weighted.weight());
      }
    }
    Linear total = Linear.of(population.unnamed());
    weights.forEach(
        (passes, sum) -> {
          Term weight = population.express(sum.build());
          total.add(
              1,
              weight.isLiteral()
                  ? times(weight.value(), indicator(passes))
                  : ite(passes, weight, ZERO));
        });
    for (Member self :
        new LinkedHashSet<>(new TreeMap<>(outer).headMap((int) count.value()).values())) {
      if (self.role.equals(role)) {
        total
            .add(1, indicator(test(count, outer, self, read)))
            .add(-1, indicator(test(count, outer, new Member(role, self.fields), read)));
      }
    }
    return total.build();
  }

  private Term test(Term count, Map<Integer, Member> outer, Member member, Set<Term> read) {
    population.noteTest();
    Map<Integer, Member> bound = new TreeMap<>(outer);
    bound.keySet().removeIf(level -> level >= count.value());
    bound.put((int) count.value(), member);
    return within(bound, read).apply(count.arg(0));
  }

  private List<WeightedProcess> group(Grouping grouping) {
    Map<Map<Term, Term>, Linear> weights = new LinkedHashMap<>();
    for (WeightedProcess weighted : population.members(grouping.role(), grouping.rounds())) {
      Map<Term, Term> fields = new HashMap<>(weighted.fields());
      fields.keySet().retainAll(grouping.fields());
      weights.computeIfAbsent(fields, key -> new Linear()).add(1, weighted.weight());
    }
    return weights.entrySet().stream()
        .map(entry -> new WeightedProcess(entry.getValue().build(), entry.getKey()))
        .toList();
  }
}
