package dev.headcount.processor.generate;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import dev.headcount.check.Checker;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import javax.lang.model.element.Modifier;

/** Writes {@code <Model>SafetyTest}: a JUnit test for each property, under its name. */
final class SafetyTestClass {
  private static final ClassName TEST = ClassName.get("org.junit.jupiter.api", "Test");
  private static final ClassName TAG = ClassName.get("org.junit.jupiter.api", "Tag");
  private static final ClassName AFTER_ALL = ClassName.get("org.junit.jupiter.api", "AfterAll");

  private static final ClassName EXECUTION =
      ClassName.get("org.junit.jupiter.api.parallel", "Execution");
  private static final ClassName MODE =
      ClassName.get("org.junit.jupiter.api.parallel", "ExecutionMode");

  private SafetyTestClass() {}

  static TypeSpec of(Specification spec, ClassName name, ClassName system) {
    NameAllocator names = new NameAllocator();
    TypeSpec.Builder type =
        TypeSpec.classBuilder(name)
            .addJavadoc(
                "Checks each property of $L, for every number of processes.\n",
                Sources.doc(spec.simpleName()))
            .addAnnotation(
                AnnotationSpec.builder(TAG).addMember("value", "$S", "headcount").build())
            .addAnnotation(
                AnnotationSpec.builder(EXECUTION).addMember("value", "$T.CONCURRENT", MODE).build())
            .addField(
                FieldSpec.builder(
                        Checker.class, "CHECKER", Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                    .initializer("$T.of($T.system())", Checker.class, system)
                    .build());
    for (Property property : spec.properties()) {
      type.addMethod(
          MethodSpec.methodBuilder(names.newName(property.name()))
              .addAnnotation(TEST)
              .addJavadoc(
                  "$L: expected to $L.\n",
                  Sources.doc(property.site().toString()),
                  property.expectedToFail() ? "be violated" : "hold")
              .addStatement("CHECKER.assertAsDeclared($S)", property.name())
              .build());
    }
    return type.addMethod(
            MethodSpec.methodBuilder(names.newName("printWarnings"))
                .addAnnotation(AFTER_ALL)
                .addModifiers(Modifier.STATIC)
                .addStatement("CHECKER.warnings().forEach($T.err::println)", System.class)
                .build())
        .build();
  }
}
