package dev.headcount.processor.generate;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.headcount.check.CounterSystem;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.ModelCodec;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.lang.model.element.Modifier;

/**
 * Writes {@code <Model>CounterSystem}. Formulas that are quantifier-free and small become Java; the
 * others are evaluated from the data.
 */
final class CounterSystemClass {
  /** Keeps a method far below the JVM's 64 KB. */
  private static final int MOST_NODES = 3_000;

  private static final int MOST_STEPS = 100;
  private static final int LARGEST_REPEATED = 8;

  /** A string constant holds 65,535 bytes. */
  private static final int CHUNK = 60_000;

  private static final int LINE = 96;

  private final CompiledModel model;
  private final ClassName name;
  private final ClassName stateName;
  private final StateRecord state;
  private final TransitionSystem system;
  private final NameAllocator methodNames = new NameAllocator();
  private final List<MethodSpec> helpers = new ArrayList<>();
  private final Map<Term, Term> twins = new HashMap<>();

  CounterSystemClass(CompiledModel model, ClassName name) {
    this.model = model;
    this.name = name;
    this.stateName = name.nestedClass("State");
    this.state = new StateRecord(model, stateName);
    this.system =
        state.hasComponents()
            ? model.declared().assuming(model.arrayInvariants())
            : model.declared();
    List.of(
            "isInitial",
            "canStep",
            "isConsistent",
            "system",
            "equals",
            "entry",
            "ofEntries",
            "floorDiv")
        .forEach(methodNames::newName);
  }

  TypeSpec build() {
    MethodSpec.Builder isInitial =
        test("isInitial", false)
            .addModifiers(Modifier.PUBLIC)
            .addJavadoc("Whether a run may start in a state.\n");
    if (isJava(system.initial())) {
      isInitial.addCode(java("isConsistent(now)\n&& ", system.initial()));
    } else {
      isInitial
          .addJavadoc(formulaDoc(List.of(system.initial())))
          .addStatement("return system().isInitial(now.values())");
    }
    MethodSpec.Builder canStep =
        test("canStep", true)
            .addModifiers(Modifier.PUBLIC)
            .addJavadoc("Whether one transition leads from a state to the next.\n");
    writeSteps(canStep);
    if (state.hasComponents()) {
      helpers.add(
          test("isConsistent", false)
              .addModifiers(Modifier.PRIVATE)
              .addJavadoc("Whether every number is in its range, and the counters add up.\n")
              .addCode(java("", ranges()))
              .build());
    }
    return TypeSpec.classBuilder(name)
        .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
        .addJavadoc(
            """
            The counter system of $L. It follows how many processes there are
            of each kind, and not which, so it stands for every number of them.
            """,
            Sources.doc(model.spec().simpleName()))
        .addJavadoc(
            model.fit() == CompiledModel.Fit.COARSE
                ? "\n"
                    + "<p>It is an abstraction: the model has data that counters cannot hold, so"
                    + " this system has more runs.\n"
                : "")

        // It names the model's enums and Headcount's classes, however those are declared.
        .addAnnotation(
            AnnotationSpec.builder(SuppressWarnings.class)
                .addMember("value", "{$S, $S, $S}", "deprecation", "exports", "removal")
                .build())
        .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build())
        .addMethod(isInitial.build())
        .addMethod(canStep.build())
        .addMethod(
            MethodSpec.methodBuilder("system")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .returns(CounterSystem.class)
                .addJavadoc("The system as data, for a {@code Checker}.\n")
                .addStatement("return Data.SYSTEM")
                .build())
        .addMethods(helpers)
        .addType(state.build())
        .addType(data())
        .build();
  }

  private MethodSpec.Builder test(String method, boolean hasNext) {
    MethodSpec.Builder builder =
        MethodSpec.methodBuilder(method)
            .addModifiers(Modifier.STATIC)
            .returns(TypeName.BOOLEAN)
            .addParameter(stateName, "now");
    return hasNext ? builder.addParameter(stateName, "next") : builder;
  }

  /**
   * The ranges, on unbounded twins of the variables, since the variables themselves take them for
   * granted.
   */
  private Term ranges() {
    return and(
        and(
            system.variables().stream()
                .filter(variable -> !state.isEnum(variable))
                .map(variable -> Arithmetic.inRangeOf(variable, twinOf(variable)))
                .toList()),
        system.conservation());
  }

  private Term twinOf(Term variable) {
    return twins.computeIfAbsent(variable, key -> Term.variable(key.name()));
  }

  private void writeSteps(MethodSpec.Builder canStep) {
    Map<Integer, List<Term>> cases = new TreeMap<>();
    boolean isSmall = state.hasComponents() && system.steps().size() <= MOST_STEPS;
    (isSmall ? system.steps() : List.<Step>of())
        .forEach(
            step ->
                cases
                    .computeIfAbsent(step.move(), key -> new ArrayList<>())
                    .add(system.relation(step)));
    if (!isSmall || !cases.values().stream().allMatch(relations -> isJava(or(relations)))) {
      canStep
          .addJavadoc(formulaDoc(cases.values().stream().flatMap(List::stream).toList()))
          .addStatement("return system().canStep(now.values(), next.values())");
      return;
    }
    List<String> calls = new ArrayList<>();
    cases.forEach(
        (move, relations) -> {
          Transition transition = model.spec().move(move);
          String method = methodNames.newName(transition.site().member());
          calls.add(method + "(now, next)");
          helpers.add(
              test(method, true)
                  .addModifiers(Modifier.PRIVATE)
                  .addJavadoc("The transition at $L.\n", Sources.doc(transition.site().toString()))
                  .addCode(java("", or(relations)))
                  .build());
        });
    canStep.addStatement(
        "return isConsistent(now) && isConsistent(next)\n&& ($L)",
        calls.isEmpty() ? "false" : String.join("\n    || ", calls));
  }

  private boolean isJava(Term formula) {
    return state.hasComponents()
        && system.existentials(formula).isEmpty()
        && Subterms.all(List.of(formula)).stream().mapToInt(part -> 1 + part.args().size()).sum()
            <= MOST_NODES;
  }

  /** For formulas that do not become Java: why, and what they say if that is short. */
  private CodeBlock formulaDoc(List<Term> options) {
    if (options.isEmpty() || or(options).size() > MOST_NODES) {
      return CodeBlock.of(
          """

          <p>The formula is too large to spell out here; the HTML report lists it.
          """);
    }
    String text =
        options.stream()
            .map(
                option ->
                    Logic.conjuncts(option).stream()
                        .map(model.spec().printer()::print)
                        .collect(joining("\n")))
            .collect(joining("\n\nor\n\n"));
    return CodeBlock.of(
        """

        <p>A solver looks for values of the names that are not in the state, such that all these lines
        hold. #S counts the processes in local state S, a flow those that go one way, and a primed
        name is the value in the next state.

        <pre>{@code
        $L
        }</pre>
        """,
        text.replace("\\", "?").replace("*/", "* /").replace('@', ' '));
  }

  /**
   * Statements that return a formula after a prefix: a local for each part that it uses twice, and
   * a line for each part of its outermost junction.
   */
  private CodeBlock java(String prefix, Term formula) {
    Map<Term, String> spellings = new HashMap<>();
    for (Term variable : system.variables()) {
      spellings.put(variable.primed(), state.read("next", variable));
      spellings.put(twinOf(variable), state.read("now", variable));
      spellings.put(variable, state.read("now", variable));
    }
    Infix infix =
        new Infix(
            variable -> spellings.getOrDefault(variable, variable.name()), variable -> List.of());
    Map<Term, Integer> uses = new HashMap<>();
    Subterms.all(List.of(formula))
        .forEach(part -> part.args().forEach(arg -> uses.merge(arg, 1, Integer::sum)));
    Map<Term, Term> locals = new HashMap<>();
    CodeBlock.Builder code = CodeBlock.builder();
    for (Term part : Subterms.all(List.of(formula))) {
      if (uses.getOrDefault(part, 0) > 1 && part.size() > LARGEST_REPEATED) {
        String local = (part.isBoolean() ? "condition" : "amount") + (locals.size() + 1);
        code.addStatement(
            "$L $L = $L",
            part.isBoolean() ? "boolean" : "long",
            local,
            lines(infix, Rewriter.of(locals).apply(part), false));
        locals.put(part, part.fresh(local));
      }
    }
    return code.addStatement(
            "return $L",
            prefix + lines(infix, Rewriter.of(locals).apply(formula), !prefix.isEmpty()))
        .build();
  }

  private static String lines(Infix infix, Term formula, boolean isConjunct) {
    List<Term> parts =
        formula.op() == Op.AND || (formula.op() == Op.OR && !isConjunct)
            ? formula.args()
            : List.of(formula);
    return parts.stream()
        .map(
            part ->
                part.op() == Op.AND || part.op() == Op.OR
                    ? "(" + infix.print(part) + ")"
                    : infix.print(part))
        .collect(joining(formula.op() == Op.OR ? "\n|| " : "\n&& "))
        .replace("Math.floorDiv(", "floorDiv(");
  }

  private TypeSpec data() {
    String text = ModelCodec.encode(model);
    CodeBlock.Builder chunks = CodeBlock.builder();
    for (int from = 0; from < text.length(); from += CHUNK) {
      chunks.add(
          ",\n\"\"\"\n$L\"\"\"",
          text.substring(from, Math.min(text.length(), from + CHUNK))
              .replaceAll(".{" + LINE + "}", "$0\n"));
    }
    return TypeSpec.classBuilder("Data")
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
        .addJavadoc(
            "The specification and its counter systems, compressed. The HTML report shows them.\n")
        .addField(
            FieldSpec.builder(CounterSystem.class, "SYSTEM", Modifier.STATIC, Modifier.FINAL)
                .initializer(
                    "$T.load($T.class$>$>$L$<$<)", CounterSystem.class, name, chunks.build())
                .build())
        .build();
  }
}
