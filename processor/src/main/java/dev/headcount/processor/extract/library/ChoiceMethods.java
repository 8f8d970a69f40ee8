package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** {@link Model}'s assumptions and choices. */
final class ChoiceMethods extends MethodTable {
  private final Interpreter in;

  ChoiceMethods(Interpreter in) {
    super(Model.class);
    this.in = in;
    define(
        "assume",
        call -> {
          in.context().requireEffects("assume");
          assume(call.term(0));
          return Value.Absent.VOID;
        });
    defineChoice(
        "chooseBoolean", (call, label) -> new Value.Scalar(choose(label, Term.flag(label))));
    defineChoice(
        "chooseInt",
        (call, label) ->
            new Value.Scalar(
                call.arguments().isEmpty()
                    ? choose(label, Term.variable(label))
                    : chooseInt(label, call.term(0), call.term(1))));
    defineChoice(
        "choose",
        (call, label) ->
            call.arguments().size() == 1
                ? in.flow.forEachCase(
                    in.nonNull(call.argument(0), call.site()), type -> chooseConstant(label, type))
                : chooseAmong(label, call.arguments()));
    defineChoice(
        "chooseFrom",
        (call, label) ->
            in.flow.forEachCase(
                in.nonNull(call.argument(0), call.site()),
                collection -> chooseFrom(label, collection, call.site())));
  }

  private void defineChoice(String name, BiFunction<Invocation, String, Value> meaning) {
    define(
        name,
        call -> {
          in.context().requireEffects("A choice");
          return meaning.apply(call, label(call.site()));
        });
  }

  private void assume(Term condition) {
    in.transition().assume(implies(in.live().condition(), condition));
  }

  private Term choose(String label, Term like) {
    Type type = like.isBoolean() ? new Type.Bool() : new Type.Int(false);
    return in.transition()
        .choose(
            new Selection(
                label,
                false,
                type,
                in.transition().newLeaves(List.of(like)),
                in.live().condition(),
                List.of()),
            in.context().self())
        .get(0);
  }

  private Value chooseFrom(String label, Value collection, TreePath call) {
    if (collection instanceof Value.GroupRef group) {
      GroupMethods.requireMembers(in, group);
    }
    Layouts.Place place = Layouts.Place.of(call.getLeaf());
    Type type =
        collection instanceof Value.Held held
            ? Contents.keyType(held)
            : collection instanceof Value.View view
                ? Contents.keyType(view.map())
                : collection instanceof Value.GroupRef group
                    ? in.layouts.reference(group.process().orElseThrow(), false)
                    : soleGroupIn(collection)
                        .<Type>map(
                            group -> in.layouts.reference(group.process().orElseThrow(), false))
                        .orElseGet(() -> in.layouts.ofValue(in.program.type(call), place));
    Term made = in.live().condition();
    List<Update.Rows> rows =
        in.contents.sources(collection).stream()
            .map(
                source ->
                    new Update.Rows(
                        source.domains(),
                        source.condition(),
                        in.leaves.store(
                            type, source.element(), place, and(made, source.condition()))))
            .toList();
    // Where the choice is not made, there may be no process for it to be.
    List<Term> leaves =
        in.transition()
            .choose(
                new Selection(
                    label,
                    true,
                    type,
                    in.transition().newLeaves(type.variables(label, made != TRUE)),
                    made,
                    type.hasNumbers() ? rows : List.of()),
                in.context().self());
    assume(
        collection instanceof Value.Held held
            ? in.contents.at(held, leaves).get(0)
            : collection instanceof Value.GroupRef group
                ? group.contains(leaves.get(0))
                : or(
                    rows.stream()
                        .map(Update.Rows::renamed)
                        .map(
                            each ->
                                FirstOrder.exists(
                                    each.domains(),
                                    and(each.when(), FirstOrder.allEqual(each.row(), leaves))))
                        .toList()));
    return in.leaves.decode(type, leaves);
  }

  /** The group of a set that holds only its members, whatever a generic helper calls their type. */
  private static Optional<Value.GroupRef> soleGroupIn(Value collection) {
    return collection instanceof Value.Elements elements
            && elements.sources().size() == 1
            && elements.sources().get(0).element() instanceof Value.Member member
        ? Optional.of(member.group())
        : Optional.empty();
  }

  private Term chooseInt(String label, Term min, Term max) {
    Term chosen = choose(label, Term.variable(label, min.min(), Math.max(min.min(), max.max())));
    assume(and(atLeast(chosen, min), atMost(chosen, max)));
    return chosen;
  }

  private Value chooseConstant(String label, Value type) {
    if (!(type instanceof Value.ClassLiteral literal)) {
      throw type.unusable();
    }
    return new Value.EnumValue(
        literal.type(),
        chooseInt(label, ZERO, number(Program.constants(literal.type()).size() - 1L)));
  }

  private Value chooseAmong(String label, List<Value> arguments) {
    List<Value> options =
        Stream.concat(Stream.of(arguments.get(0)), in.contents.items(arguments.get(1)).stream())
            .toList();
    Term index = chooseInt(label, ZERO, number(options.size() - 1L));
    Value chosen = options.get(options.size() - 1);
    for (int i = options.size() - 2; i >= 0; i--) {
      chosen = Value.join(index.is(i), options.get(i), chosen);
    }
    return chosen;
  }

  /**
   * The name under which a failure shows a choice: that of the variable that gets it, or else of
   * the method that makes it.
   */
  private static String label(TreePath call) {
    for (TreePath path = call; path != null; path = path.getParentPath()) {
      Tree tree = path.getLeaf();
      Tree target =
          tree instanceof AssignmentTree assignment
              ? assignment.getVariable()
              : tree instanceof CompoundAssignmentTree assignment ? assignment.getVariable() : tree;
      if (target instanceof VariableTree variable) {
        return variable.getName().toString();
      }
      if (target != tree) {
        return target instanceof MemberSelectTree select
            ? select.getIdentifier().toString()
            : target.toString();
      }
      if (tree instanceof MethodTree method) {
        return method.getName().toString();
      }
      if (tree instanceof StatementTree
          && !(tree instanceof ReturnTree || tree instanceof BlockTree)) {
        break;
      }
    }
    return "choice";
  }
}
