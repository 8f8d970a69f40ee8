package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.headcount.processor.extract.symbolic.Interpreter;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point one way. */
class LayeringTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.headcount");

  /**
   * Each package may use only those before it. Replay comes before the solver, and certify and
   * examine before the engines, so those that decide stand alone.
   */
  private static final List<String> LAYERS =
      Stream.of(
              "internal.plugin",
              "internal.logic",
              "internal.spec",
              "internal.relational",
              "internal.temporal",
              "internal.print",
              "internal.system",
              "internal.lower",
              "internal.eliminate",
              "internal.replay",
              "internal.lasso",
              "internal.solver",
              "internal.certify",
              "internal.examine",
              "internal.keep",
              "internal.prove.engine",
              "internal.prove.reuse",
              "internal.prove.bounded",
              "internal.prove.horn",
              "internal.prove.explicit",
              "internal.prove.equation",
              "internal.prove.views",
              "internal.prove.predicates",
              "internal.prove.sampling",
              "internal.prove.instances",
              "internal.prove.inference",
              "internal.prove.induction",
              "internal.prove",
              "internal.liveness",
              "internal.verify",
              "internal.invariants",
              "internal.draw",
              "internal.statechart",
              "internal.diagram",
              "internal.report",
              "check",
              "processor.diagnostic",
              "processor.extract.javac",
              "processor.extract.source",
              "processor.extract.declare",
              "processor.extract.symbolic",
              "processor.extract.library",
              "processor.extract.construct",
              "processor.extract",
              "processor.generate",
              "processor",
              "processor.command",
              "processor.bench",
              "processor.cli")
          .map(name -> "dev.headcount." + name)
          .toList();

  @Test
  void eachLayerUsesOnlyEarlierOnes() {
    for (int i = 0; i + 1 < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(i + 1, LAYERS.size()).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void everyPackageIsALayerOrTheLanguage() {
    Set<String> packages = CLASSES.stream().map(JavaClass::getPackageName).collect(toSet());
    assertThat(packages)
        .containsExactlyElementsIn(
            Stream.concat(Stream.of("dev.headcount", "dev.headcount.internal"), LAYERS.stream())
                .toList());
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheInterpreterSetsItsFields() {
    fields()
        .that()
        .areDeclaredIn(Interpreter.class)
        .should()
        .bePrivate()
        .orShould()
        .beFinal()
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "com.microsoft.z3.., ..internal.solver",
    "com.sun.source.., ..[processor.extract|internal.plugin]..",
    "com.palantir.javapoet.., ..processor.generate",
    "..org.objectweb.asm.., ..internal.replay",
    "picocli.., ..processor.[cli|command|bench]"
  })
  void aLibraryHasOneImporter(String library, String importer) {
    noClasses()
        .that()
        .resideOutsideOfPackage(importer)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }
}
