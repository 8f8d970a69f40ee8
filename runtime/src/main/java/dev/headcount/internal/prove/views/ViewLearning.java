package dev.headcount.internal.prove.views;

import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.certify.NamedProcesses;
import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.explicit.ExplicitSearch;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Instance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * For protocols that ask whether there is a process of some kind, and not how many. It explores
 * small instances, and blocks each counterexample to induction by the smallest view of it that they
 * never show. A guess that a step from seen views refutes is dropped, and what that step leads to
 * counts as seen.
 */
public final class ViewLearning implements Engine {
  private static final int MOST_PROCESSES = 6;
  private static final int SEARCHED_STATES = 4_000;
  private static final int WALKED_STEPS = 12_000;

  @Override
  public String name() {
    return "views";
  }

  @Override
  public boolean applies(Task task) {
    Specification spec = task.spec();
    // A step of the bytecode does not tell which slot a chosen process is in, so such a proof could
    // not be cross-examined.
    return !task.isBounded()
        && spec.transitions().stream()
            .allMatch(
                transition -> transition.arguments().size() == transition.parameterTypes().size())
        && task.isAboutTheModel()
        && NamedProcesses.applies(spec, task.question().properties())
        && Subterms.atoms(
                spec.transitions().stream()
                    .flatMap(transition -> transition.terms().stream())
                    .toList())
            .stream()
            .noneMatch(atom -> isThreshold(atom, spec));
  }

  private static boolean isThreshold(Term atom, Specification spec) {
    Set<Term> parts = atom.isVariable() ? Set.of() : Linear.of(atom.arg(0)).parts().keySet();
    return parts.size() > 1
        && spec.fields(Field.Kind.PARAMETER).stream()
            .anyMatch(parameter -> parts.contains(parameter.variable()));
  }

  @Override
  public Finding run(Task task, Budget budget) {
    NamedProcesses named = new NamedProcesses(task.spec(), task.question().properties());
    List<ViewTable> tables = tables(task.spec(), named);
    int populated = 0;
    int enough = task.spec().roles().size() + 2;
    for (int total = 1;
        total <= MOST_PROCESSES
            && (total <= enough || populated == 0)
            && ExplicitSearch.isPossible(task.spec());
        total++) {
      List<Map<String, Integer>> distributions = Instance.distributions(task.spec().roles(), total);
      for (Map<String, Integer> sizes : distributions) {
        ExplicitSearch search = new ExplicitSearch(task, sizes, budget);
        Optional<Witness> witness =
            search
                .search(SEARCHED_STATES)
                .or(() -> search.walk(WALKED_STEPS / distributions.size()));
        if (witness.isPresent()) {
          return new Finding.Unsafe(
              witness
                  .get()
                  .knowing(false, witness.get().fewestSteps() && distributions.size() == 1));
        }
        populated += search.states().findAny().isPresent() ? 1 : 0;
        tables.forEach(table -> fill(table, search));
      }
    }
    try (Solver solver = new Solver(budget)) {
      return new Finding.Safe(
          new ExcludedViews(new ViewInduction(named, tables, solver).excludedViews()));
    }
  }

  /** One table for the shared state, one for each role, and one for each pair of roles. */
  private static List<ViewTable> tables(Specification spec, NamedProcesses named) {
    List<Term> shared =
        new ArrayList<>(
            named.scalars().stream().filter(variable -> variable.isEnumerable()).toList());
    List<Term> read = new ArrayList<>(List.of(named.problem().bad()));
    named.problem().steps().forEach(step -> read.addAll(step.terms()));
    for (Term atom : Subterms.atoms(read)) {
      Set<Term> variables = Subterms.variables(atom);
      if (named.scalars().containsAll(variables) && !shared.containsAll(variables)) {
        shared.add(atom);
      }
    }
    List<List<Role>> tuples = new ArrayList<>(List.of(List.of()));
    spec.roles().forEach(role -> tuples.add(List.of(role)));
    for (int i = 0; i < spec.roles().size(); i++) {
      for (Role second : spec.roles().subList(i, spec.roles().size())) {
        tuples.add(List.of(spec.roles().get(i), second));
      }
    }
    List<ViewTable> tables = new ArrayList<>();
    for (List<Role> tuple : tuples) {
      List<Term> features = new ArrayList<>(shared);
      for (int level = 0; level < tuple.size(); level++) {
        for (Field field : tuple.get(level).fields(Field.Kind.ENUM_ARRAY)) {
          features.add(Processes.field(field.variable(), level));
        }
      }
      tables.add(new ViewTable(tuple.stream().map(Role::name).toList(), features));
    }
    return tables;
  }

  private static void fill(ViewTable table, ExplicitSearch search) {
    Evaluator evaluator = new Evaluator(search.problem().variables());
    for (List<Instance.Slot> tuple : search.instance().tuples(table.roles())) {
      List<Evaluator.Node> features =
          table.featuresOf(tuple).stream().map(evaluator::compile).toList();
      char[] row = new char[features.size()];
      search
          .states()
          .forEach(
              state -> {
                evaluator.load(state);
                for (int i = 0; i < row.length; i++) {
                  row[i] = (char) features.get(i).value();
                }
                table.add(new String(row));
              });
    }
  }
}
