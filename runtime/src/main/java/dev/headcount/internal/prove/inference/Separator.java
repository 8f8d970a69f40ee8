package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Finds the simplest clause of a language that is false in one state, and true in all samples. */
final class Separator {
  /** What a literal costs more if the step at hand does not depend on what it reads. */
  private static final int IRRELEVANCE = 40;

  /** What keeps a message from being sent is seldom among what its receiver reads. */
  private static final int IRRELEVANCE_WITH_MESSAGES = 6;

  private static final int FIRST_BOUND = 50;
  private static final int LONG_QUERY = 50;
  private static final int BOUND_STEP = 20;

  /**
   * A clause.
   *
   * @param nearMisses samples that come within one literal of making it false
   * @param giveUp takes what it was made to exclude as possible, so that it is not guessed again
   */
  record Clause(Term formula, int cost, List<State> nearMisses, Runnable giveUp) {}

  /** One way to give a shape's variables their values in the state to exclude. */
  @SuppressWarnings("ArrayRecordComponent") // Options are never compared.
  private record Option(
      Shape shape,
      Shape.Valuation valuation,
      int[] costs,
      HittingSet search,
      List<long[]> differences) {
    int cost(int[] positions) {
      return Arrays.stream(positions).map(position -> costs[position]).sum();
    }
  }

  /** A shape with long queries is large, so it is used only where a cube may cost that much. */
  private record Outline(List<Binder> binders, boolean hasLongQueries) {}

  @SuppressWarnings("ArrayRecordComponent") // Candidates are compared by their costs.
  private record Candidate(Option option, int[] positions, int cost) {
    Cube cube() {
      return option.shape().cube(positions, option.valuation());
    }

    void ruleOut() {
      option.shape().witnesses.add(option.valuation());
    }
  }

  private final Vocabulary words;
  private final Predicate<Term> isOpen;
  private final StateEvaluator evaluator;
  private final Language language;
  private final int irrelevance;
  private final List<List<State>> samples;
  private final List<List<Binder>> variables = new ArrayList<>();
  private final Map<Outline, Shape> shapes = new HashMap<>();
  private final Map<List<Binder>, List<Atom>> atoms = new HashMap<>();

  private final List<State> notable = new ArrayList<>();

  /** For each cube that no sample had, as a formula, its clause. */
  private final Map<Term, Term> verified = new HashMap<>();

  /**
   * The lists of samples may grow, and the first is of reachable states. The test says whether an
   * earlier clause is still true in them.
   */
  Separator(
      Vocabulary words,
      StateEvaluator evaluator,
      Language language,
      List<List<State>> samples,
      Predicate<Term> isOpen) {
    this.isOpen = isOpen;
    this.irrelevance =
        words.binders(0).stream().allMatch(Binder::isProcess)
            ? IRRELEVANCE
            : IRRELEVANCE_WITH_MESSAGES;
    this.words = words;
    this.evaluator = evaluator;
    this.language = language;
    this.samples = samples;
    addVariables(List.of(), 0);
    variables.sort(Comparator.comparingInt(Separator::cost));
  }

  private void addVariables(List<Binder> head, int from) {
    variables.add(head);
    if (head.size() < language.variables()) {
      words.binders(head.size()).stream()
          .skip(from)
          .forEach(
              next ->
                  addVariables(
                      Stream.concat(head.stream(), Stream.of(next)).toList(), next.kind()));
    }
  }

  private static int cost(List<Binder> binders) {
    return binders.stream().mapToInt(Binder::cost).sum();
  }

  private Shape shape(Outline outline, Budget budget) {
    List<Binder> binders = outline.binders();
    return shapes.computeIfAbsent(
        outline,
        key ->
            new Shape(
                evaluator,
                binders,
                IntStream.rangeClosed(0, binders.size())
                    .mapToObj(
                        level ->
                            atoms(binders.subList(0, level), budget).stream()
                                .filter(
                                    atom ->
                                        outline.hasLongQueries() || atom.leastCost() < LONG_QUERY)
                                .toList())
                    .toList()));
  }

  private List<Atom> atoms(List<Binder> binders, Budget budget) {
    return atoms.computeIfAbsent(
        binders,
        key -> {
          List<Atom> own = new ArrayList<>(words.atoms(binders, language.queryLiterals(), budget));
          if (language.queryLiterals() > 0
              && binders.size() <= 1
              && binders.stream().allMatch(Binder::isProcess)) {
            own.addAll(Conservation.in(words.scope(binders), words, evaluator, samples.get(0)));
          }
          return own;
        });
  }

  /** It prefers literals that read only some cells. */
  Optional<Clause> exclude(State state, BitSet relevant, Budget budget) {
    Map<Outline, List<Option>> options = new HashMap<>();
    for (int bound = FIRST_BOUND; bound < language.mostCost() + BOUND_STEP; bound += BOUND_STEP) {

      List<Option> affordable = new ArrayList<>();
      int limit = Math.min(bound, language.mostCost());
      variables.stream()
          .filter(binders -> cost(binders) + Atom.PLAIN * Math.max(1, binders.size()) <= limit)
          .map(
              binders ->
                  new Outline(
                      binders,
                      binders.size() <= Vocabulary.MOST_VARIABLES_WITH_QUERIES
                          && cost(binders) + LONG_QUERY + Atom.PLAIN * binders.size() <= limit))
          .forEach(
              outline ->
                  affordable.addAll(
                      options.computeIfAbsent(
                          outline, key -> options(shape(key, budget), state, relevant, budget))));
      Optional<Clause> clause = cheapest(affordable, limit, budget);
      if (clause.isPresent()) {
        return clause;
      }
    }
    return Optional.empty();
  }

  private List<Option> options(Shape shape, State state, BitSet relevant, Budget budget) {
    List<Option> options = new ArrayList<>();
    shape.forEachAssignment(
        state,
        () -> {
          Shape.Valuation valuation = shape.valuation(state);
          int[] costs = new int[shape.atoms.size()];
          Arrays.setAll(
              costs,
              i ->
                  shape.atoms.get(i).cost(valuation.atoms().get(i))
                      + (shape.atoms.get(i).leastCost() < LONG_QUERY && shape.readsOnly(i, relevant)
                          ? 0
                          : irrelevance));
          options.add(
              new Option(
                  shape,
                  valuation,
                  costs,
                  new HittingSet(costs, language.mostCost(), budget),
                  new ArrayList<>()));
        });
    return options;
  }

  /** Only a sample that rules out a cheapest cube becomes a witness, so there are few. */
  private Optional<Clause> cheapest(List<Option> options, int limit, Budget budget) {
    Queue<Candidate> queue = new PriorityQueue<>(Comparator.comparingInt(Candidate::cost));
    options.forEach(option -> candidate(option, limit).ifPresent(queue::add));
    while (!queue.isEmpty()) {
      budget.check();
      Candidate best = queue.remove();
      Shape shape = best.option().shape();
      if (best.option().differences().size() == shape.witnesses.size()) {
        Cube cube = best.cube();
        Term known = verified.get(cube.denial());
        if (known != null && isOpen.test(known)) {
          return Optional.of(new Clause(known, best.cost(), List.of(), best::ruleOut));
        }
        Optional<State> sample = find(shape, cube);
        if (sample.isEmpty()) {
          return Optional.of(clause(best, cube));
        }
        shape.witnesses.add(shape.valuation(sample.get()));
      }
      candidate(best.option(), limit).ifPresent(queue::add);
    }
    return Optional.empty();
  }

  /** The cheapest cube that no witness rules out. */
  private static Optional<Candidate> candidate(Option option, int limit) {
    Shape shape = option.shape();
    for (Shape.Valuation witness :
        shape.witnesses.subList(option.differences().size(), shape.witnesses.size())) {
      BitSet difference = (BitSet) witness.atoms().clone();
      difference.xor(option.valuation().atoms());
      option
          .differences()
          .add(Arrays.copyOf(difference.toLongArray(), shape.atoms.size() / Long.SIZE + 1));
    }
    int own = cost(shape.binders);
    return option
        .search()
        .cheapest(option.differences(), limit - own)
        .map(positions -> new Candidate(option, positions, own + option.cost(positions)));
  }

  /** A sample that has ruled out one cube is likely to rule out others, so it goes first. */
  private Optional<State> find(Shape shape, Cube cube) {
    return shape
        .find(cube, notable)
        .or(
            () -> {
              Optional<State> found =
                  samples.stream().flatMap(states -> shape.find(cube, states).stream()).findFirst();
              found.ifPresent(notable::add);
              return found;
            });
  }

  private Clause clause(Candidate candidate, Cube cube) {
    Shape shape = candidate.option().shape();
    Cube widest = cube;
    if (cube.allowingTheSame().denial() != cube.denial()
        && find(shape, cube.allowingTheSame()).isEmpty()) {
      widest = cube.allowingTheSame();
    }
    for (int i = 0; i < cube.literals().size(); i++) {
      widest = widened(shape, widest, i);
    }
    verified.put(cube.denial(), widest.denial());
    BitSet source = candidate.option().valuation().atoms();
    List<State> nearMisses =
        shape.witnesses.stream()
            .filter(
                witness ->
                    Arrays.stream(candidate.positions())
                            .filter(i -> witness.atoms().get(i) != source.get(i))
                            .count()
                        == 1)
            .map(Shape.Valuation::state)
            .toList();
    return new Clause(widest.denial(), candidate.cost(), nearMisses, candidate::ruleOut);
  }

  /** Where a literal fixes an enum, it allows every constant that the samples do not have there. */
  private Cube widened(Shape shape, Cube cube, int position) {
    Operand enumeration = cube.literals().get(position).enumeration();
    if (enumeration == null) {
      return cube;
    }
    Term term = enumeration.term();
    Term unseen = enumeration.isDefined();
    while (find(shape, cube.with(position, unseen)).isPresent()) {
      unseen = and(unseen, not(term.is(evaluator.prepare(term).value())));
    }
    Term others = unseen;
    List<Term> constants =
        LongStream.rangeClosed(term.min(), term.max())
            .mapToObj(term::is)
            .filter(is -> and(is, others) != FALSE)
            .toList();
    return cube.with(
        position,
        2L * constants.size() <= term.max() - term.min()
            ? and(enumeration.isDefined(), or(constants))
            : unseen);
  }
}
