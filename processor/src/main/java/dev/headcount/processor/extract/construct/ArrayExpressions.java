package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Arrays of constant length. Only one in an annotated field can change. */
final class ArrayExpressions {
  private final Interpreter in;
  private final Semantics semantics;

  ArrayExpressions(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  Value create(TreePath path, NewArrayTree creation) {
    TypeMirror item = ((ArrayType) in.program.type(path)).getComponentType();
    Expressions.requireModelled(item);
    if (creation.getInitializers() != null) {
      return new Value.Items(
          creation.getInitializers().stream()
              .map(
                  tree ->
                      Statements.kept(
                          semantics.casts.convert(
                              semantics.expressions.evaluate(path, tree), item, path)))
              .toList());
    }
    Term length = semantics.expressions.operand(path, creation.getDimensions().get(0)).term();
    if (!length.isLiteral() || length.value() < 0 || item.getKind() == TypeKind.ARRAY) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "An array has one dimension, and a constant length. For a value for each process, use a"
              + " @Local field or a Map.");
    }
    Limit.LEAVES.check(length.value());
    return new Value.Items(Collections.nCopies((int) length.value(), defaultOf(item)));
  }

  /** What the JVM fills a new field or item with. */
  static Value defaultOf(TypeMirror type) {
    return type.getKind().isPrimitive()
        ? new Value.Scalar(
            type.getKind() == TypeKind.BOOLEAN ? FALSE : ZERO, type.getKind() == TypeKind.LONG)
        : Value.Plain.NULL;
  }

  Names.Place place(TreePath path, ArrayAccessTree access) {
    Value array = semantics.expressions.evaluate(path, access.getExpression());
    Term index = semantics.expressions.operand(path, access.getIndex()).term();
    return new Names.Place(
        () -> in.flow.forEachCase(in.nonNull(array, path), plain -> read(plain, index, path)),
        value ->
            in.flow.forEachCase(
                in.nonNull(array, path), plain -> write(plain, index, value, path)));
  }

  private List<Value> itemsAround(Value array, Term index, TreePath at) {
    List<Value> items = in.contents.items(array);
    Term isInside = and(atLeast(index, ZERO), Arithmetic.greater(number(items.size()), index));
    if (isInside == FALSE || items.isEmpty()) {
      throw in.abort(at);
    }
    in.fail(not(isInside), at);
    return items;
  }

  private Value read(Value array, Term index, TreePath at) {
    List<Value> items = itemsAround(array, index, at);
    int last = (int) Math.min(items.size() - 1L, index.max());
    Value item = items.get(last);
    for (int i = last - 1; i >= 0; i--) {
      in.countEvaluation();
      item = index.is(i) == FALSE ? item : Value.join(index.is(i), items.get(i), item);
    }
    return item;
  }

  Value write(Value array, Term index, Value value, TreePath at) {
    if (!(array instanceof Value.Held held)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Only an array in a @Shared or @Local field can change. Use separate locals, or give this"
              + " one its items where it is made.");
    }
    in.heap.checkWrite(held.owner(), held.field());
    List<Value> items = itemsAround(array, index, at);
    TypeMirror item = ((ArrayType) held.field().asType()).getComponentType();
    // Arrays are covariant, so the JVM checks each store.
    Value stored =
        item.getKind().isPrimitive() || value == Value.Absent.REFUSED
            ? value
            : in.require(
                value,
                plain -> plain == Value.Plain.NULL || semantics.casts.isInstance(plain, item),
                at);
    in.heap.write(
        held.owner(),
        held.field(),
        new Value.Items(
            IntStream.range(0, items.size())
                .mapToObj(
                    i ->
                        index.is(i) == FALSE
                            ? items.get(i)
                            : Value.join(index.is(i), stored, items.get(i)))
                .toList()));
    return value;
  }
}
