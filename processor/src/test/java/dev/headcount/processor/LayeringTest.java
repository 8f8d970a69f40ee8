package dev.headcount.processor;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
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
   * Each package may use only those before it. Replay comes before the solver, and certify before
   * the engines, so the two that decide stand alone.
   */
  private static final List<String> LAYERS =
      Stream.of(
              "internal.logic",
              "internal.spec",
              "internal.system",
              "internal.replay",
              "internal.solver",
              "internal.certify",
              "internal.prove",
              "internal.verify",
              "internal.report",
              "check",
              "processor.diagnostic",
              "processor.extract.javac",
              "processor.extract",
              "processor.eliminate",
              "processor.generate",
              "processor",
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

  @ParameterizedTest
  @CsvSource({
    "com.microsoft.z3.., ..internal.solver",
    "com.sun.source.., ..processor.extract..",
    "com.palantir.javapoet.., ..processor.generate",
    "picocli.., ..processor.cli"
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
