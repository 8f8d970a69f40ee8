package dev.headcount.processor.extract;

import static java.util.Objects.requireNonNull;

import com.sun.source.util.TaskEvent;
import com.sun.source.util.TreePath;
import dev.headcount.Local;
import dev.headcount.Protocol;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Transition;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.declare.IdleMethods;
import dev.headcount.processor.extract.declare.Misplacements;
import dev.headcount.processor.extract.javac.PrivateCompilation;
import dev.headcount.processor.extract.javac.UserCompilation;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * Reads the models of one round of annotation processing. The elements that it takes and gives are
 * those of the user's compilation.
 */
public final class Extractor implements AutoCloseable {
  /** What came of reading a model. */
  public sealed interface Result {}

  /**
   * It was understood.
   *
   * @param hasLocals whether a field is {@code @Local}, and so does not insist on counters
   */
  public record Read(RelationalSpec spec, boolean hasLocals) implements Result {}

  /** It was refused, and the errors are printed. */
  public record Refused() implements Result {}

  /**
   * It has plain Java errors, or mentions a class that a later round may generate. Nothing was
   * printed.
   */
  public record Unresolved() implements Result {}

  /** What the rounds so far have learnt of the classes, by name, since no element survives one. */
  public static final class Rounds {
    private final Set<String> protocols = new HashSet<>();
    private final Set<String> processes = new TreeSet<>();

    /** Those whose annotations cannot be placed until a postponed model is read. */
    private final Set<String> waiting = new LinkedHashSet<>();
  }

  /** The private compilation of the round's models, and the view of it that the readers share. */
  private record Copy(PrivateCompilation compilation, Program program) {}

  private final UserCompilation user;
  private final List<TypeElement> classes;
  private final Rewrites rewrites;
  private final Set<Errors.Place> printed = new HashSet<>();
  private final Rounds rounds;
  private @Nullable Copy copy;
  private boolean allRead = true;
  private boolean groupsAreKnown = true;

  private Extractor(UserCompilation user, List<TypeElement> classes, Rounds rounds) {
    this.user = user;
    this.rounds = rounds;
    this.classes = List.copyOf(classes);
    this.rewrites = new Rewrites(user);
  }

  /** An extractor for a round's classes, unless the compiler does not give its syntax trees. */
  public static Optional<Extractor> of(
      ProcessingEnvironment environment, List<TypeElement> classes, Rounds rounds) {
    return UserCompilation.of(environment).map(user -> new Extractor(user, classes, rounds));
  }

  public List<TypeElement> models() {
    return classes.stream().filter(type -> type.getAnnotation(Protocol.class) != null).toList();
  }

  /** Made on demand, so that a round without models costs nothing. */
  private Copy copy() throws IOException {
    if (copy == null) {
      PrivateCompilation compilation = new PrivateCompilation(user, models());
      copy = new Copy(compilation, new Program(compilation));
    }
    return copy;
  }

  /**
   * Reports each {@code @Process} that does not name Headcount's annotation, and tells whether
   * there is one.
   */
  public boolean refuseWrongImports() {
    for (TypeElement type : classes) {
      Optional<TreePath> wrong = Misplacements.wrongProcessAnnotation(user, type);
      wrong.ifPresent(
          annotation ->
              user.error(
                  annotation,
                  Tag.PROCESS_IMPORT.message(
                      "Process clashes with java.lang.Process unless it is imported by name. Add:"
                          + " import dev.headcount.Process;")));
      allRead &= wrong.isEmpty();
    }
    return !allRead;
  }

  public Result read(TypeElement model) throws IOException {
    Program program = copy().program();
    Errors errors;
    Result result;
    try {
      TypeElement type = copy().compilation().copyOf(model).orElseThrow(Refusal.BrokenJava::new);
      errors = new Errors(program, type);
      result = read(program, errors, type);
    } catch (Refusal.BrokenJava e) {
      allRead = false;
      return new Unresolved();
    }
    errors.print(user, printed);
    return result;
  }

  private Result read(Program program, Errors errors, TypeElement type) {
    try {
      addSupertypes(type, rounds.protocols);
      ModelReader.Reading reading = ModelReader.read(program, errors, type);
      RelationalSpec spec = reading.spec();
      reading.processes().stream()
          .flatMap(Optional::stream)
          .forEach(process -> addSupertypes(process, rounds.processes));
      groupsAreKnown &= spec.sorts().size() == reading.processes().size();
      if (!errors.isEmpty()) {
        return new Refused();
      }
      warn(program, type, reading);
      return new Read(
          spec,
          reading.processes().stream()
              .flatMap(Optional::stream)
              .flatMap(process -> FieldDeclarations.instanceFields(process).stream())
              .anyMatch(field -> field.getAnnotation(Local.class) != null));
    } catch (Refusal.Abandoned e) {
      groupsAreKnown = false;
      return new Refused();
    }
  }

  private void warn(Program program, TypeElement model, ModelReader.Reading reading) {
    BiConsumer<Element, String> warn =
        (element, text) -> {
          // Lombok marks its setters so.
          SuppressWarnings suppressed = element.getAnnotation(SuppressWarnings.class);
          if (suppressed == null
              || Collections.disjoint(List.of(suppressed.value()), List.of("unused", "all"))) {
            user.warning(
                program.original(program.declaration(element).orElseThrow()),
                Tag.UNUSED.message(text));
          }
        };
    IdleMethods.of(program, model, reading.methods())
        .forEach(
            method ->
                warn.accept(
                    method,
                    method.getSimpleName()
                        + " assumes or writes, but never runs in "
                        + model.getSimpleName()
                        + ". Mark it @Transition, call it from one, or remove it."));
    Futures futures = new Futures(reading.spec());
    reading.methods().stream()
        .filter(
            method ->
                method.getParameters().isEmpty()
                    && reading.spec().properties().stream()
                        .anyMatch(
                            property ->
                                property.isLiveness()
                                    && property.name().equals(Program.name(method))
                                    && futures.in(property.formula()).isEmpty()))
        .forEach(
            method ->
                warn.accept(
                    method,
                    method.getSimpleName()
                        + " never looks ahead, so it speaks of the first state alone. Use"
                        + " eventually, always or leadsTo, or make it a @Safety."));
    Set<UnreachedConstants.Constant> unreached = UnreachedConstants.of(reading.spec());
    for (TypeElement nested : ElementFilter.typesIn(model.getEnclosedElements())) {
      unreached.stream()
          .filter(constant -> constant.type().className().equals(program.binaryName(nested)))
          .map(constant -> Program.constants(nested).get(constant.ordinal()))
          .forEach(
              constant ->
                  warn.accept(
                      constant,
                      "No field of "
                          + model.getSimpleName()
                          + " ever holds "
                          + constant.getSimpleName()
                          + ", so the properties say nothing about it. Add the transition that"
                          + " leads there, or remove it."));
    }
  }

  private static void addSupertypes(TypeElement type, Set<String> names) {
    Program.supertypes(type).forEach(each -> names.add(each.getQualifiedName().toString()));
  }

  /** After all models have been read: reports the annotations that none of them reads. */
  public void refuseMisplaced() {
    if (!allRead) {
      classes.forEach(type -> rounds.waiting.add(type.getQualifiedName().toString()));
      return;
    }
    Misplacements misplacements = new Misplacements(user, rounds.protocols, rounds.processes);
    // A process's file may be one that javac found by itself, and so is in no round.
    Stream<TypeElement> others =
        Stream.concat(rounds.waiting.stream(), rounds.processes.stream())
            .flatMap(name -> user.classNamed(name).stream())
            .filter(type -> user.declaration(type).isPresent());
    Stream.concat(classes.stream(), others)
        .distinct()
        .forEach(type -> misplacements.check(type, groupsAreKnown));
    rounds.waiting.clear();
  }

  /**
   * For a model that was read. If a later processor changes its sources, it is read again, and the
   * build fails unless the new specification passes the test.
   */
  public void failIfRewritten(TypeElement model, Predicate<RelationalSpec> isSame)
      throws IOException {
    rewrites.watch(copy().compilation().snapshot(), model, isSame);
  }

  /**
   * For a model that stayed unresolved. javac should report its error; if it gets as far as writing
   * classes, this does, so that no model is skipped in silence.
   */
  public void failUnlessJavacDoes(TypeElement model) throws IOException {
    String name = model.getQualifiedName().toString();
    TreePath declaration = user.declaration(model).orElseThrow();
    String message =
        copy().compilation().isSpliced()
            ? Tag.COMPILER.message(
                "Another annotation processor has changed the code of "
                    + name
                    + " in a way that Headcount cannot follow, so nothing about it is checked."
                    + " Write what the model uses in plain Java.")
            : Tag.INTERNAL.message(
                "javac accepts "
                    + name
                    + ", but Headcount could not resolve it, so nothing about it is checked. Please"
                    + " report this.");
    // The listener outlives the round, and must not keep the private compilation alive.
    UserCompilation javac = user;
    javac.before(
        event ->
            event.getKind() == TaskEvent.Kind.GENERATE
                && event.getTypeElement().getQualifiedName().contentEquals(name),
        () -> javac.error(declaration, message));
  }

  /** The method behind a transition of a model that was read. */
  public Optional<Element> methodOf(TypeElement model, Transition transition) {
    Program program = requireNonNull(copy).program();
    return copy.compilation().copyOf(model).stream()
        .flatMap(type -> methodsNamed(type, transition.site().member()))
        .filter(
            method ->
                program.declaration(method).isPresent()
                    && program.site(method).equals(transition.site()))
        .map(method -> program.original(program.declaration(method).orElseThrow()).getLeaf())
        .flatMap(
            tree ->
                methodsNamed(model, transition.site().member())
                    .filter(
                        method ->
                            user.declaration(method)
                                .filter(at -> at.getLeaf() == tree)
                                .isPresent()))
        .findFirst();
  }

  private static Stream<Element> methodsNamed(TypeElement model, String name) {
    return Program.supertypes(model).stream()
        .<Element>flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
        .filter(method -> method.getSimpleName().contentEquals(name));
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.compilation().close();
    }
  }
}
