package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.AssertTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EmptyStatementTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.SynchronizedTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.source.Rewrite;
import dev.headcount.processor.extract.symbolic.ControlFlow.Jump;
import dev.headcount.processor.extract.symbolic.Evaluations;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of statements. Loops are unrolled, and a jump carries its state to the join point
 * that it is bound for.
 */
final class Statements {
  /**
   * So many iterations under a condition that depends on the state suggest that there is no
   * constant bound.
   */
  private static final int MOST_UNCERTAIN_ITERATIONS = 100;

  private final Interpreter in;
  private final Semantics semantics;

  Statements(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  /** Runs the body of a method, a lambda or an initializer, and gives what it returns. */
  Value body(TreePath block, boolean returnsValue) {
    return in.flow.catching(
        Jump.RETURN,
        block,
        () -> {
          execute(block.getParentPath(), block.getLeaf());
          return returnsValue ? noValue() : Value.Absent.VOID;
        });
  }

  /**
   * The end of code that must give a value. Only broken Java, or a jump that was refused, gets
   * there.
   */
  private Value noValue() {
    if (!in.isLive()) {
      return Value.Absent.VOID;
    }
    if (in.errors.isEmpty()) {
      throw new Refusal.BrokenJava();
    }
    return in.refused();
  }

  private void jump(Jump jump, @Nullable CharSequence label, Value value) {
    in.flow.jump(
        jump,
        construct ->
            label == null
                ? !(construct.getLeaf() instanceof LabeledStatementTree)
                : hasLabel(jump == Jump.CONTINUE ? construct.getParentPath() : construct, label),
        value);
  }

  private static boolean hasLabel(TreePath statement, CharSequence label) {
    return statement.getLeaf() instanceof LabeledStatementTree labelled
        && (labelled.getLabel().contentEquals(label) || hasLabel(statement.getParentPath(), label));
  }

  private Value execute(TreePath parent, @Nullable Tree statement) {
    if (statement == null || !in.isLive()) {
      return Value.Absent.VOID;
    }
    TreePath path = Program.child(parent, statement);
    in.attempt(
        path,
        () ->
            statement instanceof IfTree
                    || statement instanceof AssertTree
                    || statement instanceof ReturnTree
                ? in.evaluated.record(Evaluations.Kind.STATEMENT, path, node -> run(path))
                : run(path));
    return Value.Absent.VOID;
  }

  private Value run(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof BlockTree block) {
      block.getStatements().forEach(statement -> execute(path, statement));
    } else if (tree instanceof ExpressionStatementTree statement) {
      semantics.expressions.evaluate(path, statement.getExpression());
    } else if (tree instanceof VariableTree variable) {
      declare(path, variable);
    } else if (tree instanceof IfTree choice) {
      in.flow.branch(
          semantics.expressions.condition(path, choice.getCondition()),
          () -> execute(path, choice.getThenStatement()),
          () -> execute(path, choice.getElseStatement()));
    } else if (tree instanceof SwitchTree choice) {
      select(path, choice.getExpression(), choice.getCases(), false);
    } else if (tree instanceof ReturnTree exit) {
      jump(
          Jump.RETURN,
          null,
          exit.getExpression() == null
              ? Value.Absent.VOID
              : semantics.expressions.evaluate(path, exit.getExpression()));
    } else if (tree instanceof YieldTree exit) {
      jump(Jump.YIELD, null, semantics.expressions.evaluate(path, exit.getValue()));
    } else if (tree instanceof BreakTree exit) {
      jump(Jump.BREAK, exit.getLabel(), Value.Absent.VOID);
    } else if (tree instanceof ContinueTree exit) {
      jump(Jump.CONTINUE, exit.getLabel(), Value.Absent.VOID);
    } else if (tree instanceof LabeledStatementTree labelled) {
      in.flow.catching(Jump.BREAK, path, () -> execute(path, labelled.getStatement()));
    } else if (tree instanceof WhileLoopTree loop) {
      loop(path, loop.getCondition(), loop.getStatement(), List.of(), true);
    } else if (tree instanceof DoWhileLoopTree loop) {
      loop(path, loop.getCondition(), loop.getStatement(), List.of(), false);
    } else if (tree instanceof ForLoopTree loop) {
      loop.getInitializer().forEach(statement -> execute(path, statement));
      loop(path, loop.getCondition(), loop.getStatement(), loop.getUpdate(), true);
    } else if (tree instanceof EnhancedForLoopTree loop) {
      loopOver(path, loop);
    } else if (tree instanceof AssertTree check) {
      check(path, check);
    } else if (tree instanceof ThrowTree exit) {
      semantics.constants.unread.noteMessage(Program.child(path, exit.getExpression()));
      throw in.abort(path);
    } else if (tree instanceof SynchronizedTree block) {
      semantics.expressions.operand(path, block.getExpression());
      execute(path, block.getBlock());
    } else if (!(tree instanceof EmptyStatementTree)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          tree instanceof TryTree
              ? "An exception ends the run, so try is not modelled. Test the case with if, and"
                  + " write what finally does after the block."
              : "Headcount does not read a declaration inside a method. Move it into the class.");
    }
    return Value.Absent.VOID;
  }

  private void declare(TreePath path, VariableTree tree) {
    Element variable = in.program.element(path);
    Value value =
        tree.getInitializer() == null
            ? null
            : semantics.expressions.evaluate(path, tree.getInitializer());
    if (value != Value.Absent.REFUSED) {
      Expressions.requireModelled(variable.asType());
    }
    in.assign(
        variable,
        value == null ? null : kept(semantics.casts.convert(value, variable.asType(), path)));
  }

  /** A value that can be read again. A stream cannot. */
  static Value kept(Value value) {
    if (value.alternatives().anyMatch(Value.Pipeline.class::isInstance)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "A stream can be used only once, so it cannot be kept or passed on. Pass the collection,"
              + " and call stream() where it is used.");
    }
    return value;
  }

  private void check(TreePath path, AssertTree tree) {
    in.context().requireEffects("An assert");
    if (in.context().isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "An assert cannot stand in an initializer. State it as a @Safety property.");
    }
    Term holds = semantics.expressions.condition(path, tree.getCondition());
    if (tree.getDetail() != null) {
      semantics.constants.unread.noteMessage(Program.child(path, tree.getDetail()));
    }
    in.fail(not(holds), path);
  }

  private void loop(
      TreePath path,
      @Nullable ExpressionTree test,
      StatementTree body,
      List<? extends StatementTree> updates,
      boolean testsFirst) {
    in.flow.catching(
        Jump.BREAK,
        path,
        () -> {
          int uncertain = 0;
          for (int done = 0; in.isLive(); done++) {
            Term goesOn =
                test == null || (done == 0 && !testsFirst)
                    ? TRUE
                    : semantics.expressions.condition(path, test);
            in.flow.branch(
                goesOn,
                () -> Value.Absent.VOID,
                () -> {
                  jump(Jump.BREAK, null, Value.Absent.VOID);
                  return Value.Absent.VOID;
                });
            if (!in.isLive()) {
              break;
            }
            if (in.isRefused(goesOn) && done > 0) {
              throw Refusal.followUp();
            }
            uncertain += goesOn == TRUE && !in.flow.hasJumpedOut() ? 0 : 1;
            if (uncertain > MOST_UNCERTAIN_ITERATIONS
                || (done >= Limit.ITERATIONS.most()
                    && (test == null || !(unwrapped(test) instanceof BinaryTree)))) {
              throw new Refusal(
                  Tag.UNBOUNDED_LOOP,
                  "This loop has no small constant bound. Give it one, use a group's forEach or"
                      + " count, or make each iteration a transition.");
            }
            Limit.ITERATIONS.check(done + 1L);
            iterate(path, body, done);
            updates.forEach(update -> execute(path, update));
          }
          return Value.Absent.VOID;
        });
  }

  /**
   * Runs a loop's body once. The iteration is known by the loop's variable, or else by its number.
   */
  private void iterate(TreePath loop, StatementTree body, int done) {
    Tree declared =
        loop.getLeaf() instanceof EnhancedForLoopTree each
            ? each.getVariable()
            : loop.getLeaf() instanceof ForLoopTree counted && !counted.getInitializer().isEmpty()
                ? counted.getInitializer().get(0)
                : null;
    Element variable =
        declared instanceof VariableTree ? in.program.element(Program.child(loop, declared)) : null;
    Value value = variable == null ? null : in.live().locals().get(variable);
    in.evaluated.record(
        Evaluations.Kind.ITERATION,
        loop,
        node -> {
          node.show(
              variable == null || value == null ? "" : Program.name(variable),
              value == null ? new Value.Scalar(number(done + 1L)) : value);
          return in.flow.catching(Jump.CONTINUE, loop, () -> execute(loop, body));
        });
  }

  private static Tree unwrapped(Tree tree) {
    return tree instanceof ParenthesizedTree inner ? unwrapped(inner.getExpression()) : tree;
  }

  private void loopOver(TreePath path, EnhancedForLoopTree loop) {
    Element variable = in.program.element(Program.child(path, loop.getVariable()));
    Value collection = semantics.expressions.operand(path, loop.getExpression());
    in.flow.forEachCase(collection, plain -> loopOver(path, loop, variable, plain));
  }

  private List<Value> inOrder(Value collection) {
    if (collection instanceof Value.Elements elements && elements.type() == List.class) {
      return elements.sources().stream().map(Source::element).toList();
    }
    if (collection instanceof Value.Elements
        || collection instanceof Value.View
        || (collection instanceof Value.Held held && held.location().isCollection())) {
      throw new Refusal(Tag.ORDER, Rewrite.forLoop());
    }
    return in.contents.items(collection);
  }

  private Value loopOver(
      TreePath path, EnhancedForLoopTree loop, Element variable, Value collection) {
    int length = inOrder(collection).size();
    return in.flow.catching(
        Jump.BREAK,
        path,
        () -> {
          for (int i = 0; i < length && in.isLive(); i++) {
            // The body may have written the next item.
            in.assign(
                variable,
                semantics.casts.convert(
                    semantics.casts.implicit(inOrder(collection).get(i), variable.asType()),
                    variable.asType(),
                    path));
            iterate(path, loop.getStatement(), i);
          }
          return Value.Absent.VOID;
        });
  }

  /**
   * A switch in any of its forms. Each case is entered by its own labels, and by what falls through
   * from the one before.
   */
  Value select(
      TreePath path,
      ExpressionTree selector,
      List<? extends CaseTree> cases,
      boolean isExpression) {
    if (cases.stream()
        .flatMap(option -> option.getExpressions().stream())
        .anyMatch(label -> label.getKind() == Tree.Kind.NULL_LITERAL)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA, "case null is not modelled. Test for null before the switch.");
    }
    Value subject = semantics.expressions.operand(path, selector);
    List<Term> matches =
        cases.stream().map(option -> matches(Program.child(path, option), subject)).toList();
    Term noneMatches = not(or(matches));

    List<Term> entries = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      entries.add(cases.get(i).getExpressions().isEmpty() ? noneMatches : matches.get(i));
    }
    if (!isExpression && cases.stream().noneMatch(option -> option.getExpressions().isEmpty())) {
      entries.add(noneMatches);
    }
    return in.flow.catching(
        isExpression ? Jump.YIELD : Jump.BREAK,
        path,
        () -> {
          in.flow.fallThrough(
              entries,
              i -> {
                if (i < cases.size()) {
                  runCase(Program.child(path, cases.get(i)), isExpression);
                }
              });
          return isExpression ? noValue() : Value.Absent.VOID;
        });
  }

  private void runCase(TreePath path, boolean isExpression) {
    CaseTree option = (CaseTree) path.getLeaf();
    if (option.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
      option.getStatements().forEach(statement -> execute(path, statement));
    } else if (in.isLive()) {
      Value value =
          option.getBody() instanceof ExpressionTree expression
              ? semantics.expressions.evaluate(path, expression)
              : execute(path, option.getBody());
      if (in.isLive() && isExpression) {
        jump(Jump.YIELD, null, value == Value.Absent.VOID ? noValue() : value);
      } else if (in.isLive()) {
        jump(Jump.BREAK, null, Value.Absent.VOID);
      }
    }
  }

  private Term matches(TreePath path, Value subject) {
    CaseTree option = (CaseTree) path.getLeaf();
    // Java 17's trees show a pattern label as no label at all.
    if (option.getExpressions().isEmpty() && !in.program.text(path).startsWith("default")) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Patterns in a switch are not modelled. Switch on an enum or an int, or use if with"
              + " instanceof.");
    }
    List<Term> options = new ArrayList<>();
    for (ExpressionTree label : option.getExpressions()) {
      TreePath labelPath = Program.child(path, label);
      Value constant =
          in.program.trees.getElement(labelPath) instanceof VariableElement named
                  && named.getKind() == ElementKind.ENUM_CONSTANT
              ? semantics.constants.read(named)
              : semantics.expressions.evaluate(path, label);
      options.add(
          subject == Value.Absent.REFUSED
              ? in.refusedCondition()
              : in.equality.equal(subject, constant));
    }
    return or(options);
  }
}
