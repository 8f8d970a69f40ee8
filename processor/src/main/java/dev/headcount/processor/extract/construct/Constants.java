package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.CallGraph;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Static final fields and the final fields of enum constants, evaluated when they are first read.
 */
final class Constants {
  private final Interpreter in;
  private final Semantics semantics;
  private final Map<VariableElement, Value> statics = new HashMap<>();
  private final Map<Value, State> built = new HashMap<>();
  private final Map<TypeElement, List<Element>> constants = new HashMap<>();
  private final Map<TypeElement, Set<TypeElement>> triggered = new HashMap<>();
  final UnreadCode unread;

  /** The field whose initializer is being read, if any. */
  private @Nullable Element initializing;

  private @Nullable Value underConstruction;

  Constants(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
    this.unread = new UnreadCode(in.program, in.errors);
  }

  static Value literal(Object value) {
    if (value instanceof Boolean flag) {
      return new Value.Scalar(bool(flag));
    }
    if (value instanceof Integer whole) {
      return new Value.Scalar(number(whole));
    }
    if (value instanceof Long whole && (whole == Long.MAX_VALUE || whole == Long.MIN_VALUE)) {
      throw new Refusal(
          Tag.OVERFLOW,
          "Numbers are mathematical here, so "
              + (whole > 0 ? "Long.MAX_VALUE is not above" : "Long.MIN_VALUE is not below")
              + " all others. For \"none\" or \"never\", use an Optional<Long> or a boolean beside"
              + " the number; for a minimum or a maximum of nothing, ask isEmpty() first, or"
              + " compare with allMatch.");
    }
    if (value instanceof Long whole) {
      return Operators.checked(
          number(Math.max(Long.MIN_VALUE / 2, Math.min(Long.MAX_VALUE / 2, whole))), true);
    }
    if (value instanceof String) {
      return Value.Plain.TEXT;
    }
    throw new Refusal(
        Tag.UNSUPPORTED_TYPE,
        "A " + value.getClass().getSimpleName() + " is not modelled. Use int, boolean or an enum.");
  }

  /** A compile-time constant. One that is too large is refused once, where it is declared. */
  Value inlined(VariableElement field) {
    try {
      return literal(requireNonNull(field.getConstantValue()));
    } catch (Refusal refusal) {
      if (refusal.tag != Tag.OVERFLOW || in.program.declaration(field).isEmpty()) {
        throw refusal;
      }
      in.errors.add(field, refusal.tag, requireNonNull(refusal.getMessage()));
      throw Refusal.followUp();
    }
  }

  static Refusal mutable(VariableElement field) {
    return new Refusal(
        Tag.UNANNOTATED_FIELD,
        field.getSimpleName()
            + " can change, but is not part of the model's state. Make it final, or move it into"
            + " the protocol as a @Shared field.");
  }

  boolean isUnderConstruction(Value object) {
    return object.equals(underConstruction);
  }

  Value read(VariableElement field) {
    if (field.getConstantValue() != null) {
      return inlined(field);
    }
    if (Program.isNamed(Program.owner(field), System.class) && !Program.name(field).equals("in")) {
      return Value.Plain.CONSOLE;
    }
    if (Program.isNamed(Program.owner(field), Boolean.class)
        && !Program.name(field).equals("TYPE")) {
      return literal(Program.name(field).equals("TRUE"));
    }
    if (!field.getModifiers().contains(Modifier.FINAL)) {
      throw mutable(field);
    }
    requireInitialized(field);
    if (field.getKind() == ElementKind.ENUM_CONSTANT) {
      return new Value.EnumValue(
          Program.owner(field), number(constantsOf(Program.owner(field)).indexOf(field)));
    }
    Value value = statics.get(field);
    if (value == null) {
      TreePath declaration = semantics.calls.requireSource(field);
      ExpressionTree initializer = ((VariableTree) declaration.getLeaf()).getInitializer();
      if (initializer == null) {
        throw new Refusal(
            Tag.INITIALIZER,
            "Static blocks are not read. Give "
                + field.getSimpleName()
                + " its value where it is declared.");
      }
      value =
          initializing(
              field,
              declaration,
              () ->
                  Statements.kept(
                      semantics.casts.convert(
                          semantics.expressions.evaluate(declaration, initializer),
                          field.asType(),
                          declaration)));
      statics.put(field, value);
      unread.noteValue(field, value);
    }
    return value;
  }

  /**
   * The JVM would give zero or null for a static field whose turn has not come, so an initializer
   * may read only those that have surely had theirs: the earlier ones of its class, and those of a
   * class whose own initialization cannot lead here.
   */
  private void requireInitialized(Element field) {
    if (initializing == null) {
      return;
    }
    TypeElement owner = Program.owner(field);
    List<? extends Element> members = owner.getEnclosedElements();
    TypeElement reader = Program.owner(initializing);
    if (owner.equals(reader)
        ? members.indexOf(field) >= members.indexOf(initializing)
        : mayBeUnderWay(owner, reader)) {
      throw new Refusal(
          Tag.INITIALIZER,
          field.getSimpleName()
              + " may not be initialized yet when the JVM gets here. Declare it earlier in the same"
              + " class, or use a method.");
    }
  }

  /**
   * Whether a class's initialization may have begun, and not ended, while another's runs. The
   * protocol's begins first.
   */
  private boolean mayBeUnderWay(TypeElement type, TypeElement other) {
    List<TypeElement> first = Program.lineage(in.protocol.type());
    return first.contains(other)
        ? first.indexOf(type) > first.indexOf(other)
        : triggered
            .computeIfAbsent(
                type, key -> CallGraph.ofAll(in.program, List.of(key), List.of()).initialized())
            .contains(other);
  }

  /** An enum's {@code values()}. */
  Value values(TypeElement type) {
    List<Element> all = constantsOf(type);
    all.forEach(this::requireInitialized);
    return new Value.Items(
        IntStream.range(0, all.size())
            .<Value>mapToObj(ordinal -> new Value.EnumValue(type, number(ordinal)))
            .toList());
  }

  private Value initializing(Element field, TreePath declaration, Supplier<Value> reading) {
    in.program.checkAndFindAssert(declaration);
    Element outer = initializing;
    initializing = field;
    unread.noteRead(field);
    try {
      Interpreter.Computed computed =
          in.aside(
              Context.of(Context.Mode.CONSTANT),
              State.EMPTY,
              () ->
                  in.enter(
                      field,
                      declaration,
                      new Frame(Program.owner(field), null),
                      Map.of(),
                      reading));
      if (or(computed.throwsWhen(), computed.mayThrowWhen()) != FALSE) {
        throw Interpreter.mayThrowAtStart();
      }
      return computed.value();
    } finally {
      initializing = outer;
    }
  }

  private List<Element> constantsOf(TypeElement type) {
    return constants.computeIfAbsent(type, Program::constants);
  }

  private Optional<TreePath> creation(Element constant) {
    return in.program
        .declaration(constant)
        .map(
            declaration ->
                Program.child(
                    declaration, ((VariableTree) declaration.getLeaf()).getInitializer()));
  }

  /** The class of an enum constant, which is its own if it has a body. */
  TypeElement classOf(Value.EnumValue constant) {
    return creation(constantsOf(constant.type()).get((int) constant.ordinal().value()))
        .map(creation -> Program.owner(in.program.element(creation)))
        .orElse(constant.type());
  }

  Value readOf(Value.EnumValue constant, VariableElement field) {
    if (!field.getModifiers().contains(Modifier.FINAL)) {
      throw mutable(field);
    }
    semantics.calls.requireSource(field);
    return in.flow.forEachValue(
        constant.ordinal(),
        ordinal -> {
          Value.EnumValue object = new Value.EnumValue(constant.type(), number(ordinal));
          return (isUnderConstruction(object) ? in.live() : build(object)).field(object, field);
        });
  }

  private State build(Value.EnumValue object) {
    if (!built.containsKey(object)) {
      Element constant = constantsOf(object.type()).get((int) object.ordinal().value());
      TreePath creation = creation(constant).orElseThrow();
      Value outer = underConstruction;
      underConstruction = object;
      try {
        initializing(
            constant,
            creation.getParentPath(),
            () -> {
              // An argument of a type that is not modelled, such as a weight, matters only if it is
              // read.
              List<Value> arguments =
                  ((NewClassTree) creation.getLeaf())
                      .getArguments().stream()
                          .map(
                              argument ->
                                  argument instanceof LiteralTree literal
                                          && (literal.getValue() instanceof Character
                                              || literal.getValue() instanceof Float
                                              || literal.getValue() instanceof Double)
                                      ? Value.Absent.UNSET
                                      : semantics.expressions.evaluate(creation, argument))
                          .toList();
              ExecutableElement constructor = (ExecutableElement) in.program.element(creation);
              semantics.constructors.construct(
                  object,
                  constructor,
                  Varargs.ofCall(in.program, creation, constructor, arguments),
                  creation);
              built.put(object, in.live());
              in.live().heap().forEach((slot, value) -> unread.noteValue(slot.field(), value));
              return Value.Absent.VOID;
            });
      } finally {
        underConstruction = outer;
      }
    }
    return requireNonNull(built.get(object));
  }
}
