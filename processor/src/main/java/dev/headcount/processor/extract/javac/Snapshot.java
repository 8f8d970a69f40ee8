package dev.headcount.processor.extract.javac;

import com.sun.source.tree.CompilationUnitTree;
import java.util.List;

/** Some of the user's sources, as their trees were when the models were read. */
public final class Snapshot {
  final List<Shape> units;
  private final UserCompilation user;

  Snapshot(UserCompilation user, Dependencies dependencies) {
    this.user = user;
    this.units = dependencies.sources.stream().map(user::shape).toList();
  }

  /** Whether a processor has changed one of them since. */
  public boolean isStale() {
    return units.stream()
        .anyMatch(unit -> !unit.saysTheSameAs(user.shape((CompilationUnitTree) unit.present())));
  }
}
