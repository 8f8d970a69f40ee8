package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.Group;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.GuardAndChoices;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.VariableElement;

/**
 * The meaning of a group's queries and of {@code forEach}. Each runs its lambda once for every
 * actor, and once for all the other members.
 */
final class GroupMethods extends MethodTable {
  private final Interpreter in;
  private final UserCode code;

  GroupMethods(Interpreter in, UserCode code) {
    super(Group.class);
    this.in = in;
    this.code = code;
    define("of", call -> declare(call.argument(0), call.site()));
    define("size", call -> new Value.Scalar(groupOf(call).size()));
    define("forEach", call -> forEach(groupOf(call), call.argument(0), call.site()));
    for (String query : List.of("count", "all", "any", "none")) {
      define(
          query,
          call -> new Value.Scalar(query(query, groupOf(call), call.argument(0), call.site())));
    }
  }

  private Value.GroupRef groupOf(Invocation call) {
    if (!(call.receiver() instanceof Value.GroupRef group)) {
      throw call.receiver().unusable();
    }
    if (in.context().isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A group has no members yet while initializers run. Let the field choose its value, and"
              + " restrict it in an @Initial.");
    }
    if (group.process().isEmpty()) {
      throw Refusal.followUp();
    }
    return group;
  }

  private Value declare(Value factory, TreePath call) {
    if (in.context().mode() != Context.Mode.PROTOCOL_INITIALIZER
        || in.live().condition() != TRUE
        || !factory.isFixed(Set.of())) {
      throw new Refusal(
          Tag.GROUP,
          "A group is declared once, by a field of the protocol: final Group<Node> nodes ="
              + " Group.of(Node::new).");
    }
    return in.createGroup(factory, call);
  }

  private Term query(String method, Value.GroupRef group, Value test, TreePath call) {
    Context inner = in.context().inside(method);
    Limit.QUERY_DEPTH.check(inner.queries().size());
    Function<Value, Term> passes =
        member -> {
          Term result =
              in.aside(inner, in.live(), () -> code.apply(test, List.of(member), call)).term();
          // "all" is "none fails".
          return method.equals("all") ? not(result) : result;
        };
    int level = in.context().level();
    Term others =
        Processes.count(
            group.name(),
            in.transition().roundsOf(group.name()),
            level,
            passes.apply(new Value.Bound(group, level)));
    List<Term> own = in.transition().actorsOf(group).stream().map(passes).toList();
    if (method.equals("count")) {
      return plus(others, Arithmetic.sum(own.stream().map(Arithmetic::indicator).toList()));
    }
    Term some = or(or(own), Arithmetic.positive(others));
    return method.equals("any") ? some : not(some);
  }

  private Value forEach(Value.GroupRef group, Value step, TreePath call) {
    in.context().requireEffects("forEach");
    if (in.context().self() != null) {
      throw new Refusal(
          Tag.NESTED_FOR_EACH,
          "A step writes only its own process, so it cannot start another forEach. Put the two one"
              + " after the other, or ask with count, any or all.");
    }
    State before = in.live();
    Term taken = before.condition();
    Value.Bound member = new Value.Bound(group, 0);
    State memberBefore = before;
    for (Map.Entry<VariableElement, Field> field : group.fields().entrySet()) {
      memberBefore =
          memberBefore.withField(
              member,
              field.getKey(),
              Value.of(field.getKey().asType(), Processes.field(field.getValue().variable(), 0)));
    }
    GuardAndChoices others = new GuardAndChoices();
    State memberAfter = takeStep(member, memberBefore, others, step, call);
    Map<Term, Term> updates = new LinkedHashMap<>();
    group
        .fields()
        .forEach(
            (element, field) -> {
              Term old = Processes.field(field.variable(), 0);
              Term now = ite(taken, in.termOr(memberAfter.field(member, element), old), old);
              if (now != old) {
                updates.put(field.variable(), now);
              }
            });
    List<GuardAndChoices> own = new ArrayList<>();
    for (Value.ActorRef actor : in.transition().actorsOf(group)) {
      GuardAndChoices guarded = new GuardAndChoices();
      State after = takeStep(actor, before, guarded, step, call);
      own.add(guarded);
      group.fields().keySet().forEach(field -> in.store(actor, field, after.field(actor, field)));
    }
    // Only now is the round recorded, so that every step above saw the counts from before it.
    own.forEach(in.transition()::add);
    in.transition().addRound(group.name(), others, updates);
    return Value.Absent.VOID;
  }

  private State takeStep(
      Value process, State from, GuardAndChoices guarded, Value step, TreePath call) {
    return in.transition()
        .into(
            guarded,
            () ->
                in.apart(
                    in.context().asProcess(process),
                    from,
                    () -> code.apply(step, List.of(process), call)));
  }
}
