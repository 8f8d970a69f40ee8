package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.bool;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** What an expression may be, symbolically. */
public sealed interface Value {
  /** A number or a boolean, boxed or not. A {@code Long} never equals an {@code Integer}. */
  record Scalar(Term term, boolean isLong) implements Value {
    public Scalar(Term term) {
      this(term, false);
    }
  }

  record EnumValue(TypeElement type, Term ordinal) implements Value {}

  /** The protocol object. */
  record Protocol(TypeElement type) implements Value {}

  /** A member of a group. */
  record Member(GroupRef group, Term process) implements Value {}

  record RecordValue(TypeElement type, List<Value> components) implements Value {}

  /** An {@code Optional}, or one of its kin for primitives. With no content it is never present. */
  record Maybe(Term isPresent, @Nullable Value content) implements Value {}

  /** A lambda or a method reference, with what it captured. */
  record Closure(TreePath code, Map<Element, Value> locals, Frame frame, @Nullable Value receiver)
      implements Value {}

  record ClassLiteral(TypeElement type) implements Value {}

  /** An array that is never written, or the contents of one in a field. */
  record Items(List<Value> items) implements Value {}

  /** The set, map or array in an annotated field of the protocol or a process. */
  record Held(Value owner, VariableElement field, Location location) implements Value {}

  /** The contents of a field's set or map: an update for each of its functions. */
  record Table(List<Update> updates) implements Value {}

  /**
   * A set, a list or an empty map that does not change.
   *
   * @param rejectsNull whether asking for null throws
   */
  record Elements(Class<?> type, List<Source> sources, boolean rejectsNull) implements Value {}

  /** The keys or the values of a map, which follow its changes. */
  record View(Held map, boolean isKeys) implements Value {}

  /** A stream: a collection, and the operations that a terminal one will run on it. */
  record Pipeline(Value source, List<Operation> operations) implements Value {
    /** A filter, or else a map to numbers. */
    public record Operation(boolean isFilter, Value function, TreePath site) {}
  }

  /** One of two values that no term can join, such as two kinds of record. */
  record Either(Term condition, Value then, Value otherwise) implements Value {}

  /** Values of which nothing more is known. */
  enum Plain implements Value {
    NULL,
    /** A string, which may only be printed or be a message. */
    TEXT,
    /** {@code System.out} or {@code System.err}. */
    CONSOLE,
    /** {@code Collectors.toSet()}. */
    TO_SET
  }

  /** Things that are no values. */
  enum Absent implements Value {
    VOID,
    /** A field that is still unassigned, and may not be null. */
    UNSET,
    /** A field with a compile-time constant, which javac inlines where it is read. */
    INLINED,
    /** The result of a refused construct. Only {@link Interpreter#refused} gives it. */
    REFUSED
  }

  /** A record whose constructor is running. */
  final class Draft implements Value {
    public final TypeElement type;

    public Draft(TypeElement type) {
      this.type = type;
    }
  }

  /** A group. Its name, size and process class are known once the initializers have been read. */
  final class GroupRef implements Value {
    public final Value factory;
    public final TreePath creation;

    /** The variable on which the values of its members' fields are given. */
    public final Term self = Term.process("p", false);

    private Map<VariableElement, Location> fields = Map.of();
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
    public void setProcess(TypeElement process, Map<VariableElement, Location> fields) {
      this.process = process;
      this.fields = Collections.unmodifiableMap(fields);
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

    public Map<VariableElement, Location> fields() {
      return fields;
    }

    /** Any member, on a new variable. */
    public Member anyMember(String label) {
      return new Member(this, Term.process(label, false));
    }

    public Term contains(Term candidate) {
      return FirstOrder.member(name, candidate);
    }
  }

  /** The value that is the first if the condition holds, and else the second. */
  static Value join(Term condition, Value then, Value otherwise) {
    return Joins.of(condition, then, otherwise);
  }

  /** The value with each of its terms mapped. A lambda stays as it is. */
  default Value map(UnaryOperator<Term> map) {
    return Joins.map(this, map);
  }

  /** All that the value may be. */
  default Stream<Value> alternatives() {
    return this instanceof Either either
        ? Stream.concat(either.then().alternatives(), either.otherwise().alternatives())
        : Stream.of(this);
  }

  /** What a function makes of each alternative, joined. */
  default Value byCases(UnaryOperator<Value> function) {
    return this instanceof Either either
        ? join(
            either.condition(),
            either.then().byCases(function),
            either.otherwise().byCases(function))
        : function.apply(this);
  }

  /** When the value is an alternative of which a formula holds. */
  default Term when(Function<Value, Term> formula) {
    return this instanceof Either either
        ? ite(either.condition(), either.then().when(formula), either.otherwise().when(formula))
        : formula.apply(this);
  }

  default Term isNull() {
    return when(plain -> bool(plain == Plain.NULL));
  }

  /** The value on the paths where it is an alternative that passes a test, if there are any. */
  default Optional<Value> narrowed(Predicate<Value> test) {
    if (!(this instanceof Either either)) {
      return Optional.of(this).filter(test);
    }
    Optional<Value> then = either.then().narrowed(test);
    Optional<Value> otherwise = either.otherwise().narrowed(test);
    return then.isPresent() && otherwise.isPresent()
        ? Optional.of(join(either.condition(), then.get(), otherwise.get()))
        : then.or(() -> otherwise);
  }

  /** The number, boolean or ordinal. */
  default Term term() {
    if (this instanceof EnumValue value) {
      return value.ordinal();
    }
    throw unusable();
  }

  /** The error for using this value where it does not fit. */
  default Refusal unusable() {
    if (this == Absent.REFUSED) {
      return Refusal.followUp();
    }
    if (this == Plain.TEXT) {
      return new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A string may only be printed, or be the message of an assert or an exception. Use an"
              + " enum or a record.");
    }
    return mayBeUnset()
        ? new Refusal(
            Tag.NULL,
            "This field may be read before it has a value. Give it an initializer, above its first"
                + " use.")
        : new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "This is no value that can be used here. Give the expression the type of a number, a"
                + " boolean, an enum, a process or a record.");
  }

  default boolean mayBeUnset() {
    return alternatives().anyMatch(plain -> plain == Absent.UNSET);
  }

  /** Whether the value is the same all through a run, given the variables that are. */
  default boolean isFixed(Set<Term> frozen) {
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
    List<Term> terms = new ArrayList<>();
    map(
        term -> {
          terms.add(term);
          return term;
        });
    return !(this instanceof View || this instanceof Pipeline)
        && frozen.containsAll(Subterms.symbols(terms))
        && Subterms.all(terms).stream().noneMatch(Term::isBinder);
  }
}
