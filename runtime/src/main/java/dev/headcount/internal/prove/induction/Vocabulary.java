package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The literals that guesses are made of: on the shared state, and on one member of a group. */
final class Vocabulary {
  /** The member. */
  final Term process = Term.process("p", false);

  /** Tests of enums, booleans, references and sets, and the code's own tests of one number. */
  final Set<Term> conditions = new LinkedHashSet<>();

  /** The code's own comparisons of several numbers. */
  final Set<Term> tests = new LinkedHashSet<>();

  /** Bounds of numbers, and orderings of those that the code compares or copies. */
  final Set<Term> orderings = new LinkedHashSet<>();

  /** Equalities of such numbers. */
  final Set<Term> equalities = new LinkedHashSet<>();

  final List<Term> numbers = new ArrayList<>();

  /** The member's numbers that the code compares with the same number of another. */
  final Set<Term> ranks = new LinkedHashSet<>();

  private final Map<Term, List<String>> constants = new HashMap<>();
  private final Map<Term, Term> reads = new HashMap<>();
  private final Set<Term> locals = new HashSet<>();

  /** With no group, it is about the shared state alone. */
  Vocabulary(RelationalSpec spec, List<Move> moves, @Nullable Sort sort) {
    spec.fields().forEach(field -> addField(spec, field, List.of(), sort));
    if (sort != null) {
      sort.fields().forEach(field -> addField(spec, field, List.of(process), sort));
    }
    List<Term> code = new ArrayList<>();
    List<Set<Term>> related = new ArrayList<>();
    spec.properties().forEach(property -> code.add(property.formula()));
    for (Move move : moves) {
      code.add(move.guard());
      for (Update update :
          move.changesState() ? move.action().flatten().updates() : List.<Update>of()) {
        code.add(update.value());
        relate(List.of(update.function().symbol(), update.value()), related);
      }
    }
    for (Term atom : Subterms.all(code)) {
      if (atom.op() == Term.Op.AT_LEAST || atom.op() == Term.Op.EQUAL) {
        relate(atom.args(), related);
        addTest(atom);
        addRank(atom.arg(0));
      }
    }
    for (int i = 0; i < numbers.size(); i++) {
      Term one = numbers.get(i);
      orderings.addAll(
          List.of(atLeast(one, ZERO), atLeast(one, ONE), atMost(one, ZERO), atMost(one, ONE)));
      for (Term other : numbers.subList(0, i)) {
        if (related.stream()
            .anyMatch(
                group -> group.contains(one.function()) && group.contains(other.function()))) {
          addBoth(atLeast(one, other), orderings);
          addBoth(atLeast(other, one), orderings);
          equalities.add(equal(one, other));
        }
      }
    }
  }

  private static void addBoth(Term atom, Set<Term> into) {
    if (!atom.isLiteral()) {
      into.add(atom);
      into.add(not(atom));
    }
  }

  private void addField(
      RelationalSpec spec, Location field, List<Term> owner, @Nullable Sort sort) {
    if (field.type() instanceof Type.SetOf set
        && set.element() instanceof Type.Reference reference
        && spec.sortsOf(reference).contains(sort)) {
      addBoth(
          field.functions().get(0).at(Collections.nCopies(owner.size() + 1, process)), conditions);
    }
    if (field.isCollection()) {
      return;
    }
    List<Type> types = leaves(field.type());
    for (int i = 0; i < types.size(); i++) {
      Term read = field.functions().get(i).at(owner);
      reads.put(read.function(), read);
      if (!owner.isEmpty()) {
        locals.add(read.function());
      }
      if (types.get(i) instanceof Type.Enumeration enumeration) {
        constants.put(read.function(), enumeration.constants());
        IntStream.range(0, enumeration.constants().size())
            .forEach(value -> addBoth(read.is(value), conditions));
      } else if (types.get(i) instanceof Type.Reference reference) {
        addBoth(equal(read, FirstOrder.NULL), conditions);
        if (spec.sortsOf(reference).contains(sort)) {
          addBoth(equal(read, process), conditions);
        }
      } else if (read.isBoolean()) {
        addBoth(read, conditions);
      } else {
        numbers.add(read);
      }
    }
  }

  /** A union's tag is like an enum of its variants. */
  private static List<Type> leaves(Type type) {
    List<Type> leaves = new ArrayList<>();
    if (type instanceof Type.Union union) {
      if (union.hasTag()) {
        leaves.add(
            new Type.Enumeration(
                "",
                union.variants().stream()
                    .map(
                        each ->
                            each.name().isEmpty()
                                ? each.form().name().toLowerCase(Locale.ROOT)
                                : each.name())
                    .toList()));
      }
      union
          .variants()
          .forEach(
              variant ->
                  variant
                      .components()
                      .forEach(component -> leaves.addAll(leaves(component.type()))));
    } else if (type instanceof Type.ArrayOf array) {
      Collections.nCopies(array.length(), leaves(array.item())).forEach(leaves::addAll);
    } else {
      leaves.add(type);
    }
    return leaves;
  }

  /** Joins the classes of all numbers that go into the values of some terms. */
  private static void relate(List<Term> terms, List<Set<Term>> classes) {
    Set<Term> joined = new HashSet<>();
    Set<Term> seen = new HashSet<>();
    Deque<Term> open = new ArrayDeque<>(terms);
    while (!open.isEmpty()) {
      Term term = open.remove();
      if (term.sort() == Term.Sort.INTEGER && seen.add(term)) {
        if (term.isVariable() || term.op() == Term.Op.APPLY) {
          joined.add(term.function());
        } else {
          open.addAll(term.args());
        }
      }
    }
    List<Set<Term>> met =
        classes.stream().filter(each -> !Collections.disjoint(each, joined)).toList();
    classes.removeAll(met);
    met.forEach(joined::addAll);
    classes.add(joined);
  }

  /** Takes a comparison of the code, as if every process in it were the member. */
  private void addTest(Term atom) {
    Term test =
        new Rewriter(term -> term.op() == Term.Op.APPLY ? reads.get(term.function()) : null)
            .apply(atom);
    if (test.isLiteral() || Logic.atomOf(test).args().isEmpty()) {
      return;
    }
    Set<Term> parts = Linear.of(Logic.atomOf(test).arg(0)).parts().keySet();
    if (numbers.containsAll(parts)) {
      addBoth(test, parts.size() == 1 ? conditions : tests);
      if (parts.size() == 1) {
        Term number = parts.iterator().next();
        long bound = Logic.atomOf(test).value();
        orderings.addAll(
            List.of(
                atLeast(number, number(bound)),
                atMost(number, number(bound)),
                atMost(number, number(bound + 1))));
      }
    }
  }

  private void addRank(Term form) {
    if (form.op() == Term.Op.SUM
        && form.args().size() == 2
        && form.args().stream().allMatch(part -> part.op() == Term.Op.APPLY)
        && form.arg(0).function() == form.arg(1).function()) {
      numbers.stream()
          .filter(each -> each.function() == form.arg(0).function())
          .forEach(ranks::add);
    }
  }

  boolean isAboutMember(Term literal) {
    return Subterms.contains(literal, process);
  }

  /** A formula as Java, with the fields of processes written as such. */
  String print(Term formula) {
    Map<Term, List<String>> own = new HashMap<>(constants);
    Term named =
        new Rewriter(
                term -> {
                  if (term.op() != Term.Op.APPLY) {
                    return null;
                  }
                  boolean isLocal = locals.contains(term.function());
                  Term last = term.arg(term.args().size() - 1);
                  Term variable =
                      term.fresh(
                          (isLocal || term.args().size() > 1 ? term.arg(0) + "." : "")
                              + term.name()
                              + (isLocal ? "" : ".contains(" + last + ")"));
                  own.put(variable, constants.getOrDefault(term.function(), List.of()));
                  return variable;
                })
            .apply(formula);
    return new Infix(Term::name, variable -> own.getOrDefault(variable, List.of())).print(named);
  }
}
