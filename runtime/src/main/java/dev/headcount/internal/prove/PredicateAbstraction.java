package dev.headcount.internal.prove;

import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

/**
 * Computes the reachable states of an abstraction, forward, with one incremental solver. States fall into parts by their {@link Predicates#keys}; a part
 * knows which local states may be occupied and which may be empty. The parts are an inductive invariant.
 */
final class PredicateAbstraction implements Engine {
  private static final int MOST_PARTS = 5_000;
  private static final int MOST_VARIABLES = 700;

  @Override
  public String name() { return "predicate abstraction"; }

  @Override
  public boolean applies(Task task) { return task.problem().variables().size() <= MOST_VARIABLES; }

  @Override
  public Finding run(Task task, Budget budget) {
    Term facts = task.knowledge().facts(budget);
    try (Solver solver = new Solver(budget)) {
      return new Finding.Safe(new Proof.Invariant(and(facts, new Search(task, facts, solver).invariant())));
    }
  }

  private static final class Part {
    final List<Term> key;
    final BitSet mayHold = new BitSet();
    final BitSet mayFail = new BitSet();

    Part(List<Term> key) { this.key = key; }
  }

  private static final class Search {
    final Problem problem;
    final Predicates predicates;
    final Solver solver;
    final Term focus;
    final Term starting = Term.flag("is starting#");
    final Term stepping = Term.flag("is stepping#");
    final Rewriter before = Rewriter.of(Map.of());
    final Rewriter after;
    final Map<List<Term>, Part> parts = new LinkedHashMap<>();
    final Set<Part> pending = new LinkedHashSet<>();

    Search(Task task, Term facts, Solver solver) {
      this.problem = task.problem(); this.predicates = Predicates.of(task); this.solver = solver;
      // What a bad state needs of the variables that never change, such as an initially(...), is needed all along.
      Set<Term> frozen = problem.frozen();
      List<Term> needed = new ArrayList<>(Logic.conjuncts(problem.bad()));
      if (task.isBounded()) { needed.add(atMost(task.processes(), number(task.mostProcesses()))); }
      this.focus = and(needed.stream().filter(conjunct -> frozen.containsAll(Subterms.variables(conjunct))).toList());
      Relation relation = Relation.of(problem);
      Map<Term, Term> primed = new HashMap<>();
      List<Term> step = new ArrayList<>(List.of(relation.guard()));
      relation.next().forEach((variable, value) -> { primed.put(variable, variable.primed()); step.add(equal(variable.primed(), value)); });
      this.after = Rewriter.of(primed);
      step.add(after.apply(problem.known()));
      solver.add(and(facts, focus, problem.known()));
      solver.add(implies(starting, problem.initial()));
      solver.add(implies(stepping, and(step)));
    }

    Term invariant() {
      for (Rewriter when : List.of(before, after)) {
        Stream.concat(predicates.keys().stream(), predicates.joined().stream()).filter(Term::isBoolean).forEach(predicate -> solver.flagFor(when.apply(predicate)));
      }
      while (solver.check(starting)) { block(absorb(before), before, starting); }
      solver.add(and(not(starting), stepping));
      parts.values().forEach(part -> block(part, after, TRUE));
      while (!pending.isEmpty()) {
        Part part = pending.iterator().next();
        pending.remove(part);
        List<Term> inPart = flags(part, before);
        while (solver.check(inPart)) { block(absorb(after), after, TRUE); }
      }
      return implies(focus, or(parts.values().stream().map(part -> and(literals(part))).toList()));
    }

    /** Joins a state of the solver's model into its part. */
    Part absorb(Rewriter when) {
      if (solver.holds(when.apply(problem.bad()))) { throw new Undecided("its abstraction reaches a bad state"); }
      if (parts.size() > MOST_PARTS) { throw new Undecided("its abstraction has too many states"); }
      List<Term> key = predicates.keys().stream().map(term -> term.is(valueOf(when.apply(term)))).toList();
      Part part = parts.computeIfAbsent(key, Part::new);
      for (int i = 0; i < predicates.joined().size(); i++) { (valueOf(when.apply(predicates.joined().get(i))) == 1 ? part.mayHold : part.mayFail).set(i); }
      pending.add(part);
      return part;
    }

    long valueOf(Term term) { return solver.value(term.isBoolean() ? solver.flagFor(term) : term); }

    void block(Part part, Rewriter when, Term phase) { solver.add(implies(phase, not(and(flags(part, when))))); }

    List<Term> flags(Part part, Rewriter when) { return literals(part).stream().map(literal -> solver.flagFor(when.apply(literal))).toList(); }

    List<Term> literals(Part part) {
      List<Term> literals = new ArrayList<>(part.key);
      for (int i = 0; i < predicates.joined().size(); i++) {
        if (part.mayHold.get(i) != part.mayFail.get(i)) { literals.add(part.mayHold.get(i) ? predicates.joined().get(i) : not(predicates.joined().get(i))); }
      }
      return literals;
    }
  }
}
