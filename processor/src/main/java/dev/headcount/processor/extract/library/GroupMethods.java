package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import com.sun.source.util.TreePath;
import dev.headcount.Group;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Set;

/** A group's queries, and {@code forEach}. Each runs its lambda on every member. */
final class GroupMethods extends MethodTable {
  private final Interpreter in;
  private final UserCode code;
  private final Queries queries;

  GroupMethods(Interpreter in, UserCode code) {
    super(Group.class);
    this.in = in;
    this.code = code;
    this.queries = new Queries(in, code);
    define("of", call -> declare(call.argument(0), call.site()));
    define("size", call -> new Value.Scalar(groupOf(call).size()));
    define("forEach", this::forEach);
    define("count", call -> new Value.Scalar(Contents.count(members(call, true))));
    define("any", call -> new Value.Scalar(Contents.any(members(call, true))));
    define("none", call -> new Value.Scalar(not(Contents.any(members(call, true)))));
    define("all", call -> new Value.Scalar(not(Contents.any(members(call, false)))));
    define("filter", call -> new Value.Elements(Set.class, members(call, true), false));
    define("stream", call -> new Value.Pipeline(groupOf(call), List.of()));
  }

  private Value.GroupRef groupOf(Invocation call) {
    if (!(call.receiver() instanceof Value.GroupRef group)) {
      throw call.receiver().unusable();
    }
    requireMembers(in, group);
    return group;
  }

  static void requireMembers(Interpreter in, Value.GroupRef group) {
    if (in.context().isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A group has no members yet while initializers run. Set the field in a void @Initial"
              + " method.");
    }
    if (group.process().isEmpty()) {
      throw Refusal.followUp();
    }
  }

  private Value declare(Value factory, TreePath call) {
    if (in.context().mode() != Context.Mode.PROTOCOL_INITIALIZER
        || in.live().condition() != TRUE
        || !in.context().queries().isEmpty()
        || !factory.isFixed(Set.of())) {
      throw new Refusal(
          Tag.GROUP,
          "A group is declared once, by a field of the protocol: final Group<Node> nodes ="
              + " Group.of(Node::new).");
    }
    return in.createGroup(factory, call);
  }

  /** The members that pass the call's test, or those that fail it. */
  private List<Source> members(Invocation call, boolean pass) {
    return queries.passing(
        call.name(), in.contents.sources(groupOf(call)), call.argument(0), pass, call.site());
  }

  private Value forEach(Invocation call) {
    Value.GroupRef group = groupOf(call);
    in.context().requireEffects("forEach");
    if (in.context().self() != null) {
      throw new Refusal(
          Tag.NESTED_FOR_EACH,
          "A step writes only its own process, so it cannot start another forEach. Put the two one"
              + " after the other, or ask with count, any or all.");
    }
    in.heap.takeRound(
        group, in.context(), member -> code.apply(call.argument(0), List.of(member), call.site()));
    return Value.Absent.VOID;
  }
}
