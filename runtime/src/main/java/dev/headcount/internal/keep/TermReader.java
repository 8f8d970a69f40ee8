package dev.headcount.internal.keep;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.NamedProcesses;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.logic.Term.Sort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Builds stored terms again. The checker of proofs takes for granted that a term is well sorted and
 * normal, and that its ranges are true and not empty. So each node is checked, and made by the
 * builder of its operator.
 */
final class TermReader {
  private final Vocabulary vocabulary;
  private final List<StoredTerms.Name> names;
  private final Map<Long, Term> symbols = new HashMap<>();
  private final List<Term> terms = new ArrayList<>();

  private TermReader(Vocabulary vocabulary, List<StoredTerms.Name> names) {
    this.vocabulary = vocabulary;
    this.names = names;
  }

  /**
   * The term of each node.
   *
   * @throws RuntimeException if one is not well formed in this vocabulary
   */
  static List<Term> read(StoredTerms stored, Vocabulary vocabulary) {
    TermReader reader = new TermReader(vocabulary, stored.names());
    for (String node : stored.nodes()) {
      List<String> head = List.of(node.substring(0, node.indexOf(':')).split(" ", -1));
      reader.terms.add(
          reader.build(
              Op.valueOf(head.get(0)),
              head.stream()
                  .skip(1)
                  .map(position -> reader.terms.get(Integer.parseInt(position)))
                  .toList(),
              Stream.of(node.substring(node.indexOf(':') + 1).split(" ", -1))
                  .mapToLong(Long::parseLong)
                  .toArray()));
    }
    return reader.terms;
  }

  private Term build(Op op, List<Term> args, long[] numbers) {
    long value = numbers[0];
    return switch (op) {
      case LITERAL -> literal(Sort.values()[Math.toIntExact(numbers[1])], value);
      case VARIABLE, APPLY -> {
        Term symbol = symbol(numbers[1]);
        require(vocabulary.admits(symbol, args), symbol.name() + " does not take such arguments");
        yield FirstOrder.apply(symbol, args);
      }
      case FIELD -> {
        Term field = symbol(numbers[1]);
        require(
            vocabulary.isField(field) && 0 <= value && value < NamedProcesses.MOST_IN_VIEW,
            field.name() + " is no field of a view");
        yield Processes.field(field, (int) value);
      }
      case SUM -> {
        Linear sum = Linear.of(number(value));
        for (int i = 0; i < args.size(); i++) {
          sum.add(numbers[i + 1], of(Sort.INTEGER, args.get(i)));
        }
        yield sum.build();
      }
      case DIV -> Arithmetic.floorDiv(of(Sort.INTEGER, args.get(0)), value);
      case ITE ->
          ite(of(Sort.BOOLEAN, args.get(0)), args.get(1), of(args.get(1).sort(), args.get(2)));
      case AT_LEAST -> atLeast(of(Sort.INTEGER, args.get(0)), number(value));
      case EQUAL -> equal(of(Sort.INTEGER, args.get(0)), number(value));
      case NOT -> not(of(Sort.BOOLEAN, args.get(0)));
      case AND -> and(args.stream().map(arg -> of(Sort.BOOLEAN, arg)).toList());
      case OR -> or(args.stream().map(arg -> of(Sort.BOOLEAN, arg)).toList());
      case IDENTICAL ->
          FirstOrder.identical(of(Sort.PROCESS, args.get(0)), of(Sort.PROCESS, args.get(1)));
      case MEMBER -> {
        String group = names.get(Math.toIntExact(numbers[1])).label();
        require(vocabulary.isGroup(group), "there is no group " + group);
        yield FirstOrder.member(group, of(Sort.PROCESS, args.get(0)));
      }
      case EXISTS -> FirstOrder.exists(domain(args.get(0)), of(Sort.BOOLEAN, args.get(1)));
      case SUM_OF ->
          FirstOrder.sumOf(
              domain(args.get(0)), of(Sort.BOOLEAN, args.get(1)), of(Sort.INTEGER, args.get(2)));
      case LEAST_OF ->
          FirstOrder.leastOf(
              domain(args.get(0)), of(Sort.BOOLEAN, args.get(1)), of(Sort.INTEGER, args.get(2)));
      case COUNT, SAME -> throw new IllegalArgumentException("no proof holds a " + op);
    };
  }

  private Term literal(Sort sort, long value) {
    require(
        sort == Sort.INTEGER || (sort == Sort.BOOLEAN ? value == 0 || value == 1 : value == -1),
        value + " is no constant of its sort");
    return sort == Sort.INTEGER
        ? number(value)
        : sort == Sort.BOOLEAN ? bool(value == 1) : FirstOrder.NULL;
  }

  private Term symbol(long position) {
    return symbols.computeIfAbsent(
        position,
        key -> {
          StoredTerms.Name name = names.get(Math.toIntExact(key));
          Integer rank = name.rank();
          return rank == null
              ? own(name.label(), requireNonNull(name.range()))
              : vocabulary
                  .symbol(name.label(), rank)
                  .orElseThrow(
                      () -> new IllegalArgumentException("the model has no " + name.label()));
        });
  }

  /** A solver is told each variable's range, so an empty one would prove anything. */
  private Term own(String label, StoredTerms.Range range) {
    require(vocabulary.isFirstOrder(), "the system has no " + label);
    require(
        range.min() <= range.max() && range.min() != Term.NO_MAX && range.max() != Term.NO_MIN,
        label + " has no values");
    return switch (range.sort()) {
      case BOOLEAN -> Term.flag(label);
      case PROCESS -> Term.process(label, range.min() < 0);
      case INTEGER -> Term.variable(label, range.min(), range.max());
    };
  }

  /** A binder ranges over all of a group or a relation, so its variables must hold any row. */
  private Term domain(Term domain) {
    List<Term> bound = domain.args();
    require(
        (domain.op() == Op.MEMBER || (domain.op() == Op.APPLY && domain.isBoolean()))
            && bound.stream().filter(Term::isVariable).distinct().count() == bound.size(),
        "a binder has no domain");
    if (domain.op() == Op.APPLY) {
      List<Term> parameters = vocabulary.parameters(domain.function());
      for (int i = 0; i < bound.size(); i++) {
        require(
            bound.get(i).min() == parameters.get(i).min()
                && bound.get(i).max() == parameters.get(i).max(),
            "a binder's variables do not fit its set");
      }
    }
    return domain;
  }

  private static Term of(Sort sort, Term term) {
    require(term.sort() == sort, "a term is of the wrong sort");
    return term;
  }

  private static void require(boolean isWellFormed, String otherwise) {
    if (!isWellFormed) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
