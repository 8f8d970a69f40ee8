package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import dev.headcount.Protocol;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.ArrayFact;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.MethodDeclarations.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * Reads one protocol class into its specification. The result means something only if no error was
 * reported.
 */
final class ModelReader {
  private final Program program;
  private final Errors errors;
  private final TypeElement type;
  private final Interpreter in;
  private final StartReader start;
  private final MethodDeclarations methods;
  private final List<Transition> breaches = new ArrayList<>();

  ModelReader(Program program, Errors errors, TypeElement type) {
    this.program = program;
    this.errors = errors;
    this.type = type;
    this.in = new Interpreter(program, errors, type);
    this.start = new StartReader(in);
    this.methods = new MethodDeclarations(program, errors, type);
  }

  /** The classes of the groups that were found. */
  Stream<TypeElement> processClasses() {
    return in.groups.all.stream().map(group -> group.process).filter(Objects::nonNull);
  }

  int groups() {
    return in.groups.all.size();
  }

  Specification read() {
    checkClass();
    Transition initializers = start.read();
    List<Condition> initials =
        methods.of(Kind.INITIAL).stream()
            .map(
                method ->
                    new Condition(program.site(method), formula(method, Context.Mode.INITIAL)))
            .toList();
    List<Transition> transitions =
        methods.of(Kind.TRANSITION).stream().map(this::transition).toList();
    List<Definition> counters = methods.of(Kind.COUNTER).stream().map(this::counter).toList();
    List<String> violates = List.of(requireNonNull(type.getAnnotation(Protocol.class)).violates());
    List<Property> properties = new ArrayList<>();
    methods
        .of(Kind.SAFETY, Kind.INVARIANT, Kind.REACHABLE)
        .forEach(method -> properties.add(property(method, violates)));
    if (in.sawAssert) {
      methods.all.keySet().stream()
          .filter(
              method ->
                  methods.all.get(method) != Kind.TRANSITION
                      && Program.name(method).equals(Property.ASSERTIONS))
          .forEach(
              method ->
                  errors.add(
                      method,
                      Tag.NAME_CLASH,
                      "\"assertions\" is the name of the property for this model's assert"
                          + " statements. Rename the method."));
      properties.add(
          new Property(
              Property.ASSERTIONS,
              Property.Kind.ASSERTIONS,
              breaches.isEmpty() ? program.site(type) : breaches.get(0).site(),
              TRUE,
              violates.contains(Property.ASSERTIONS),
              List.of(),
              Term.flag("an assert fails")));
    }
    checkComplete(violates);
    return new Specification(
        program.binaryName(type),
        Program.name(type),
        start.roles,
        List.copyOf(in.declared.values()),
        initializers,
        initials,
        transitions,
        breaches,
        properties,
        in.history.monitors(),
        counters);
  }

  private void checkClass() {
    String problem =
        type.getKind() != ElementKind.CLASS
            ? "@Protocol belongs on a class. Declare it as one."
            : type.getModifiers().contains(Modifier.ABSTRACT)
                ? "An abstract class cannot be checked. Put @Protocol on its concrete subclasses"
                    + " only."
                : type.getNestingKind().isNested() && !Program.isStatic(type)
                    ? "A nested protocol must not need an outer object. Make it static."
                    : !new FieldDeclarations(program, errors)
                            .isVisible(type, program.elements.getPackageOf(type))
                        ? "The generated classes cannot see a private class. Remove private."
                        : null;
    if (problem != null) {
      errors.add(type, Tag.DECLARATION, problem);
      throw new Refusal.Abandoned();
    }
  }

  private void checkComplete(List<String> violates) {
    List<String> names = new ArrayList<>();
    methods.all.forEach(
        (method, kind) -> {
          if (kind.compareTo(Kind.SAFETY) >= 0) {
            names.add(Program.name(method));
          }
        });
    if (in.sawAssert) {
      names.add(Property.ASSERTIONS);
    }
    if (!methods.all.containsValue(Kind.TRANSITION)) {
      errors.add(
          type,
          Tag.INCOMPLETE,
          type.getSimpleName() + " has no step to take. Add a void method marked @Transition.");
    }
    if (names.isEmpty()) {
      errors.add(
          type,
          Tag.INCOMPLETE,
          type.getSimpleName() + " has nothing to prove. Add a boolean method marked @Safety.");
    }
    List<String> unknown = violates.stream().filter(name -> !names.contains(name)).toList();
    if (!unknown.isEmpty()) {
      TreePath declaration = program.declaration(type).orElseThrow();
      TreePath annotation =
          ((ClassTree) declaration.getLeaf())
              .getModifiers().getAnnotations().stream()
                  .map(tree -> Program.child(declaration, tree))
                  .filter(
                      path ->
                          Program.classOf(program.type(path))
                              .filter(found -> Program.isNamed(found, Protocol.class))
                              .isPresent())
                  .findFirst()
                  .orElse(declaration);
      errors.add(
          annotation,
          Tag.UNKNOWN_PROPERTY,
          "violates names "
              + String.join(", ", unknown)
              + ", but the properties are: "
              + String.join(", ", names)
              + ". Correct or remove the name.");
    }
  }

  /** Starts on a method, in any state. */
  private void begin(ExecutableElement method, String name, Context.Mode mode) {
    in.recording =
        new Recording(
            name,
            program.site(method),
            method.getParameters().stream()
                .map(parameter -> typeName(parameter.asType()))
                .toList());
    in.context = Context.of(mode);
    in.state = start.anyState;
    in.groups.actors.clear();
    in.fields.arrayReads.clear();
  }

  private String typeName(TypeMirror parameter) {
    return Program.classOf(program.types.erasure(parameter))
        .map(program::binaryName)
        .orElse(parameter.toString());
  }

  private Value call(ExecutableElement method, List<Value> arguments) {
    TreePath declaration = program.declaration(method).orElseThrow();
    return in.attempt(
        declaration, () -> in.calls.invoke(method, in.protocol, false, arguments, declaration));
  }

  private Transition transition(ExecutableElement method) {
    begin(method, methods.transitionName(method), Context.Mode.TRANSITION);
    List<? extends TypeMirror> types =
        ((javax.lang.model.type.ExecutableType)
                program.types.asMemberOf((DeclaredType) type.asType(), method))
            .getParameterTypes();
    call(
        method,
        IntStream.range(0, types.size()).mapToObj(i -> argument(method, i, types.get(i))).toList());
    List<Actor> actors = new ArrayList<>();
    for (Value.ActorRef actor : in.groups.actors) {
      Actor declared = in.recording.actors.get(actor.index());
      Map<Term, Term> after = new LinkedHashMap<>();
      actor
          .group()
          .fields
          .forEach(
              (element, field) ->
                  after.put(
                      field.variable(),
                      FieldAccess.termOr(in.live().field(actor, element), field.variable())));
      actors.add(new Actor(declared.name(), declared.role(), declared.before(), after));
    }
    Map<Term, Term> updates = new LinkedHashMap<>();
    in.declared.forEach(
        (element, field) ->
            updates.put(
                field.variable(),
                FieldAccess.termOr(in.live().field(in.protocol, element), field.variable())));
    updates.entrySet().removeIf(update -> update.getKey() == update.getValue());
    breaches.addAll(in.recording.breaches);
    return in.recording.finish(actors, updates);
  }

  private Value argument(ExecutableElement method, int index, TypeMirror actual) {
    String name = Program.name(method.getParameters().get(index));

    List<String> constants = FieldDeclarations.constantsOf(actual);
    if ((actual.getKind() == TypeKind.BOOLEAN || !constants.isEmpty())
        && method.getParameters().get(index).asType().getKind() != TypeKind.TYPEVAR) {
      Term variable = FieldDeclarations.variableOf(actual, name);
      in.recording.arguments.add(new Argument(name, Choice.NO_ACTOR, variable, constants));
      return Value.of(actual, variable);
    }
    Optional<TypeElement> named = Program.classOf(actual);
    List<Value.GroupRef> fitting =
        in.groups.all.stream()
            .filter(
                group ->
                    group.process != null
                        && named.isPresent()
                        && program.isSubclass(group.process, named.get()))
            .toList();
    if (fitting.size() > 1) {
      fitting =
          fitting.stream().filter(group -> named.get().equals(group.process)).limit(1).toList();
    }
    if (fitting.isEmpty()) {
      if (errors.isEmpty() || in.groups.all.stream().allMatch(group -> group.process != null)) {
        TreePath declaration = program.declaration(method).orElseThrow();
        boolean lacksGroup =
            named
                .filter(found -> found.getAnnotation(dev.headcount.Process.class) != null)
                .isPresent();
        errors.add(
            Program.child(
                declaration, ((MethodTree) declaration.getLeaf()).getParameters().get(index)),
            lacksGroup ? Tag.GROUP : Tag.DECLARATION,
            lacksGroup
                ? "This protocol has no group of " + actual + ". Declare one with Group.of."
                : "A transition's parameter is an enum, a boolean, or a process of one group. For"
                    + " an int, call chooseInt in the body.");
      }
      return Value.Absent.REFUSED;
    }
    Value.ActorRef actor = new Value.ActorRef(fitting.get(0), in.groups.actors.size());
    Map<Term, Term> before = new LinkedHashMap<>();
    actor
        .group()
        .fields
        .forEach(
            (element, field) -> {
              Term variable = field.variable().fresh(name + "." + field.name());
              before.put(field.variable(), variable);
              in.state = in.live().withField(actor, element, Value.of(element.asType(), variable));
            });
    in.groups.actors.add(actor);
    in.recording.actors.add(new Actor(name, actor.group().name, before, before));
    in.recording.arguments.add(new Argument(name, actor.index(), ZERO, List.of()));
    return actor;
  }

  private Term formula(ExecutableElement method, Context.Mode mode) {
    begin(method, Program.name(method), mode);
    Term formula = FieldAccess.termOr(call(method, List.of()), TRUE);
    List<Term> elsewhere = new ArrayList<>(List.of(ArrayFact.without(formula, start.roles)));
    ArrayFact.in(formula, start.roles).forEach(fact -> elsewhere.add(fact.violation()));
    for (Term count : Subterms.ofKind(Op.COUNT, elsewhere)) {
      in.fields.arrayReads.forEach(
          (read, path) -> {
            if (ArrayFact.readsIntArray(count, start.roles) && Subterms.contains(count, read)) {
              errors.add(
                  path,
                  Tag.INT_ARRAY_READ,
                  requireNonNull(FieldAccess.arrayRead(read.name()).getMessage()));
            }
          });
    }
    return formula;
  }

  private Definition counter(ExecutableElement method) {
    begin(method, Program.name(method), Context.Mode.COUNTER);
    Term count = FieldAccess.termOr(call(method, List.of()), ZERO);
    if (count != ZERO
        && (count.op() != Op.COUNT
            || Subterms.all(count.args()).stream()
                .anyMatch(part -> part.isVariable() || part.op() == Op.COUNT))) {
      errors.add(
          method,
          Tag.COUNTER,
          "A @Counter returns one count whose test reads only the counted process's @EnumArray"
              + " fields. Split it into several counters, or remove the annotation: any method may"
              + " count.");
    }
    return new Definition(Program.name(method), count);
  }

  private Property property(ExecutableElement method, List<String> violates) {
    Property.Kind kind = Property.Kind.valueOf(requireNonNull(methods.all.get(method)).name());
    PropertyParts parts = new PropertyParts(in, program.declaration(method).orElseThrow());
    Term formula =
        formula(
            method,
            kind == Property.Kind.INVARIANT ? Context.Mode.INVARIANT : Context.Mode.PROPERTY);
    Site site =
        parts.firstReturn().map(path -> program.site(method, path)).orElse(program.site(method));
    return new Property(
        Program.name(method),
        kind,
        site,
        formula,
        violates.contains(Program.name(method)),
        parts.collect(),
        Term.flag(Program.name(method) + " is broken"));
  }
}
