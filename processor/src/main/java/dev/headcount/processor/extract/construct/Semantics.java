package dev.headcount.processor.extract.construct;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.processor.extract.library.Library;
import dev.headcount.processor.extract.library.UserCode;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** The families of constructs, which call one another through this, and the ways into them. */
public final class Semantics implements UserCode {
  final Expressions expressions;
  final Statements statements;
  final Names names;
  final Calls calls;
  final Constructors constructors;
  final Casts casts;
  final ArrayExpressions arrays;
  final Text text;
  final FieldAccess fields;
  final Constants constants;
  final Library library;
  private final Interpreter in;

  public Semantics(Interpreter in) {
    this.in = in;
    this.expressions = new Expressions(in, this);
    this.statements = new Statements(in, this);
    this.names = new Names(in, this);
    this.calls = new Calls(in, this);
    this.constructors = new Constructors(in, this);
    this.casts = new Casts(in, this);
    this.arrays = new ArrayExpressions(in, this);
    this.text = new Text(in, this);
    this.fields = new FieldAccess(in, this);
    this.constants = new Constants(in, this);
    this.library = new Library(in, this);
  }

  /** Runs a constructor of the protocol. */
  public void construct(ExecutableElement constructor) {
    TreePath declaration = in.program.declaration(in.protocol.type()).orElseThrow();
    in.attempt(
        declaration,
        () -> {
          constructors.construct(in.protocol, constructor, List.of(), declaration);
          return in.protocol;
        });
  }

  /** Runs a method of the protocol, which is the one that overrides last. */
  public Value call(ExecutableElement method, List<Value> arguments) {

    TreePath declaration = in.program.declaration(method).orElseThrow();
    return in.attempt(
        declaration, () -> calls.invoke(method, in.protocol, false, arguments, declaration));
  }

  @Override
  public Value apply(Value function, List<Value> arguments, TreePath call) {
    return calls.apply(function, arguments, call);
  }

  @Override
  public Value store(Value array, Term index, Value item, TreePath at) {
    return arrays.write(array, index, item, at);
  }

  @Override
  public Value constantsOf(TypeElement type) {
    return constants.values(type);
  }

  /** Runs something, and gives the last value that each of these expressions had in it. */
  public Map<Tree, Value> watching(Collection<Tree> trees, Runnable work) {
    return expressions.watching(trees, work);
  }

  public List<Ghost> ghosts() {
    return library.ghosts();
  }

  public Map<Future, TreePath> futures() {
    return library.futures();
  }

  /**
   * Tells {@code stuck()} which transitions there are, and which of them throw in some orders only.
   */
  public void setTransitions(List<Action> transitions, Set<String> dependOnOrder) {
    library.setTransitions(transitions, dependOnOrder);
  }

  @Override
  public void noteMessage(TreePath code) {
    constants.unread.noteMessage(code);
  }

  @Override
  public Value text(List<Value> parts, TreePath call) {
    return text.join(parts, call);
  }

  /**
   * After all of a model's methods have been read: reports code that runs unread, and may matter.
   */
  public void refuseUnreadEffects(Collection<ExecutableElement> methods) {
    constants.unread.check(in.protocol.type(), methods);
  }
}
