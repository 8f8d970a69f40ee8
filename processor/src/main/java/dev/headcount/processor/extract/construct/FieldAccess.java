package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** Reads and writes of fields. */
final class FieldAccess {
  private final Interpreter in;
  private final Semantics semantics;

  FieldAccess(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  Value read(Value receiver, VariableElement field, TreePath path) {
    if (Program.isStatic(field)) {
      return semantics.constants.read(field);
    }
    Value value = in.flow.forEachCase(in.nonNull(receiver, path), object -> readOf(object, field));
    if (value.mayBeUnset()) {
      throw value.unusable();
    }
    return value;
  }

  private Value readOf(Value object, VariableElement field) {
    if (field.getConstantValue() != null && !FieldDeclarations.isAnnotated(field)) {
      // javac may or may not inline a constant that is read before its initializer has run, so that
      // is refused.
      return in.live()
                  .heap()
                  .get(
                      new State.Slot(
                          object instanceof Value.Member member ? member.group() : object, field))
              == Value.Absent.UNSET
          ? Value.Absent.UNSET
          : semantics.constants.inlined(field);
    }
    if (object instanceof Value.EnumValue constant) {
      return semantics.constants.readOf(constant, field);
    }
    if (object instanceof Value.RecordValue record) {
      return record.components().get(Program.components(record.type()).indexOf(field));
    }
    Location location = in.heap.locationOf(object, field).orElse(null);
    if (location == null) {
      return in.heap.read(object, field);
    }
    if (location.kind() == Location.Kind.PARAMETER) {
      if (in.context().mode() == Context.Mode.PROTOCOL_INITIALIZER) {
        throw new Refusal(
            Tag.INITIALIZER,
            "A @Parameter has no value yet while the protocol's initializers run. Write a method"
                + " instead of a field, or use chooseInt() and an @Initial.");
      }
      return in.heap.anyValue(location);
    }
    requireFresh(object, field);
    if (!isContainer(location)) {
      return in.heap.read(object, field);
    }
    Value contents =
        in.live().field(object instanceof Value.Member member ? member.group() : object, field);
    contents = contents.mayBeUnset() ? in.heap.read(object, field) : contents;
    return contents.mayBeUnset() || contents == Value.Absent.REFUSED
        ? contents
        : new Value.Held(object, field, location);
  }

  private static boolean isContainer(Location location) {
    return location.isCollection() || location.type() instanceof Type.ArrayOf;
  }

  private void requireFresh(Value object, VariableElement field) {
    Context context = in.context();
    if (!context.bound().isEmpty()
        && context.self() != null
        && object instanceof Value.Member member
        && context.self().group() == member.group()
        && in.live().written().contains(field)
        && !context.queries().contains("toString")
        && !(member.equals(context.self())
            && context.bound().stream().noneMatch(domain -> domain.op() == Term.Op.MEMBER))) {
      throw new Refusal(
          Tag.STALE_QUERY,
          "This step may have written "
              + field.getSimpleName()
              + " already, so the query would see this process's new value and the others' old"
              + " ones. Ask before the write, and keep the answer in a local.");
    }
  }

  /** Carries out an assignment or an initializer. */
  void write(Value receiver, VariableElement field, Value value, TreePath assignment) {
    if (Program.isStatic(field)) {
      throw Constants.mutable(field);
    }
    in.flow.forEachCase(
        in.nonNull(receiver, assignment),
        object -> {
          if (!(object instanceof Value.Draft
              || (in.context().mode() == Context.Mode.CONSTANT
                  && semantics.constants.isUnderConstruction(object)))) {
            if (object instanceof Value.EnumValue) {
              throw Constants.mutable(field);
            }
            in.heap.checkWrite(object, field);
          }
          Location location = in.heap.locationOf(object, field).orElse(null);
          if (location == null) {
            in.heap.write(object, field, Statements.kept(value));
          } else if (value == Value.Absent.REFUSED) {
            // After an error, a field goes on as an unknown, so that the errors in what reads it
            // are found too.
            in.heap.write(object, field, in.errors.standIn(in.heap.anyValue(location)));
          } else if (isContainer(location)) {
            fill(new Value.Held(object, field, location), value, assignment);
          } else {
            in.heap.write(object, field, asValueOf(location, field, value));
          }
          return value;
        });
  }

  private Value asValueOf(Location location, VariableElement field, Value value) {
    if (location.type() instanceof Type.Enumeration) {
      Optional<Value> constant = value.narrowed(plain -> plain != Value.Plain.NULL);
      if (constant.isEmpty()
          || in.transition().isPossible(and(in.live().condition(), value.isNull()))) {
        throw new Refusal(
            Tag.NULL,
            "A field of an enum is never null. Add a constant such as NONE to the enum, or use an"
                + " Optional.");
      }
      constant.get().term();
      return constant.get();
    }
    in.leaves.store(location.type(), value, Layouts.Place.of(field), in.live().condition());
    return value;
  }

  /** Gives a set, a map or an array to its field. Nothing else may ever have held it. */
  private void fill(Value.Held held, Value value, TreePath assignment) {
    boolean isFirst =
        (in.context().isInitializer() || in.context().mode() == Context.Mode.SET_UP)
            && in.live().condition() == TRUE
            && in.heap.read(held.owner(), held.field()) == Value.Absent.UNSET;
    if (!isFirst) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A set, a map or an array belongs to its field, and is never assigned again. Change its"
              + " contents: clear(), and then addAll.");
    }
    if (!isNew(assignment, held.field())) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A set, a map or an array belongs to its one field, which must make it. Write new"
              + " HashSet<>(...), EnumSet.noneOf(...), new HashMap<>() or new int[] {...} here.");
    }
    if (value instanceof Value.Items items) {
      if (!in.layouts.noteLength(held.field(), items.items().size())) {
        throw new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "An array has one length in all processes. Give this one a field of its own.");
      }
      in.heap.write(held.owner(), held.field(), items);
      return;
    }
    if (!(value instanceof Value.Elements elements)) {
      throw value.unusable();
    }
    if (!in.contents.noteKind(
        held.location(), elements.type() == EnumSet.class || elements.type() == EnumMap.class)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "This field may also be given a set or a map that treats null otherwise. Make it of one"
              + " class in every start.");
    }
    List<Update> table =
        new ArrayList<>(
            held.location().functions().stream()
                .map(function -> new Update(function, Type.blank(function.symbol()), List.of()))
                .toList());
    List<Update.Rows> rows =
        in.contents.sources(elements).stream()
            .map(source -> in.contents.rowsOf(held, source, assignment))
            .toList();
    table.set(
        0,
        Contents.gaining(
            table.get(0),
            or(rows.stream().map(each -> Contents.isAmong(held, each)).toList()),
            rows));
    in.contents.change(held, table);
  }

  /**
   * Whether the right side makes a container of just the field's type that can change, and the
   * assignment passes it nowhere.
   */
  private boolean isNew(TreePath assignment, VariableElement field) {
    Tree tree =
        assignment.getLeaf() instanceof VariableTree variable
            ? variable.getInitializer()
            : assignment.getLeaf() instanceof AssignmentTree plain && isDiscarded(assignment)
                ? plain.getExpression()
                : null;
    if (tree == null) {
      return false;
    }
    TreePath path = Program.child(assignment, tree);
    if (field.asType().getKind() == TypeKind.ARRAY) {
      return in.program.types.isSameType(in.program.type(path), field.asType())
          && tree instanceof NewArrayTree;
    }
    return tree instanceof NewClassTree
        || (tree instanceof MethodInvocationTree
            && Program.isNamed(Program.owner(in.program.element(path)), EnumSet.class));
  }

  /** Whether an expression is a statement, or the body of a lambda that returns nothing. */
  private boolean isDiscarded(TreePath expression) {
    TreePath parent = expression.getParentPath();
    return parent.getLeaf() instanceof ExpressionStatementTree
        || (parent.getLeaf() instanceof LambdaExpressionTree
            && in.program.dispatch.descriptor(parent).getReturnType().getKind() == TypeKind.VOID);
  }
}
