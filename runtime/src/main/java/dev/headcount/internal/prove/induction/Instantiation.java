package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.implies;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Refutes one formula by model-based instantiation: it adds the lemmas that the solver's model
 * lacks, until there is no model. Witnesses can beget witnesses for ever, so shallow terms go
 * first.
 */
final class Instantiation implements AutoCloseable {
  private static final int DEEPEST = 6;
  private static final int MOST_ROUNDS = 200;
  private static final int MOST_LEMMAS = 3000;

  /** The hypotheses and lemmas that leave no model. */
  record Refutation(Set<Term> hypotheses, List<Lemma> lemmas) {}

  private record Extension(long depth, Runnable action) {}

  private final RelationalSpec spec;
  private final Solver solver;
  private final Grounding grounding;
  private final Typings typings;

  /** The size of each group as a count, which ties it to the members that have names. */
  private final List<Term> sizes;

  private final Pigeonholes pigeonholes = new Pigeonholes();
  private final Map<Term, Lemma> lemmasByFlag = new LinkedHashMap<>();
  private final List<Term> assumptions = new ArrayList<>();
  private final Set<Term> met = new HashSet<>();
  private final Map<Term, Long> depths = new HashMap<>();

  /** For an atom, what must be true with it: its typing, or its witness. */
  private final Map<Term, Term> consequences = new HashMap<>();

  /** For a binder, each row that the solver has met with it, and the instance or the summand. */
  private final Map<Term, Map<List<Term>, Term>> instances = new HashMap<>();

  private long depth = 1;

  private Instantiation(RelationalSpec spec, Budget budget) {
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

  /** Nothing if the formula has a model with the hypotheses, or seems to. All are canonical. */
  static Optional<Refutation> refute(
      RelationalSpec spec, List<Term> hypotheses, List<Term> formulas, Budget budget) {
    try (Instantiation search = new Instantiation(spec, budget)) {
      return search.refute(hypotheses, formulas);
    }
  }

  private Optional<Refutation> refute(List<Term> hypotheses, List<Term> formulas) {
    formulas.forEach(formula -> solver.add(ground(formula)));
    Map<Term, Term> flags = new LinkedHashMap<>();
    hypotheses.forEach(hypothesis -> flags.put(hypothesis, assume(hypothesis)));
    for (int round = 0; round < MOST_ROUNDS && lemmasByFlag.size() < MOST_LEMMAS; round++) {
      if (!solver.check(assumptions)) {
        Set<Term> core = solver.core();
        return Optional.of(
            new Refutation(
                hypotheses.stream().filter(each -> core.contains(flags.get(each))).collect(toSet()),
                lemmasByFlag.keySet().stream()
                    .filter(core::contains)
                    .map(lemmasByFlag::get)
                    .toList()));
      }
      Implicant model = new Implicant(solver, grounding, this::depth);
      formulas.forEach(model::add);
      hypotheses.forEach(model::add);
      sizes.forEach(model::add);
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
      if (apply(witnesses) || hasInstances || addPigeonholes(model)) {
        return true;
      }
      pigeonholes.nameAllWitnesses();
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
  }

  private List<Term> witnesses(Term binder, long own) {
    List<Term> row =
        binder.arg(0).args().stream().map(variable -> variable.fresh("w" + depths.size())).toList();
    row.forEach(witness -> depths.put(witness, own));
    return row;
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
      Term flag = Term.flag("lemma" + lemmasByFlag.size());
      lemmasByFlag.put(flag, lemma);
      assume(flag, formula);
    }
    return formula;
  }

  private Term assume(Term hypothesis) {
    Term flag = Term.flag("hypothesis" + assumptions.size());
    assume(flag, hypothesis);
    return flag;
  }

  private void assume(Term flag, Term formula) {
    assumptions.add(flag);
    solver.add(implies(flag, ground(formula)));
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
