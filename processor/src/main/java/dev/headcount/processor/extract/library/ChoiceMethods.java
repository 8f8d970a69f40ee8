package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;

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
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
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
    defineChoice("chooseBoolean", (call, label) -> new Value.Scalar(choose(Term.flag(label))));
    defineChoice(
        "chooseInt",
        (call, label) ->
            new Value.Scalar(
                call.arguments().isEmpty()
                    ? choose(Term.variable(label))
                    : chooseInt(label, call.term(0), call.term(1))));
    defineChoice(
        "choose",
        (call, label) ->
            call.arguments().size() == 1
                ? in.forEachCase(call.argument(0), type -> chooseConstant(label, type))
                : chooseAmong(label, call.arguments()));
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

  private Term choose(Term like) {
    return in.transition().choose(like, in.live().condition(), in.context().self());
  }

  private Term chooseInt(String label, Term min, Term max) {
    Term chosen = choose(Term.variable(label, min.min(), Math.max(min.min(), max.max())));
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
        Stream.concat(Stream.of(arguments.get(0)), arguments.get(1).asItems().stream()).toList();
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
