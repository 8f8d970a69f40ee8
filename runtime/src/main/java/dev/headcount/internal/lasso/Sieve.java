package dev.headcount.internal.lasso;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What the {@code @Initial}s ask of the parameters, as far as it is known once the first few have
 * their values.
 *
 * @param variables one in place of each parameter
 * @param onNumbers for each parameter, the conjuncts on just the sizes, it and the earlier ones
 * @param onState the same for those that read the state too; true if that depends on the parameters
 */
record Sieve(List<Term> variables, List<Term> onNumbers, List<Term> onState) {
  static Sieve of(RelationalSpec spec) {
    List<Term> own = spec.fields(Location.Kind.PARAMETER).stream().map(Location::variable).toList();
    List<Term> variables = own.stream().map(variable -> variable.fresh(variable.name())).toList();
    Set<Term> numbers = new HashSet<>(own);
    spec.sorts().stream().map(Sort::size).forEach(numbers::add);
    boolean isStateKnown =
        !own.isEmpty() && spec.start().stream().noneMatch(start -> reads(start, own));
    List<Term> onNumbers = new ArrayList<>(Collections.nCopies(own.size(), Logic.TRUE));
    List<Term> onState = new ArrayList<>(onNumbers);
    for (Term conjunct :
        spec.initials().stream().flatMap(each -> Logic.conjuncts(each.term()).stream()).toList()) {
      Set<Term> symbols = Subterms.symbols(List.of(conjunct));
      boolean isOnNumbers = numbers.containsAll(symbols);
      List<Term> kind = isOnNumbers ? onNumbers : onState;
      Term renamed = FirstOrder.substituting(own, variables).apply(conjunct);
      for (int i = own.size() - 1; i >= 0 && (isOnNumbers || isStateKnown); i--) {
        kind.set(i, Logic.and(kind.get(i), renamed));
        if (symbols.contains(own.get(i))) {
          break;
        }
      }
    }
    return new Sieve(variables, onNumbers, onState);
  }

  private static boolean reads(Action start, List<Term> parameters) {
    Action.Flat flat = start.flatten();
    List<Term> terms = new ArrayList<>(List.of(flat.guard()));
    flat.updates().stream().map(Update::value).forEach(terms::add);
    return !Collections.disjoint(Subterms.variables(terms), parameters);
  }
}
