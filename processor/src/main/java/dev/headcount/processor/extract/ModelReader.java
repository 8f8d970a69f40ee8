package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.Protocol;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Clause;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.construct.Semantics;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.declare.MethodDeclarations;
import dev.headcount.processor.extract.declare.MethodDeclarations.Kind;
import dev.headcount.processor.extract.library.EnablingConditions;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.TransitionBuilder;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;

/**
 * Reads one protocol class into its specification. The result means something only if no error was
 * reported.
 */
final class ModelReader {
  private final Program program;
  private final Errors errors;
  private final TypeElement type;
  private final Interpreter in;
  private final Semantics semantics;
  private final StartReader start;
  private final MethodDeclarations methods;
  private final Map<String, Clause> clauses = new LinkedHashMap<>();

  private ModelReader(Program program, Errors errors, TypeElement type, Layouts layouts) {
    this.program = program;
    this.errors = errors;
    this.type = type;
    this.methods = new MethodDeclarations(program, errors, type);
    checkClass();
    this.in = new Interpreter(program, errors, type, layouts);
    this.semantics = new Semantics(in);
    this.start = new StartReader(in, semantics);
  }

  /** A specification, the process class of each group that has one, and the annotated methods. */
  record Reading(
      RelationalSpec spec, List<Optional<TypeElement>> processes, Set<ExecutableElement> methods) {}

  /** Reads a model until that teaches nothing new about its types. */
  static Reading read(Program program, Errors errors, TypeElement type) {
    Layouts layouts = new Layouts(program, type);
    while (true) {
      errors.clear();
      ModelReader reader = new ModelReader(program, errors, type, layouts);
      RelationalSpec spec = reader.read();
      if (!reader.in.isLearning()) {
        return new Reading(
            spec,
            reader.in.groups().stream().map(Value.GroupRef::process).toList(),
            reader.methods.all.keySet());
      }
    }
  }

  private RelationalSpec read() {
    Optional<ExecutableElement> setUp = methods.of(Kind.SET_UP).stream().findFirst();
    List<Action> initializers = start.read(setUp);
    List<Condition> initials =
        methods.of(Kind.INITIAL).stream()
            .map(method -> new Condition(program.site(method), initial(method)))
            .toList();
    TransitionReader steps = new TransitionReader(in, semantics);

    Map<ExecutableElement, List<Action>> actions = new LinkedHashMap<>();
    for (ExecutableElement method : methods.of(Kind.TRANSITION)) {
      actions.put(method, steps.read(method, methods.transitionName(method), start.anyState));
    }
    List<Action> transitions = actions.values().stream().flatMap(List::stream).toList();
    semantics.setTransitions(transitions, steps.dependOnOrder);
    List<Action> breaches = steps.breaches;
    List<Definition> counters = methods.of(Kind.COUNTER).stream().map(this::counter).toList();
    List<String> violates = List.of(requireNonNull(type.getAnnotation(Protocol.class)).violates());
    List<Property> properties = new ArrayList<>();
    methods
        .of(Kind.SAFETY, Kind.INVARIANT, Kind.REACHABLE, Kind.LIVENESS)
        .forEach(method -> properties.add(property(method, violates)));
    if (steps.hasAssert) {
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
    checkComplete(violates, steps.hasAssert);
    semantics.refuseUnreadEffects(methods.all.keySet());
    RelationalSpec spec =
        new RelationalSpec(
            program.binaryName(type),
            Program.name(type),
            start.sorts,
            List.copyOf(in.declared.values()),
            initializers,
            setUp.map(program::site).orElse(null),
            initials,
            transitions,
            breaches,
            properties,
            semantics.ghosts(),
            List.copyOf(semantics.futures().keySet()),
            fairness(actions, steps.dependOnOrder),
            counters,
            new Clause.Index(clauses, steps.causes));
    refuseCountedFutures(spec);
    return spec;
  }

  private void refuseCountedFutures(RelationalSpec spec) {
    Futures futures = new Futures(spec);
    spec.properties().stream()
        .filter(Property::isLiveness)
        .flatMap(property -> futures.counted(property.formula()).stream())
        .forEach(
            future ->
                errors.add(
                    requireNonNull(semantics.futures().get(future)),
                    Tag.FUTURE,
                    "This looks ahead for each process that is counted or added up, which only all,"
                        + " any and none may do. Use one of those, or count inside the lambda."));
  }

  private List<Fairness> fairness(
      Map<ExecutableElement, List<Action>> actions, Set<String> dependOnOrder) {
    List<Fairness> all = new ArrayList<>();
    if (errors.isEmpty()) {
      actions.forEach(
          (method, own) ->
              methods
                  .fairness(method)
                  .ifPresent(
                      fair ->
                          all.add(
                              EnablingConditions.fairness(in, own, dependOnOrder, fair.strong()))));
    }
    return all;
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
                    : !program.isVisible(type, program.elements.getPackageOf(type))
                        ? "The generated classes cannot see a private class. Remove private."
                        : null;
    if (problem != null) {
      errors.add(type, Tag.DECLARATION, problem);
      throw new Refusal.Abandoned();
    }
  }

  private void checkComplete(List<String> violates, boolean hasAssert) {
    List<String> names = new ArrayList<>();
    methods.all.forEach(
        (method, kind) -> {
          if (kind.compareTo(Kind.SAFETY) >= 0) {
            names.add(Program.name(method));
          }
        });
    if (hasAssert) {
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

  /** What a method without parameters returns in any state. */
  private Interpreter.Computed result(ExecutableElement method, Context.Mode mode, Term standIn) {
    List<Interpreter.Computed> results = new ArrayList<>();
    in.run(
        new TransitionBuilder(Program.name(method), program.site(method), List.of()),
        mode,
        start.anyState,
        () ->
            results.add(
                in.aside(in.context(), start.anyState, () -> semantics.call(method, List.of()))));
    Interpreter.Computed result = results.get(0);
    // With no value, every path has thrown.
    Term value =
        result.value() == Value.Absent.VOID
            ? standIn
            : in.termOr(
                in.attempt(
                    program.declaration(method).orElseThrow(),
                    () -> new Value.Scalar(result.value().term())),
                standIn);
    return new Interpreter.Computed(
        new Value.Scalar(value), result.throwsWhen(), result.mayThrowWhen());
  }

  /**
   * A state in which the method throws is kept, so that no exception rules a state out in silence.
   */
  private Term initial(ExecutableElement method) {
    Interpreter.Computed result = result(method, Context.Mode.INITIAL, TRUE);
    return or(result.throwsWhen(), result.mayThrowWhen(), result.value().term());
  }

  /** Where the method throws in some orders only, the way that is worse for a proof counts. */
  private Term formula(ExecutableElement method, Property.Kind kind) {
    Interpreter.Computed result =
        result(
            method,
            kind == Property.Kind.LIVENESS ? Context.Mode.LIVENESS : Context.Mode.PROPERTY,
            TRUE);
    return and(
        not(result.throwsWhen()),
        kind == Property.Kind.REACHABLE ? TRUE : not(result.mayThrowWhen()),
        result.value().term());
  }

  private static boolean readsOnlyItsProcess(Term count) {
    Set<Term> parts = Subterms.all(List.of(count.arg(1)));
    return count.arg(0).op() == Op.MEMBER
        && count.arg(2) == ONE
        && parts.stream()
            .noneMatch(
                part ->
                    part.isBinder()
                        || (part.isVariable() && part != count.arg(0).arg(0))
                        || (part.op() == Op.APPLY && (part.args().size() > 1 || part.min() < 0)));
  }

  private Definition counter(ExecutableElement method) {
    Term count = result(method, Context.Mode.COUNTER, ZERO).value().term();
    if (count != ZERO && (count.op() != Op.SUM_OF || !readsOnlyItsProcess(count))) {
      errors.add(
          method,
          Tag.COUNTER,
          "A @Counter returns one count whose test reads only the counted process's enums and"
              + " booleans. Split it into several counters, or remove the annotation: any method"
              + " may count.");
    }
    return new Definition(Program.name(method), count);
  }

  private Property property(ExecutableElement method, List<String> violates) {
    Property.Kind kind = Property.Kind.valueOf(requireNonNull(methods.all.get(method)).name());
    PropertyParts parts = new PropertyParts(program, program.declaration(method).orElseThrow());
    List<Term> formula = new ArrayList<>();
    Map<Tree, Value> values =
        semantics.watching(parts.trees(), () -> formula.add(formula(method, kind)));
    clauses.put(Program.name(method), in.evaluated.ofMethod());
    Site site =
        parts.firstReturn().map(path -> program.site(method, path)).orElse(program.site(method));
    return new Property(
        Program.name(method),
        kind,
        site,
        formula.get(0),
        violates.contains(Program.name(method)),
        parts.collect(values),
        Term.flag(Program.name(method) + " is broken"));
  }
}
