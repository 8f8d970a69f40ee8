package dev.headcount.processor.extract;

import static java.util.Objects.requireNonNull;

import com.sun.source.util.TaskEvent;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.javac.PrivateCompilation;
import dev.headcount.processor.extract.javac.Snapshot;
import dev.headcount.processor.extract.javac.UserCompilation;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.lang.model.element.TypeElement;

/**
 * Fails the build if a later processor changes what a model of one round means. The proofs would
 * then be about code that is not the code that runs.
 */
final class Rewrites {
  private final UserCompilation user;

  /** For each model's name, whether a specification is as good as the one that was read. */
  private final Map<String, Predicate<RelationalSpec>> watched = new LinkedHashMap<>();

  Rewrites(UserCompilation user) {
    this.user = user;
  }

  /** All models of a round have the same snapshot. */
  void watch(Snapshot snapshot, TypeElement model, Predicate<RelationalSpec> isSame) {
    if (watched.isEmpty()) {
      // By then every processor is done, and javac has not yet changed a tree itself.
      user.before(
          event -> event.getKind() == TaskEvent.Kind.ANALYZE,
          () ->
              DeepStack.call(() -> snapshot.isStale() ? changedModels() : List.<TypeElement>of())
                  .forEach(this::refuse));
    }
    watched.put(model.getQualifiedName().toString(), isSame);
  }

  private List<TypeElement> changedModels() {
    List<TypeElement> models =
        watched.keySet().stream().map(name -> user.classNamed(name).orElseThrow()).toList();
    try (PrivateCompilation compilation = new PrivateCompilation(user, models)) {
      Program program = new Program(compilation);
      return models.stream()
          .filter(
              model -> compilation.copyOf(model).filter(copy -> isSame(program, copy)).isEmpty())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isSame(Program program, TypeElement model) {
    try {
      Errors errors = new Errors(program, model);
      RelationalSpec spec = ModelReader.read(program, errors, model).spec();
      return errors.isEmpty()
          && requireNonNull(watched.get(model.getQualifiedName().toString())).test(spec);
    } catch (Refusal.Abandoned | Refusal.BrokenJava | Limit.Exceeded | ArithmeticException e) {
      return false;
    }
  }

  private void refuse(TypeElement model) {
    user.error(
        user.declaration(model).orElseThrow(),
        Tag.COMPILER.message(
            "Another annotation processor, such as Lombok, changed what "
                + model.getSimpleName()
                + " does after Headcount had read it. List that processor before"
                + " headcount-processor; if it is there already, write what it generates for this"
                + " model in plain Java."));
  }
}
