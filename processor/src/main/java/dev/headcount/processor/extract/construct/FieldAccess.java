package dev.headcount.processor.extract.construct;

import static java.util.Objects.requireNonNull;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.State;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.VariableElement;

/** Reads and writes of fields, with the rules on who may do which where. */
public final class FieldAccess {
  private final Interpreter in;
  private final Semantics semantics;

  /** The reads of an {@code @IntArray} in the {@code @Initial} or {@code @Invariant} being read. */
  private final Map<Term, TreePath> arrayReads = new LinkedHashMap<>();

  FieldAccess(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  Map<Term, TreePath> arrayReads() {
    return Collections.unmodifiableMap(arrayReads);
  }

  void forgetArrayReads() {
    arrayReads.clear();
  }

  Value read(Value receiver, VariableElement field, TreePath path) {
    if (Program.isStatic(field)) {
      return semantics.constants.read(field);
    }
    Value value =
        in.forEachCase(
            receiver,
            object -> {
              if (field.getConstantValue() != null && !FieldDeclarations.isAnnotated(field)) {
                return constant(object, field);
              }
              if (object instanceof Value.EnumValue constant) {
                return semantics.constants.readOf(constant, field);
              }
              return object
                  .groupOfProcess()
                  .map(group -> ofProcess(object, group, field, path))
                  .orElseGet(() -> ofProtocol(field));
            });
    if (value.mayBeUnset()) {
      throw value.unusable();
    }
    return value;
  }

  /**
   * javac may or may not inline a constant that is read before its initializer has run, so that is
   * refused.
   */
  private Value constant(Value object, VariableElement field) {
    return in.live().heap().get(new State.Slot(object, field)) == Value.Absent.UNSET
        ? Value.Absent.UNSET
        : Constants.literal(requireNonNull(field.getConstantValue()));
  }

  private Value ofProtocol(VariableElement field) {
    Field declared = in.declared.get(field);
    if (declared == null || declared.kind() != Field.Kind.PARAMETER) {
      return in.live().field(in.protocol, field);
    }
    if (in.context().mode() == Context.Mode.PROTOCOL_INITIALIZER) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A @Parameter has no value yet while the protocol's initializers run. Write a method"
              + " instead of a field, or use chooseInt() and an @Initial.");
    }
    return new Value.Scalar(declared.variable());
  }

  private Value ofProcess(
      Value process, Value.GroupRef group, VariableElement field, TreePath path) {
    Field declared = group.fields().get(field);
    if (declared == null) {
      return group.constant(field).orElse(in.live().field(process, field));
    }
    Context context = in.context();
    if (!context.queries().isEmpty()
        && context.self() != null
        && context.self().groupOfProcess().orElseThrow() == group
        && in.live().written().contains(field)) {
      throw new Refusal(
          Tag.STALE_QUERY,
          "This step may have written "
              + field.getSimpleName()
              + " already, so the query would see this process's new value and the others' old"
              + " ones. Ask before the write, and keep the answer in a local.");
    }
    if (process instanceof Value.ActorRef || process.equals(context.self())) {
      if (declared.kind() == Field.Kind.INT_ARRAY && !context.queries().isEmpty()) {
        throw arrayRead(field);
      }
      return in.live().field(process, field);
    }
    Term term = Processes.field(declared.variable(), ((Value.Bound) process).level());
    if (declared.kind() == Field.Kind.INT_ARRAY) {
      boolean isFact =
          (context.mode() == Context.Mode.INITIAL || context.mode() == Context.Mode.INVARIANT)
              && Set.of(List.of("all"), List.of("none")).contains(context.queries());
      if (!isFact) {
        throw arrayRead(field);
      }
      arrayReads.putIfAbsent(term, path);
    }
    return Value.of(field.asType(), term);
  }

  public static Refusal arrayRead(Object field) {
    return new Refusal(
        Tag.INT_ARRAY_READ,
        "Processes cannot be counted by the @IntArray "
            + field
            + ". Read it in a step, or in an all or none that is a conjunct of an @Initial or"
            + " @Invariant; to ask about it elsewhere, let the step store the answer in an"
            + " @EnumArray boolean.");
  }

  void write(Value receiver, VariableElement field, Value value) {
    if (Program.isStatic(field)) {
      throw Constants.mutable(field);
    }
    in.forEachCase(
        receiver,
        object -> {
          if (in.context().mode() != Context.Mode.CONSTANT
              || !semantics.constants.isUnderConstruction(object)) {
            checkWrite(object, field);
          }
          if (FieldDeclarations.isAnnotated(field) && value != Value.Absent.REFUSED) {
            value.term();
          }
          // After an error, a field goes on as an unknown, so that the errors in what reads it are
          // found too.
          Field declared =
              object.groupOfProcess().map(Value.GroupRef::fields).orElse(in.declared).get(field);
          in.store(
              object,
              field,
              value == Value.Absent.REFUSED && declared != null
                  ? in.errors.standIn(Value.of(field.asType(), declared.variable()))
                  : value);
          if (in.context().self() != null) {
            in.noteWritten(field);
          }
          return value;
        });
  }

  private void checkWrite(Value object, VariableElement field) {
    Field declared = in.declared.get(field);
    if (declared != null && declared.kind() == Field.Kind.PARAMETER) {
      throw new Refusal(
          Tag.PARAMETER_WRITE,
          "The @Parameter "
              + field.getSimpleName()
              + " takes every value and keeps it for a run, so it cannot be assigned. Restrict it"
              + " in an @Initial, or make it @Shared.");
    }
    if (object instanceof Value.EnumValue) {
      throw Constants.mutable(field);
    }
    in.context().requireEffects("A write to " + field.getSimpleName());
    if (in.context().self() == null || object.equals(in.context().self())) {
      return;
    }
    if (in.context().isInitializer()) {
      throw new Refusal(
          Tag.INITIALIZER,
          "A process's initializer may write only its own fields. Let "
              + field.getSimpleName()
              + " choose its value, and restrict it in an @Initial.");
    }
    throw new Refusal(
        Tag.STEP_WRITE,
        "All members take this step at once, so it may write only its own process, not "
            + (object instanceof Value.Protocol
                ? "the shared " + field.getSimpleName()
                : "another one")
            + ". Write it before or after the forEach; to add up, use count.");
  }
}
