package dev.headcount.processor;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.auto.service.AutoService;
import dev.headcount.internal.eliminate.Elimination;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.spec.Limit;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.ModelCodec;
import dev.headcount.internal.verify.Verifier;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.Extractor;
import dev.headcount.processor.generate.Sources;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.FilerException;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Generates a counter system and tests for each {@code @Protocol} class. */
@AutoService(Processor.class)
@SupportedAnnotationTypes("dev.headcount.*")
public final class HeadcountProcessor extends AbstractProcessor {
  private final Consumer<CompiledModel> listener;
  private final boolean generates;

  /** Elements do not survive a round, so what waits for the next is kept by name. */
  private final Set<String> postponed = new LinkedHashSet<>();

  private final Extractor.Rounds rounds = new Extractor.Rounds();

  public HeadcountProcessor() {
    this(model -> {});
  }

  /** Internal: also hands each model to a listener. */
  public HeadcountProcessor(Consumer<CompiledModel> listener) {
    this(listener, true);
  }

  /** Internal: the same, for a listener that may have no use for the generated classes. */
  public HeadcountProcessor(Consumer<CompiledModel> listener, boolean generates) {
    this.generates = generates;
    this.listener = listener;
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings("DoNotClaimAnnotations") // Or -Xlint:all warns that nobody has.
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    List<TypeElement> classes = new ArrayList<>();
    ElementFilter.typesIn(round.getRootElements()).forEach(type -> collect(type, classes));
    postponed.stream().map(processingEnv.getElementUtils()::getTypeElement).forEach(classes::add);
    postponed.clear();
    if (classes.isEmpty() || round.errorRaised()) {
      return true;
    }
    Optional<Extractor> extractor =
        hasTreeApi() ? Extractor.of(processingEnv, classes, rounds) : Optional.empty();
    if (extractor.isEmpty()) {
      processingEnv
          .getMessager()
          .printMessage(
              Diagnostic.Kind.ERROR,
              Tag.COMPILER.message(
                  "Headcount reads method bodies, and this compiler does not show them to"
                      + " processors: compile the models with javac, or let the IDE delegate its"
                      + " build to Maven or Gradle."));
      return true;
    }
    DeepStack.call(
        () -> {
          try (Extractor open = extractor.get()) {
            processAll(open, round.processingOver());
          }
          return classes;
        });
    // Once all annotations are claimed, javac starts no other processor, and a model may wait for
    // one.
    return postponed.isEmpty();
  }

  private static boolean hasTreeApi() {
    return ModuleLayer.boot().findModule("jdk.compiler").isPresent();
  }

  private static void collect(TypeElement type, List<TypeElement> classes) {
    classes.add(type);
    ElementFilter.typesIn(type.getEnclosedElements()).forEach(nested -> collect(nested, classes));
  }

  private void processAll(Extractor extractor, boolean isLastRound) {
    if (extractor.refuseWrongImports()) {
      return;
    }
    for (TypeElement type : extractor.models()) {
      try {
        processModel(extractor, type, isLastRound);
      } catch (Limit.Exceeded e) {
        error(type, Tag.LIMIT, requireNonNull(e.getMessage()));
      } catch (ArithmeticException e) {
        error(
            type,
            Tag.OVERFLOW,
            "A factor or constant of the counter system is too large to represent. Use smaller"
                + " numbers.");
      } catch (FilerException e) {
        error(
            type,
            Tag.NAME_CLASH,
            "A class that Headcount generates for this model exists already ("
                + e.getMessage()
                + "). Rename that class or the model, or clean the build.");
      } catch (IOException | RuntimeException | StackOverflowError e) {
        error(
            type,
            Tag.INTERNAL,
            "Headcount failed on this model, so nothing about it is checked. Please report this: "
                + e
                + Stream.of(e.getStackTrace())
                    .limit(4)
                    .map(frame -> " < " + frame)
                    .collect(joining()));
      }
    }
    extractor.refuseMisplaced();
  }

  private void processModel(Extractor extractor, TypeElement type, boolean isLastRound)
      throws IOException {
    Extractor.Result result = extractor.read(type);
    List<String> names = new ArrayList<>();
    for (Element outer = type; outer instanceof TypeElement; outer = outer.getEnclosingElement()) {
      names.add(0, outer.getSimpleName().toString());
    }
    Sources sources =
        new Sources(
            processingEnv.getElementUtils().getPackageOf(type).getQualifiedName().toString(),
            names);
    boolean hasJUnit =
        processingEnv.getElementUtils().getTypeElement("org.junit.jupiter.api.Test") != null;
    if (result instanceof Extractor.Read read) {
      CompiledModel model = Elimination.of(read.spec(), read.hasLocals());
      warnOfDeadTransitions(extractor, type, model);
      if (generates) {
        write(sources.counterSystem(model), type);
      }
      if (generates && hasJUnit) {
        write(sources.safetyTest(model), type);
      }
      listener.accept(model);
      extractor.failIfRewritten(
          type,
          spec ->
              ModelCodec.encode(Elimination.of(spec, read.hasLocals()))
                  .equals(ModelCodec.encode(model)));
    } else if (result instanceof Extractor.Unresolved && !isLastRound) {
      postponed.add(type.getQualifiedName().toString());
    } else if (result instanceof Extractor.Unresolved) {
      extractor.failUnlessJavacDoes(type);
    }
  }

  private void warnOfDeadTransitions(Extractor extractor, TypeElement type, CompiledModel model) {
    Set<String> possible =
        model.exact().steps().stream()
            .map(step -> model.spec().move(step.move()).name())
            .collect(toSet());
    for (Transition dead : model.spec().methods()) {
      if (!possible.contains(dead.name())) {
        processingEnv
            .getMessager()
            .printMessage(
                Diagnostic.Kind.WARNING,
                Tag.DEAD_TRANSITION.message(Verifier.neverTaken(model.spec(), dead)),
                extractor.methodOf(type, dead).orElse(type));
      }
    }
  }

  private void write(Sources.Source source, TypeElement origin) throws IOException {
    try (Writer writer =
        processingEnv.getFiler().createSourceFile(source.name(), origin).openWriter()) {
      writer.write(source.text());
    }
  }

  private void error(TypeElement type, Tag tag, String message) {
    processingEnv.getMessager().printMessage(Diagnostic.Kind.ERROR, tag.message(message), type);
  }
}
