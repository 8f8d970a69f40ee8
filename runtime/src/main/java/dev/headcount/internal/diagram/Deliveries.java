package dev.headcount.internal.diagram;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.relational.ValueText;
import dev.headcount.internal.replay.ActionMatcher;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the messages of a run. A message is a record in a set. The step that adds it sends it, and
 * a step receives it if it could not have done the same without it. Of a quorum, that leaves out
 * those that it could spare.
 */
final class Deliveries {
  /** Past this, a run is drawn without its messages. In the units of {@link TermEvaluator#work}. */
  private static final int MOST_WORK = 2_000_000;

  /**
   * One record, from when it is added to a set until it is removed.
   *
   * @param owner whose set it is
   * @param received the steps that need it
   */
  record Delivery(
      Location field, int owner, Layout.Entry element, int sent, List<Integer> received) {
    /** The record, without one component for each of some processes that go without saying. */
    String text(ValueText values, int... implied) {
      Type.Union union = (Type.Union) field.keyType();
      long[] leaves = element.key();
      int number = union.hasTag() ? (int) leaves[0] : 0;
      Type.Variant variant = union.variants().get(number);
      if (variant.form() != Type.Form.RECORD) {
        return values.of(union, leaves);
      }
      List<Long> unsaid =
          new ArrayList<>(
              Arrays.stream(implied)
                  .filter(process -> process != Layout.PROTOCOL)
                  .asLongStream()
                  .boxed()
                  .toList());
      StringJoiner parts = new StringJoiner(", ", "[", "]").setEmptyValue("");
      int next = union.offsetOf(number);
      for (Type.Component component : variant.components()) {
        if (!(component.type() instanceof Type.Reference
            && unsaid.remove(Long.valueOf(leaves[next])))) {
          parts.add(component.name() + "=" + values.of(component.type(), leaves, next));
        }
        next += component.type().width();
      }
      return variant.name() + parts;
    }
  }

  /**
   * A message that is in its set, with the arguments at which the set's relation is true for it.
   */
  private record Pending(Delivery delivery, List<Term> row, Term isHidden) {}

  private final RelationalSpec spec;
  private final TermEvaluator evaluator;
  private final ActionMatcher matcher;
  private final List<Delivery> deliveries = new ArrayList<>();
  private Map<List<Object>, Pending> pending = Map.of();

  private Deliveries(RelationalSpec spec) {
    this.spec = spec;
    this.evaluator = new TermEvaluator(spec);
    this.matcher = new ActionMatcher(spec, evaluator);
  }

  static boolean holdsMessages(Location field) {
    return field.type() instanceof Type.SetOf set
        && set.element() instanceof Type.Union union
        && union.variants().stream().anyMatch(variant -> variant.form() == Type.Form.RECORD);
  }

  /** In the order in which they were sent. Receipts are looked for only in some steps. */
  static List<Delivery> of(List<Visit> path, IntPredicate isOfInterest) {
    Deliveries found = new Deliveries(path.get(0).layout().spec());
    for (int step = 0; step < path.size(); step++) {
      if (!found.pending.isEmpty() && isOfInterest.test(step)) {
        for (Pending needed : found.neededFor(path.get(step))) {
          needed.delivery().received().add(step);
        }
      }
      found.note(path.get(step), step);
    }
    return found.deliveries;
  }

  private void note(Visit visit, int step) {
    Layout layout = visit.layout();
    Map<List<Object>, Pending> now = new LinkedHashMap<>();
    for (int owner = Layout.PROTOCOL; owner < layout.processes(); owner++) {
      for (Location field :
          owner == Layout.PROTOCOL ? spec.fields() : layout.sortOf(owner).fields()) {
        if (holdsMessages(field)) {
          for (Layout.Entry entry :
              layout.entries(visit.state(), layout.cell(owner, field.name()))) {
            List<Term> row = row(field, owner, entry.key());
            List<Object> key = List.of(field.variable(), row);
            Pending message = pending.get(key);
            if (message == null) {

              message =
                  new Pending(
                      new Delivery(field, owner, entry, step, new ArrayList<>()),
                      row,
                      Term.flag("hidden"));
              deliveries.add(message.delivery());
            }
            now.put(key, message);
          }
        }
      }
    }
    pending = now;
  }

  private static List<Term> row(Location field, int owner, long[] leaves) {
    List<Term> parameters = field.functions().get(0).parameters();
    List<Term> row = new ArrayList<>();
    if (owner != Layout.PROTOCOL) {
      row.add(FirstOrder.process(owner));
    }
    for (long leaf : leaves) {
      row.add(parameters.get(row.size()).constant(leaf));
    }
    return row;
  }

  /** Hides one message after the other, and keeps those without which the step differs. */
  private List<Pending> neededFor(Visit visit) {
    try {
      return matcher
          .match(visit)
          .map(match -> needed(sameStep(match.flat(), visit)))
          .orElse(List.of());
    } catch (ArithmeticException e) {
      // The formulas cannot be evaluated where a number leaves the longs, so no arrow is drawn.
      return List.of();
    }
  }

  private List<Pending> needed(Term step) {
    Term hiding = new Hiding().rewriter.apply(step);
    pending.values().forEach(message -> evaluator.bind(message.isHidden(), 0));
    List<Pending> needed = new ArrayList<>();
    if (hiding != step && evaluator.holds(hiding)) {
      for (Pending message : pending.values()) {
        if (evaluator.work() > MOST_WORK) {
          return List.of();
        }
        evaluator.bind(message.isHidden(), 1);
        if (!evaluator.holds(hiding)) {
          evaluator.bind(message.isHidden(), 0);
          needed.add(message);
        }
      }
    }
    return List.copyOf(needed);
  }

  /**
   * That an action can be taken, and leaves each field that is no collection as it did in a visit.
   */
  private Term sameStep(Action.Flat action, Visit visit) {
    List<Term> conjuncts = new ArrayList<>(List.of(action.guard()));
    for (Location field : spec.locations()) {
      for (Update update :
          visit.failsAssertion() || field.isCollection() ? List.<Update>of() : action.updates()) {
        if (field.functions().contains(update.function())) {
          Optional<Sort> sort = spec.ownerOf(field);
          for (int owner :
              sort.isEmpty()
                  ? new int[] {Layout.PROTOCOL}
                  : visit.layout().members(sort.get().name()).toArray()) {
            Term value = update.at(row(field, owner, new long[0]));
            conjuncts.add(equal(value, value.constant(evaluator.value(value))));
          }
        }
      }
    }
    return and(conjuncts);
  }

  /** Makes a formula see only the messages whose flags are not set. */
  private final class Hiding {
    final Rewriter rewriter = new Rewriter(this::replacement);

    private @Nullable Term replacement(Term term) {
      if (term.isBinder()) {
        Term domain = term.arg(0);
        Term test = and(isVisible(domain, domain.args()), rewriter.apply(term.arg(1)));
        return switch (term.op()) {
          case EXISTS -> FirstOrder.exists(domain, test);
          case SUM_OF -> FirstOrder.sumOf(domain, test, rewriter.apply(term.arg(2)));
          default -> FirstOrder.leastOf(domain, test, rewriter.apply(term.arg(2)));
        };
      }
      if (term.op() == Term.Op.APPLY || term.isVariable()) {
        List<Term> arguments = term.args().stream().map(rewriter::apply).toList();
        Term read = FirstOrder.apply(term.function(), arguments);
        return term.isBoolean() ? and(read, isVisible(term, arguments)) : read;
      }
      return null;
    }

    private Term isVisible(Term atom, List<Term> arguments) {
      return and(
          pending.values().stream()
              .filter(
                  message ->
                      atom.op() != Term.Op.MEMBER
                          && message.delivery().field().variable() == atom.function())
              .map(
                  message ->
                      not(and(message.isHidden(), FirstOrder.allEqual(arguments, message.row()))))
              .toList());
    }
  }
}
