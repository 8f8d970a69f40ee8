package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Limit;
import dev.headcount.processor.diagnostic.Tag;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of a group's queries and of {@code forEach}. Each runs its lambda once for every
 * actor, and once for all the other members.
 */
final class Groups {
  private final Interpreter in;

  /** In the order of their creation. */
  final List<Value.GroupRef> all = new ArrayList<>();

  /** The process parameters of the transition being read. */
  final List<Value.ActorRef> actors = new ArrayList<>();

  Groups(Interpreter in) {
    this.in = in;
  }

  Value call(String method, @Nullable Value receiver, List<Value> arguments, TreePath call) {
    if (receiver == null) {
      return declare(arguments.get(0), call);
    }
    if (!(receiver instanceof Value.GroupRef group)) {
      throw receiver.unusable();
    }
    if (in.context.isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A group has no members yet while initializers run. Let the field choose its value, and"
              + " restrict it in an @Initial.");
    }
    if (group.process == null) {
      throw Refusal.followUp();
    }
    return switch (method) {
      case "size" -> new Value.Scalar(group.size);
      case "forEach" -> forEach(group, arguments.get(0), call);
      default -> new Value.Scalar(query(method, group, arguments.get(0), call));
    };
  }

  private Value declare(Value factory, TreePath call) {
    if (in.context.mode() != Context.Mode.PROTOCOL_INITIALIZER
        || in.live().condition() != TRUE
        || !factory.isFixed(Set.of())) {
      throw new Refusal(
          Tag.GROUP,
          "A group is declared once, by a field of the protocol: final Group<Node> nodes ="
              + " Group.of(Node::new).");
    }
    Value.GroupRef group = new Value.GroupRef(factory, call);
    all.add(group);
    return group;
  }

  private Term query(String method, Value.GroupRef group, Value test, TreePath call) {
    Context inner = in.context.inside(method);
    Limit.QUERY_DEPTH.check(inner.queries().size());
    Function<Value, Term> passes =
        member -> {
          Term result =
              in.aside(inner, in.live(), () -> in.calls.apply(test, List.of(member), call)).term();
          // "all" is "none fails".
          return method.equals("all") ? not(result) : result;
        };
    int level = in.context.level();
    Term others =
        Processes.count(
            group.name,
            in.recording.roundsOf(group.name),
            level,
            passes.apply(new Value.Bound(group, level)));
    List<Term> own = actors.stream().filter(actor -> actor.group() == group).map(passes).toList();
    if (method.equals("count")) {
      return plus(others, Arithmetic.sum(own.stream().map(Arithmetic::indicator).toList()));
    }
    Term some = or(or(own), Arithmetic.positive(others));
    return method.equals("any") ? some : not(some);
  }

  private Value forEach(Value.GroupRef group, Value step, TreePath call) {
    in.context.requireEffects("forEach");
    if (in.context.self() != null) {
      throw new Refusal(
          Tag.NESTED_FOR_EACH,
          "A step writes only its own process, so it cannot start another forEach. Put the two one"
              + " after the other, or ask with count, any or all.");
    }
    State before = in.live();
    Term taken = before.condition();
    Value.Bound member = new Value.Bound(group, 0);
    State memberBefore = before;
    for (Map.Entry<VariableElement, Field> field : group.fields.entrySet()) {
      memberBefore =
          memberBefore.withField(
              member,
              field.getKey(),
              Value.of(field.getKey().asType(), Processes.field(field.getValue().variable(), 0)));
    }
    Trail others = takeStep(member, memberBefore, step, call);
    Map<Term, Term> updates = new LinkedHashMap<>();
    group.fields.forEach(
        (element, field) -> {
          Term old = Processes.field(field.variable(), 0);
          Term now = ite(taken, in.termOr(in.live().field(member, element), old), old);
          if (now != old) {
            updates.put(field.variable(), now);
          }
        });
    State after = before;
    List<Trail> own = new ArrayList<>();
    for (Value.ActorRef actor : actors) {
      if (actor.group() == group) {
        own.add(takeStep(actor, before, step, call));
        for (VariableElement field : group.fields.keySet()) {
          after = after.withField(actor, field, in.live().field(actor, field));
        }
      }
    }
    // Only now is the round recorded, so that every step above saw the counts from before it.
    own.forEach(in.recording::add);
    in.recording.addRound(group.name, others, updates);
    in.state = after;
    return Value.Absent.VOID;
  }

  private Trail takeStep(Value process, State from, Value step, TreePath call) {
    in.state = from;
    return in.recording.apart(
        () ->
            in.within(
                in.context.asProcess(process), () -> in.calls.apply(step, List.of(process), call)));
  }
}
