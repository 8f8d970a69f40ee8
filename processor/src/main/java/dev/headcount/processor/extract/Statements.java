package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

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
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.processor.diagnostic.Limit;
import dev.headcount.processor.diagnostic.Tag;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of statements. Loops are unrolled, and a jump carries its state to the junction that
 * it is bound for.
 */
final class Statements {
  /**
   * So many iterations under a condition that depends on the state suggest that there is no
   * constant bound.
   */
  private static final int MOST_UNCERTAIN_ITERATIONS = 100;

  private enum Jump {
    RETURN,
    BREAK,
    CONTINUE,
    YIELD
  }

  /** Where the jumps of one kind that name a tree go. */
  private static final class Target {
    final Jump jump;
    final TreePath construct;
    final Junction junction = new Junction();
    int arrivals;

    Target(Jump jump, TreePath construct) {
      this.jump = jump;
      this.construct = construct;
    }

    boolean hasLabel(CharSequence label) {
      TreePath path = jump == Jump.CONTINUE ? construct.getParentPath() : construct;
      for (; path.getLeaf() instanceof LabeledStatementTree labelled; path = path.getParentPath()) {
        if (labelled.getLabel().contentEquals(label)) {
          return true;
        }
      }
      return false;
    }
  }

  private final Interpreter in;
  private final Deque<Target> targets = new ArrayDeque<>();

  Statements(Interpreter in) {
    this.in = in;
  }

  /** How many jumps have been taken whose junction has not been reached. */
  int jumpsUnderWay() {
    return targets.stream().mapToInt(target -> target.arrivals).sum();
  }

  /** Runs the body of a method, a lambda or an initializer, and gives what it returns. */
  Value body(TreePath block, boolean returnsValue) {
    return catching(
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
    if (in.state == null) {
      return Value.Absent.VOID;
    }
    if (in.errors.isEmpty()) {
      throw new Refusal.BrokenJava();
    }
    return in.refused();
  }

  /** Runs a construct, and joins its normal end with the jumps to it. */
  private Value catching(Jump jump, TreePath construct, Supplier<Value> run) {
    State entry = in.live();
    int jumps = jumpsUnderWay();
    Target target = new Target(jump, construct);
    targets.push(target);
    try {
      Value last = run.get();
      target.junction.arrive(in.state, last);
    } finally {
      targets.pop();
    }
    return in.resume(target.junction, entry, jumps);
  }

  private void jump(Jump jump, @Nullable CharSequence label, Value value) {
    Target target =
        targets.stream()
            .filter(
                candidate ->
                    candidate.jump == jump
                        && (label == null
                            ? !(candidate.construct.getLeaf() instanceof LabeledStatementTree)
                            : candidate.hasLabel(label)))
            .findFirst()
            .orElseThrow(Refusal.BrokenJava::new);
    target.junction.arrive(in.live(), value);
    target.arrivals++;
    in.state = null;
  }

  private Value execute(TreePath parent, @Nullable Tree statement) {
    if (statement == null || in.state == null) {
      return Value.Absent.VOID;
    }
    TreePath path = Program.child(parent, statement);
    in.attempt(
        path,
        () -> {
          run(path);
          return Value.Absent.VOID;
        });
    return Value.Absent.VOID;
  }

  private void run(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof BlockTree block) {
      block.getStatements().forEach(statement -> execute(path, statement));
    } else if (tree instanceof ExpressionStatementTree statement) {
      in.evaluate(path, statement.getExpression());
    } else if (tree instanceof VariableTree variable) {
      declare(path, variable);
    } else if (tree instanceof IfTree choice) {
      in.branch(
          in.condition(path, choice.getCondition()),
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
              : in.evaluate(path, exit.getExpression()));
    } else if (tree instanceof YieldTree exit) {
      jump(Jump.YIELD, null, in.evaluate(path, exit.getValue()));
    } else if (tree instanceof BreakTree exit) {
      jump(Jump.BREAK, exit.getLabel(), Value.Absent.VOID);
    } else if (tree instanceof ContinueTree exit) {
      jump(Jump.CONTINUE, exit.getLabel(), Value.Absent.VOID);
    } else if (tree instanceof LabeledStatementTree labelled) {
      catching(Jump.BREAK, path, () -> execute(path, labelled.getStatement()));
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
    } else if (!(tree instanceof EmptyStatementTree)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          switch (tree.getKind()) {
            case TRY, THROW ->
                "Exceptions are not modelled. Use assume(...) to rule a case out, or assert to show"
                    + " that it never happens.";
            case SYNCHRONIZED ->
                "synchronized is not modelled. Remove it: a transition is atomic already.";
            default ->
                "Headcount does not read a declaration inside a method. Move it into the class.";
          });
    }
  }

  private void declare(TreePath path, VariableTree tree) {
    Element variable = in.program.element(path);
    Value value = tree.getInitializer() == null ? null : in.evaluate(path, tree.getInitializer());
    if (value != Value.Absent.REFUSED) {
      Expressions.requireModelled(variable.asType());
    }
    Map<Element, Value> locals = new HashMap<>(in.live().locals());
    if (value == null) {
      locals.remove(variable);
    } else {
      locals.put(variable, value);
    }
    in.state = in.live().withLocals(locals);
  }

  private void check(TreePath path, AssertTree tree) {
    in.context.requireEffects("An assert");
    if (in.context.isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "An assert cannot stand in an initializer. State it as a @Safety property.");
    }
    Term holds = in.condition(path, tree.getCondition());
    Term reached = in.live().condition();
    in.recording.breach(
        and(reached, not(holds)),
        new Site(
            in.program.binaryName(in.frame.owner()),
            Property.ASSERTIONS,
            Program.fileName(path),
            in.program.line(path)),
        in.context.self());
    // On the JVM a failed assert throws, so the transition does not complete.
    in.recording.assume(implies(reached, holds));
  }

  private void loop(
      TreePath path,
      @Nullable ExpressionTree test,
      StatementTree body,
      List<? extends StatementTree> updates,
      boolean testsFirst) {
    catching(
        Jump.BREAK,
        path,
        () -> {
          int uncertain = 0;
          for (int done = 0; in.state != null; done++) {
            Term goesOn =
                test == null || (done == 0 && !testsFirst) ? TRUE : in.condition(path, test);
            in.branch(
                goesOn,
                () -> Value.Absent.VOID,
                () -> {
                  jump(Jump.BREAK, null, Value.Absent.VOID);
                  return Value.Absent.VOID;
                });
            if (in.state == null) {
              break;
            }
            if (in.isRefused(goesOn) && done > 0) {
              throw Refusal.followUp();
            }
            uncertain += goesOn == TRUE && requireNonNull(targets.peek()).arrivals == 0 ? 0 : 1;
            if (uncertain > MOST_UNCERTAIN_ITERATIONS
                || (done >= Limit.ITERATIONS.most()
                    && (test == null || !(unwrapped(test) instanceof BinaryTree)))) {
              throw new Refusal(
                  Tag.UNBOUNDED_LOOP,
                  "This loop has no small constant bound. Give it one, use a group's forEach or"
                      + " count, or make each iteration a transition.");
            }
            Limit.ITERATIONS.check(done + 1L);
            catching(Jump.CONTINUE, path, () -> execute(path, body));
            updates.forEach(update -> execute(path, update));
          }
          return Value.Absent.VOID;
        });
  }

  private static Tree unwrapped(Tree tree) {
    return tree instanceof ParenthesizedTree inner ? unwrapped(inner.getExpression()) : tree;
  }

  private void loopOver(TreePath path, EnhancedForLoopTree loop) {
    Element variable = in.program.element(Program.child(path, loop.getVariable()));
    List<Value> items = Expressions.items(in.evaluate(path, loop.getExpression()));
    catching(
        Jump.BREAK,
        path,
        () -> {
          for (int i = 0; i < items.size() && in.state != null; i++) {
            in.state = in.state.withLocal(variable, items.get(i));
            catching(Jump.CONTINUE, path, () -> execute(path, loop.getStatement()));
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
    Value subject = in.evaluate(path, selector);
    List<Term> matches =
        cases.stream().map(option -> matches(Program.child(path, option), subject)).toList();
    Term noneMatches = not(or(matches));
    Jump exit = isExpression ? Jump.YIELD : Jump.BREAK;
    State entry = in.live();
    return catching(
        exit,
        path,
        () -> {
          in.state = null;
          for (int i = 0; i < cases.size(); i++) {
            CaseTree option = cases.get(i);
            enter(entry, option.getExpressions().isEmpty() ? noneMatches : matches.get(i));
            TreePath casePath = Program.child(path, option);
            if (option.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
              option.getStatements().forEach(statement -> execute(casePath, statement));
            } else if (in.state != null) {
              Value value =
                  option.getBody() instanceof ExpressionTree expression
                      ? in.evaluate(casePath, expression)
                      : execute(casePath, option.getBody());
              if (in.state != null) {
                jump(
                    exit,
                    null,
                    isExpression && value == Value.Absent.VOID
                        ? noValue()
                        : isExpression ? value : Value.Absent.VOID);
              }
            }
          }
          if (!isExpression
              && cases.stream().noneMatch(option -> option.getExpressions().isEmpty())) {
            enter(entry, noneMatches);
          }
          return isExpression ? noValue() : Value.Absent.VOID;
        });
  }

  private void enter(State entry, Term condition) {
    Junction start = new Junction();
    start.arrive(in.state, Value.Absent.VOID);
    start.arrive(condition == FALSE ? null : entry.given(condition), Value.Absent.VOID);
    in.state = start.state();
  }

  private Term matches(TreePath path, Value subject) {
    CaseTree option = (CaseTree) path.getLeaf();
    // Java 17's trees show a pattern label as no label at all.
    if (option.getExpressions().isEmpty() && !in.program.text(path).startsWith("default")) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Patterns in a switch are not modelled. Switch on an enum or an int, with constants.");
    }
    List<Term> options = new ArrayList<>();
    for (ExpressionTree label : option.getExpressions()) {
      TreePath labelPath = Program.child(path, label);
      Value constant =
          subject instanceof Value.EnumValue && !(label instanceof LiteralTree)
              ? in.constants.read((VariableElement) in.program.element(labelPath))
              : in.evaluate(path, label);
      options.add(
          subject == Value.Absent.REFUSED
              ? in.refusedCondition()
              : equal(subject.term(), constant.term()));
    }
    return or(options);
  }
}
