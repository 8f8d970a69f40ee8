package dev.headcount.processor.extract.library;

import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** The accessors, {@code equals} and {@code toString} that javac gives a record. */
final class RecordMethods implements Meanings {
  private final Interpreter in;
  private final UserCode code;

  RecordMethods(Interpreter in, UserCode code) {
    this.in = in;
    this.code = code;
  }

  @Override
  public Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method) {
    TypeElement owner = Program.owner(method);
    if (owner.getKind() != ElementKind.RECORD
        || in.program.declaration(owner).isEmpty()
        || in.program.declaration(method).isPresent()) {
      return Optional.empty();
    }
    if (Program.name(method).equals("equals")) {
      return Optional.of(call -> ObjectMethods.isEqual(in, call));
    }
    if (Program.name(method).equals("toString")) {
      return Optional.of(call -> code.text(componentsOf(call), call.site()));
    }
    int index =
        Program.components(owner).stream()
            .map(Program::name)
            .toList()
            .indexOf(Program.name(method));
    return index < 0 ? Optional.empty() : Optional.of(call -> componentsOf(call).get(index));
  }

  private static List<Value> componentsOf(Invocation call) {
    if (!(call.receiver() instanceof Value.RecordValue record)) {
      throw Value.Absent.UNSET.unusable();
    }
    return record.components();
  }
}
