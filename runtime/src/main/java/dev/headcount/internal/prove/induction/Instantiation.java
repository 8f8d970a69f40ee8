package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Grounding;
import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Refutes formulas by model-based instantiation: it adds the lemmas that the solver's model lacks,
 * until there is no model. Witnesses can beget witnesses for ever, so shallow terms go first.
 *
 * <p>The lemmas stay from one question to the next, and the outermost witnesses get the same names
 * each time, so most of a fact's obligations need only what an earlier one found.
 */
final class Instantiation implements AutoCloseable {
  /** Limits for the lemmas of one question. Most that have an answer stay below the first. */
  static final int FEW_LEMMAS = 300;

  static final int MANY_LEMMAS = 3_000;

  private static final int DEEPEST = 6;

  /** A witness that comes from so many others may be part of an endless chain. */
  private static final int CHAIN = 2;

  private static final int MOST_CONFLICTS = 10_000;
  private static final int MOST_ROUNDS = 200;

  /**
   * At one depth. There is no end of combinations of sums, and a deeper term may be what is
   * missing.
   */
  private static final int MOST_PIGEONHOLE_ROUNDS = 6;

  private static final int MOST_KEPT = 300;
  private static final int MOST_SKOLEMIZED = 6;
  private static final int LARGEST_SKOLEMIZED = 10_000;

  /** The hypotheses and lemmas that leave no model. */
  record Refutation(Set<Term> hypotheses, List<Lemma> lemmas) {}

  private record Extension(long depth, Runnable action) {}

  private final RelationalSpec spec;
  private final Solver solver;
  private final Grounding grounding;
  private final Typings typings;

  /** The size of each group as a count, which ties it to the members that have names. */
  private final List<Term> sizes;

  /** Minima at which chains of witnesses must end. */
  private final Set<Term> ends = new LinkedHashSet<>();

  private final Pigeonholes pigeonholes = new Pigeonholes();
  private final Map<Term, Lemma> lemmasByFlag = new LinkedHashMap<>();
  private final Map<Term, Term> flagsOfHypotheses = new HashMap<>();
  private final Map<List<Object>, Term> outermost = new HashMap<>();
  private final Set<Term> met = new HashSet<>();
  private final Map<Term, Long> depths = new HashMap<>();

  /** For an atom, what must be true with it: its typing, or its witness. */
  private final Map<Term, Term> consequences = new HashMap<>();

  /** For a binder, each row that the solver has met with it, and the instance or the summand. */
  private final Map<Term, Map<List<Term>, Term>> instances = new HashMap<>();

  private long depth;
  private int pigeonholeRounds;
  private int flags;

  Instantiation(RelationalSpec spec, Budget budget) {
    this.spec = spec;
    this.grounding = new Grounding(spec);
    this.typings = new Typings(spec);
    this.sizes =
        spec.sorts().stream()
            .map(sort -> FirstOrder.count(sort.contains(Term.process("member", false)), TRUE))
            .map(BoundVariables::canonical)
            .toList();
    this.solver = new Solver(budget);
  }

  /** Nothing if the formulas have a model with the hypotheses, or seem to. All are canonical. */
  Optional<Refutation> refute(List<Term> hypotheses, Term guard, Term failure, int mostLemmas) {
    Term question = newFlag();
    Map<Term, Lemma> skolemization = new LinkedHashMap<>();
    skolemize(failure, skolemization);
    solver.add(implies(question, ground(and(guard, failure))));
    hypotheses.forEach(hypothesis -> flagsOfHypotheses.computeIfAbsent(hypothesis, this::assume));
    depth = 1;
    pigeonholeRounds = 0;
    Optional<Refutation> refutation =
        refute(
            hypotheses,
            List.of(guard, failure),
            question,
            skolemization,
            lemmasByFlag.size() + mostLemmas);
    solver.add(not(question));
    skolemization.forEach(
        (flag, lemma) -> {
          solver.add(not(flag));
          consequences.remove(lemma.subjects().get(0));
        });
    return refutation;
  }

  /** Whether its lemmas would rather slow the next question down than help it. */
  boolean isCluttered() {
    return lemmasByFlag.size() > MOST_KEPT
        || lemmasByFlag.values().stream().anyMatch(Lemma.Pigeonhole.class::isInstance);
  }

  /** Names what a formula says exists. */
  private void skolemize(Term formula, Map<Term, Lemma> into) {
    if (formula.op() == Term.Op.AND || formula.op() == Term.Op.OR) {
      formula.args().stream()
          .filter(part -> part.size() <= LARGEST_SKOLEMIZED)
          .forEach(part -> skolemize(part, into));
    } else if (formula.op() == Term.Op.EXISTS
        && into.size() < MOST_SKOLEMIZED
        && !consequences.containsKey(formula)) {
      List<Term> row =
          formula.arg(0).args().stream()
              .map(
                  variable ->
                      outermost.computeIfAbsent(
                          List.of(into.size(), variable), key -> witness(variable, 1)))
              .toList();
      Lemma lemma = new Lemma.Witness(formula, row);
      Term consequence = lemma.formula(spec);
      into.put(assume(consequence), lemma);
      consequences.put(formula, consequence);
      skolemize(Lemma.passes(formula, row), into);
    }
  }

  private Optional<Refutation> refute(
      List<Term> hypotheses,
      List<Term> formulas,
      Term question,
      Map<Term, Lemma> skolemization,
      int mostLemmas) {
    for (int round = 0; round < MOST_ROUNDS && lemmasByFlag.size() < mostLemmas; round++) {
      // Witnesses go first, so that they are new.
      Map<Term, Lemma> lemmas = new LinkedHashMap<>(skolemization);
      lemmas.putAll(lemmasByFlag);
      List<Term> assumptions = new ArrayList<>(List.of(question));
      hypotheses.forEach(hypothesis -> assumptions.add(flagsOfHypotheses.get(hypothesis)));
      assumptions.addAll(lemmas.keySet());
      Optional<Boolean> hasModel = solver.checkWithin(MOST_CONFLICTS, assumptions);
      if (hasModel.isEmpty()) {
        break;
      }
      if (!hasModel.get()) {
        Set<Term> core = solver.core();
        lemmas.keySet().retainAll(core);
        return Optional.of(
            new Refutation(
                hypotheses.stream()
                    .filter(each -> core.contains(flagsOfHypotheses.get(each)))
                    .collect(toSet()),
                List.copyOf(lemmas.values())));
      }
      Implicant model = new Implicant(solver, grounding, this::depth);
      formulas.forEach(model::add);
      hypotheses.forEach(model::add);
      sizes.forEach(model::add);
      ends.forEach(model::add);
      complete(model);
      if (!extend(model)) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Adds to an implicant what the lemmas say of it. */
  private void complete(Implicant model) {
    int size;
    do {
      size = model.size();
      for (int i = 0; i < model.atoms.size(); i++) {
        Term atom = model.atoms.get(i);
        model.add(consequences.getOrDefault(atom, TRUE));
        if (atom.isBinder() && !(atom.isBoolean() && model.value(atom) == 1)) {
          covered(model, atom).values().forEach(model::add);
        }
      }
      pigeonholes.complete(model);
    } while (size != model.size());
  }

  /** The rows of a binder's domain for which there is an instance or a summand. */
  private Map<List<Long>, Term> covered(Implicant model, Term binder) {
    Map<List<Long>, Term> covered = new LinkedHashMap<>();
    instances
        .getOrDefault(binder, Map.of())
        .forEach((row, term) -> covered.putIfAbsent(model.values(row), term));
    covered.keySet().retainAll(model.rows(binder).keySet());
    return covered;
  }

  /** Adds lemmas that may rule out a model; false if there are none. */
  private boolean extend(Implicant model) {
    List<Extension> instantiations = new ArrayList<>();
    List<Extension> witnesses = new ArrayList<>();
    for (Term atom : model.atoms) {
      if (atom.isBinder()) {
        findInstances(model, atom, instantiations);
        if (needsWitness(model, atom)) {
          witnesses.add(new Extension(depth(atom) + 1, () -> addWitness(atom)));
        }
      }
    }
    for (; depth <= DEEPEST; depth++) {
      boolean hasInstances = apply(instantiations);
      if (apply(witnesses)
          || hasInstances
          || (pigeonholeRounds++ < MOST_PIGEONHOLE_ROUNDS && addPigeonholes(model))) {
        return true;
      }
      pigeonholes.nameAllWitnesses();
      pigeonholeRounds = 0;
    }
    return false;
  }

  private boolean apply(List<Extension> extensions) {
    List<Extension> shallow = extensions.stream().filter(each -> each.depth() <= depth).toList();
    shallow.forEach(each -> each.action().run());
    return !shallow.isEmpty();
  }

  private boolean needsWitness(Implicant model, Term binder) {
    return !consequences.containsKey(binder)
        && (binder.op() == Term.Op.LEAST_OF
            || (binder.isBoolean()
                && model.value(binder) == 1
                && model.structure.value(binder) != 1));
  }

  private void findInstances(Implicant model, Term binder, List<Extension> into) {
    if (binder.isBoolean() && model.value(binder) == 1) {
      return;
    }
    Set<List<Long>> covered = covered(model, binder).keySet();
    model
        .rows(binder)
        .forEach(
            (values, row) -> {
              if (!covered.contains(values)
                  && (binder.op() == Term.Op.SUM_OF
                      || model.structure.at(binder, values).value(binder.arg(1)) != 0)) {
                into.add(
                    new Extension(
                        Math.max(depth(row), depth(binder)), () -> addInstance(binder, row)));
              }
            });
  }

  private void addInstance(Term binder, List<Term> row) {
    Term term;
    if (binder.op() == Term.Op.SUM_OF) {
      // No lemma yet: which one is needed depends on what the solver makes of the summand.
      term = Lemma.summand(binder, row);
      solver.add(equal(Term.variable("summand"), ground(term)));
    } else {
      term = add(new Lemma.Instance(binder, row));
    }
    instances.computeIfAbsent(binder, key -> new LinkedHashMap<>()).put(row, term);
  }

  private void addWitness(Term binder) {
    consequences.put(binder, add(new Lemma.Witness(binder, witnesses(binder, depth(binder) + 1))));
    if (depth(binder) >= CHAIN) {
      for (Term least : Chains.ends(binder)) {
        if (ends.add(least)) {
          addWitness(least);
        }
      }
    }
  }

  private List<Term> witnesses(Term binder, long own) {
    return binder.arg(0).args().stream().map(variable -> witness(variable, own)).toList();
  }

  private Term witness(Term variable, long own) {
    Term witness = variable.fresh("w" + depths.size());
    depths.put(witness, own);
    return witness;
  }

  private boolean addPigeonholes(Implicant model) {
    Map<Object, Map<Term, Map<List<Long>, Term>>> domains = new LinkedHashMap<>();
    for (Term atom : model.atoms) {
      if (atom.op() == Term.Op.SUM_OF && depth(atom) <= depth) {
        domains
            .computeIfAbsent(Structure.domainOf(atom.arg(0)), key -> new LinkedHashMap<>())
            .put(atom, covered(model, atom));
      }
    }
    List<Lemma.Pigeonhole> lemmas = new ArrayList<>();
    domains
        .values()
        .forEach(
            sums -> lemmas.addAll(pigeonholes.violated(model, sums, sum -> witnesses(sum, depth))));
    lemmas.forEach(this::add);
    return !lemmas.isEmpty();
  }

  private Term add(Lemma lemma) {
    Term formula = lemma.formula(spec);
    if (formula != TRUE) {
      // A lemma goes before the typings of its witnesses, so that they are new in it.
      Term flag = newFlag();
      lemmasByFlag.put(flag, lemma);
      solver.add(implies(flag, ground(formula)));
    }
    return formula;
  }

  private Term assume(Term formula) {
    Term flag = newFlag();
    solver.add(implies(flag, ground(formula)));
    return flag;
  }

  private Term newFlag() {
    return Term.flag("assumed" + flags++);
  }

  private Term ground(Term term) {
    addTypings(term);
    return grounding.apply(term);
  }

  private void addTypings(Term term) {
    if (!term.isBinder() && met.add(term)) {
      term.args().forEach(this::addTypings);
      typings.of(term).ifPresent(lemma -> consequences.put(term, add(lemma)));
    }
  }

  private long depth(List<Term> row) {
    return row.stream().mapToLong(this::depth).max().orElse(0);
  }

  /** How many witnesses and references lead to a term. */
  private long depth(Term term) {
    Long own = depths.get(term);
    if (own == null) {
      own =
          depth(term.args())
              + (term.op() == Term.Op.APPLY && term.sort() == Term.Sort.PROCESS ? 1 : 0);
      depths.put(term, own);
    }
    return own;
  }

  @Override
  public void close() {
    solver.close();
  }
}
