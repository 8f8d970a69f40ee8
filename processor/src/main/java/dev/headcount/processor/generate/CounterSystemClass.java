package dev.headcount.processor.generate;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.ModelCodec;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.lang.model.element.Modifier;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.check.CounterSystem;
import dev.headcount.internal.logic.Term.Op;

/** Writes {@code <Model>CounterSystem}. Formulas that are quantifier-free and small become Java; the others are evaluated from the data. */
final class CounterSystemClass {
  /** Keeps a method far below the JVM's 64 KB. */
  private static final int MOST_NODES = 3_000;

  private static final int MOST_STEPS = 100;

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

  CounterSystemClass(CompiledModel model, ClassName name) {
    this.model = model; this.name = name; this.stateName = name.nestedClass("State");
    this.state = new StateRecord(model, stateName);
    this.system = state.hasComponents() ? model.declared().assuming(model.arrayInvariants()) : model.declared();
    List.of("isInitial", "canStep", "isConsistent", "system", "equals", "entry", "ofEntries", "floorDiv").forEach(methodNames::newName);
  }

  TypeSpec build() {
    MethodSpec isInitial = test("isInitial", false).addModifiers(Modifier.PUBLIC).addJavadoc("Whether a run may start in a state.\n")
        .addStatement(isJava(system.initial()) && isJava(ranges()) ? CodeBlock.of("return isConsistent(now)\n&& $L", java(system.initial(), true)) : CodeBlock.of("return system().isInitial(now.values())")).build();
    MethodSpec canStep = test("canStep", true).addModifiers(Modifier.PUBLIC).addJavadoc("Whether one transition leads from a state to the next.\n").addStatement(stepCode()).build();
    if (isJava(ranges())) {
      helpers.add(test("isConsistent", false).addModifiers(Modifier.PRIVATE).addJavadoc("Whether every number is in its range, and the counters add up.\n").addStatement("return $L", java(ranges(), false)).build());
    }
    return TypeSpec.classBuilder(name).addModifiers(Modifier.PUBLIC, Modifier.FINAL)
        .addJavadoc("The counter system of $L. It follows how many processes there are\nof each kind, and not which, so it stands for every number of them.\n", Sources.doc(model.spec().simpleName()))
        .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build()).addMethod(isInitial).addMethod(canStep)
        .addMethod(MethodSpec.methodBuilder("system").addModifiers(Modifier.PUBLIC, Modifier.STATIC).returns(CounterSystem.class)
            .addJavadoc("The system as data, for a {@code Checker}.\n").addStatement("return Data.SYSTEM").build())
        .addMethods(helpers).addType(state.build()).addType(data()).build();
  }

  private MethodSpec.Builder test(String method, boolean hasNext) {
    MethodSpec.Builder builder = MethodSpec.methodBuilder(method).addModifiers(Modifier.STATIC).returns(TypeName.BOOLEAN).addParameter(stateName, "now");
    return hasNext ? builder.addParameter(stateName, "next") : builder;
  }

  /** The ranges, on unbounded twins of the variables, since the variables themselves take them for granted. */
  private Term ranges() {
    return state.hasComponents() ? and(and(system.variables().stream().map(variable -> Arithmetic.inRangeOf(variable, Term.variable(variable.name()))).toList()), system.conservation()) : TRUE;
  }

  private CodeBlock stepCode() {
    CodeBlock fromData = CodeBlock.of("return system().canStep(now.values(), next.values())");
    if (!isJava(ranges()) || system.steps().size() > MOST_STEPS) { return fromData; }
    Map<Integer, List<Term>> cases = new TreeMap<>();
    system.steps().forEach(step -> cases.computeIfAbsent(step.move(), key -> new ArrayList<>()).add(system.relation(step)));
    if (!cases.values().stream().allMatch(relations -> isJava(or(relations)))) { return fromData; }
    List<String> calls = new ArrayList<>();
    cases.forEach((move, relations) -> {
      Transition transition = model.spec().move(move);
      String method = methodNames.newName(transition.site().member());
      calls.add(method + "(now, next)");
      helpers.add(test(method, true).addModifiers(Modifier.PRIVATE).addJavadoc("The transition at $L.\n", Sources.doc(transition.site().toString())).addStatement("return $L", java(or(relations), false)).build());
    });
    return CodeBlock.of("return isConsistent(now) && isConsistent(next)\n&& ($L)", calls.isEmpty() ? "false" : String.join("\n    || ", calls));
  }

  private boolean isJava(Term formula) {
    return state.hasComponents() && formula.size() <= MOST_NODES && system.existentials(formula).stream().allMatch(variable -> twinOf(variable).isPresent());
  }

  private Optional<Term> twinOf(Term variable) { return system.variables().stream().filter(known -> Term.variable(known.name()) == variable).findFirst(); }

  /** A formula as Java, with a line for each part of its outermost junction. */
  private String java(Term formula, boolean isConjunct) {
    Map<Term, String> spellings = new HashMap<>();
    for (Term variable : system.variables()) {
      spellings.put(variable.primed(), state.read("next", variable));
      spellings.put(variable, state.read("now", variable));
    }
    Infix infix = new Infix(variable -> requireNonNull(spellings.get(spellings.containsKey(variable) ? variable : twinOf(variable).orElseThrow())), variable -> List.of());
    List<Term> parts = formula.op() == Op.AND || (formula.op() == Op.OR && !isConjunct) ? formula.args() : List.of(formula);
    return parts.stream().map(part -> part.op() == Op.AND || part.op() == Op.OR ? "(" + infix.print(part) + ")" : infix.print(part))
        .collect(joining(formula.op() == Op.OR ? "\n|| " : "\n&& ")).replace("Math.floorDiv(", "floorDiv(");
  }

  private TypeSpec data() {
    String text = ModelCodec.encode(model);
    CodeBlock.Builder chunks = CodeBlock.builder();
    for (int from = 0; from < text.length(); from += CHUNK) {
      chunks.add(",\n\"\"\"\n$L\"\"\"", text.substring(from, Math.min(text.length(), from + CHUNK)).replaceAll(".{" + LINE + "}", "$0\n"));
    }
    return TypeSpec.classBuilder("Data").addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
        .addJavadoc("The specification and its counter systems, compressed. The HTML report shows them.\n")
        .addField(FieldSpec.builder(CounterSystem.class, "SYSTEM", Modifier.STATIC, Modifier.FINAL).initializer("$T.load($T.class$>$>$L$<$<)", CounterSystem.class, name, chunks.build()).build()).build();
  }
}
