package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** What an expression may be, symbolically. */
public sealed interface Value {
  /** An int or a boolean, boxed or not. */
  record Scalar(Term term) implements Value {}

  record EnumValue(TypeElement type, Term ordinal) implements Value {}

  /** The protocol object. */
  record Protocol(TypeElement type) implements Value {}

  /** A process parameter of the transition being read. */
  record ActorRef(GroupRef group, int index) implements Value {}

  /** Any process that is no actor, bound by a query, a round or the group's factory. */
  record Bound(GroupRef group, int level) implements Value {}

  /** A lambda or a method reference, with what it captured. */
  record Closure(TreePath code, Map<Element, Value> locals, Frame frame, @Nullable Value receiver)
      implements Value {}

  record ClassLiteral(TypeElement type) implements Value {}

  /** The array of {@code values()} or of a varargs call. It is never written. */
  record Items(List<Value> items) implements Value {}

  /** One of two values that no term can join, such as two processes. */
  record Either(Term condition, Value then, Value otherwise) implements Value {}

  /** Things that are no values. */
  enum Absent implements Value {
    VOID,
    /** A field that is still null or unassigned. */
    UNSET,
    /** A field with a compile-time constant, which javac inlines where it is read. */
    INLINED,
    /** The result of a refused construct. Only {@link Interpreter#refused} gives it. */
    REFUSED
  }

  /** A group. Its name, size and process class are known once the initializers have been read. */
  final class GroupRef implements Value {
    public final Value factory;
    public final TreePath creation;
    private final Map<VariableElement, Value> constants = new HashMap<>();
    private Map<VariableElement, Field> fields = Map.of();
    private String name = "";
    private Term size = ZERO;
    private @Nullable TypeElement process;

    GroupRef(Value factory, TreePath creation) {
      this.factory = factory;
      this.creation = creation;
    }

    public void setName(String name) {
      this.name = name;
      this.size = Term.natural(name + ".size()");
    }

    /** Notes what the factory makes. */
    public void setProcess(TypeElement process, Map<VariableElement, Field> fields) {
      this.process = process;
      this.fields = Collections.unmodifiableMap(fields);
    }

    /** Notes a field without an annotation, which is the same in every member. */
    public void addConstant(VariableElement field, Value value) {
      constants.put(field, value);
    }

    public String name() {
      return name;
    }

    public Term size() {
      return size;
    }

    public Optional<TypeElement> process() {
      return Optional.ofNullable(process);
    }

    public Map<VariableElement, Field> fields() {
      return fields;
    }

    public Optional<Value> constant(VariableElement field) {
      return Optional.ofNullable(constants.get(field));
    }
  }

  /** The value that is the first if the condition holds, and else the second. */
  static Value join(Term condition, Value then, Value otherwise) {
    if (then.equals(otherwise) || condition == TRUE) {
      return then;
    }
    if (condition == FALSE) {
      return otherwise;
    }
    if (then == Absent.REFUSED || otherwise == Absent.REFUSED) {
      return Absent.REFUSED;
    }
    if (then instanceof Scalar yes
        && otherwise instanceof Scalar no
        && yes.term().isBoolean() == no.term().isBoolean()) {
      return new Scalar(ite(condition, yes.term(), no.term()));
    }
    if (then instanceof EnumValue yes
        && otherwise instanceof EnumValue no
        && yes.type().equals(no.type())) {
      return new EnumValue(yes.type(), ite(condition, yes.ordinal(), no.ordinal()));
    }
    return new Either(condition, then, otherwise);
  }

  /** The value of a variable or field of a Java type, which is int, boolean or an enum. */
  static Value of(TypeMirror type, Term term) {
    return Program.enumOf(type)
        .<Value>map(found -> new EnumValue(found, term))
        .orElse(new Scalar(term));
  }

  /** The int, boolean or ordinal. */
  default Term term() {
    if (this instanceof EnumValue value) {
      return value.ordinal();
    }
    throw unusable();
  }

  /** The group of a process. */
  default Optional<GroupRef> groupOfProcess() {
    return this instanceof ActorRef actor
        ? Optional.of(actor.group())
        : this instanceof Bound bound ? Optional.of(bound.group()) : Optional.empty();
  }

  /** The items of an array. */
  default List<Value> asItems() {
    if (this instanceof Items array) {
      return array.items();
    }
    throw this == Absent.REFUSED
        ? Refusal.followUp()
        : new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "Arrays and collections are not modelled. Loop over an enum's values(), or use a"
                + " group's forEach.");
  }

  /** The error for using this value where it does not fit. */
  default Refusal unusable() {
    if (this == Absent.REFUSED) {
      return Refusal.followUp();
    }
    return mayBeUnset()
        ? new Refusal(
            Tag.NULL,
            "This field may be read before it has a value. Give it an initializer, above its first"
                + " use.")
        : new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "This is no int, boolean, enum or process that can be used here. Give the expression"
                + " one of those types.");
  }

  default boolean mayBeUnset() {
    return this == Absent.UNSET
        || (this instanceof Either either
            && (either.then().mayBeUnset() || either.otherwise().mayBeUnset()));
  }

  /** Whether the value is the same all through a run, given the variables that are. */
  default boolean isFixed(Set<Term> frozen) {
    if (this instanceof Scalar || this instanceof EnumValue) {
      return term().isClosed()
          && Subterms.ofKind(Term.Op.COUNT, List.of(term())).isEmpty()
          && frozen.containsAll(Subterms.variables(term()));
    }
    if (this instanceof Closure closure) {
      return Stream.concat(
              closure.locals().values().stream(),
              Stream.of(closure.frame().self(), closure.receiver()))
          .allMatch(part -> part == null || part.isFixed(frozen));
    }
    if (this instanceof Either either) {
      return Stream.of(new Scalar(either.condition()), either.then(), either.otherwise())
          .allMatch(part -> part.isFixed(frozen));
    }
    if (this instanceof Items items) {
      return items.items().stream().allMatch(item -> item.isFixed(frozen));
    }
    return !(this instanceof ActorRef || this instanceof Bound);
  }
}
