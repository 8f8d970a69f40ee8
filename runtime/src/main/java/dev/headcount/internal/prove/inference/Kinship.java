package dev.headcount.internal.prove.inference;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts numbers and enums into the kinds that the code compares or copies, such as terms, tickets
 * and payloads, so that no guess compares one kind with another.
 */
final class Kinship {
  /** What the code does with the numbers of one kind. */
  static final class Kind {
    final Set<Long> constants = new LinkedHashSet<>();
    boolean isOrdered;

    /** The magnitudes of the constants that are added to them. */
    final Set<Long> steps = new TreeSet<>();

    /** Whether they meet a count, a size or a parameter. */
    boolean isTally;

    private final List<Term> symbols = new ArrayList<>();

    boolean isStepped() {
      return steps.stream().anyMatch(step -> step > 0);
    }
  }

  private final Map<Term, Kind> kinds = new HashMap<>();
  private final Map<Term, List<Term>> parameters = new HashMap<>();

  /** The guards, new values and properties. */
  final List<Term> code = new ArrayList<>();

  Kinship(RelationalSpec spec) {

    spec.locations()
        .forEach(
            field ->
                field
                    .functions()
                    .forEach(each -> parameters.put(each.symbol(), each.parameters())));
    spec.sorts().forEach(sort -> of(sort.size()).isTally = true);
    spec.fields(Location.Kind.PARAMETER).forEach(field -> of(field.variable()).isTally = true);
    List<Update> updates = new ArrayList<>();
    for (Action action :
        Stream.of(spec.start(), spec.transitions(), spec.breaches())
            .flatMap(List::stream)
            .toList()) {
      Action.Flat flat = action.flatten();
      code.add(flat.guard());
      updates.addAll(flat.updates());
    }
    spec.ghosts().forEach(ghost -> updates.add(ghost.step()));
    for (Update update : updates) {
      code.add(update.value());
      copy(update.value(), update.function().symbol());
    }
    spec.stateProperties().forEach(property -> code.add(property.formula()));
    spec.initials().forEach(initial -> code.add(initial.term()));
    for (Term term : Subterms.all(code)) {
      if (term.op() == Term.Op.AT_LEAST || term.op() == Term.Op.EQUAL) {
        compare(term);
      } else if (term.op() == Term.Op.APPLY) {
        bind(term);
      }
    }
  }

  /** Makes the arguments of an application of a kind with the function's parameters. */
  void bind(Term application) {
    List<Term> own = parameters.getOrDefault(application.function(), List.of());
    IntStream.range(0, own.size()).forEach(i -> copy(application.arg(i), own.get(i)));
  }

  /** The kind of a variable or a function. */
  Kind of(Term symbol) {
    return kinds.computeIfAbsent(
        symbol,
        key -> {
          Kind kind = new Kind();
          kind.symbols.add(key);
          return kind;
        });
  }

  private void copy(Term value, Term into) {
    if (value.sort() == Term.Sort.INTEGER) {
      flow(value, into, new HashSet<>());
    }
  }

  private void compare(Term atom) {
    Term comparison = Term.variable("comparison");
    copy(atom.arg(0), comparison);
    Kind kind = of(comparison);
    kind.isOrdered |= atom.op() == Term.Op.AT_LEAST;
    if (atom.arg(0).op() != Term.Op.SUM) {
      kind.constants.add(atom.value());
    }
  }

  private void flow(Term value, Term into, Set<Term> seen) {
    if (!seen.add(value)) {
      return;
    }
    Kind kind = of(into);
    switch (value.op()) {
      case LITERAL -> kind.constants.add(value.value());
      case VARIABLE, APPLY -> join(kind, of(value.function()));
      case SUM_OF -> kind.isTally = true;
      case DIV -> kind.constants.add(value.value());
      case SUM -> kind.steps.add(Math.abs(value.value()));
      default -> {}
    }
    if (value.op() != Term.Op.APPLY) {
      value.args().stream()
          .filter(arg -> arg.sort() == Term.Sort.INTEGER && !(value.isBinder() && arg.isLiteral()))
          .forEach(arg -> flow(arg, into, seen));
    }
  }

  private void join(Kind one, Kind other) {
    if (one == other) {
      return;
    }
    Kind large = one.symbols.size() < other.symbols.size() ? other : one;
    Kind small = large == one ? other : one;
    small.symbols.forEach(symbol -> kinds.put(symbol, large));
    large.symbols.addAll(small.symbols);
    large.constants.addAll(small.constants);
    large.isOrdered |= small.isOrdered;
    large.steps.addAll(small.steps);
    large.isTally |= small.isTally;
  }
}
