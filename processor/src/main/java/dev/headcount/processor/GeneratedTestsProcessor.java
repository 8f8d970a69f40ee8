package dev.headcount.processor;

import com.google.auto.service.AutoService;
import dev.headcount.processor.generate.Sources;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/**
 * Claims JUnit's annotations where only generated tests have them, so that {@code
 * -Xlint:processing} has nothing to say. Those of the user's own tests are left to other
 * processors.
 */
@AutoService(Processor.class)
@SupportedAnnotationTypes("org.junit.jupiter.api.*")
public final class GeneratedTestsProcessor extends AbstractProcessor {
  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings("DoNotClaimAnnotations") // Or -Xlint:all warns that nobody has.
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return annotations.stream()
        .flatMap(annotation -> round.getElementsAnnotatedWith(annotation).stream())
        .map(element -> element instanceof TypeElement ? element : element.getEnclosingElement())
        .allMatch(type -> type.getSimpleName().toString().endsWith(Sources.TEST_SUFFIX));
  }
}
