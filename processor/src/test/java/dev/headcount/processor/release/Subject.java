package dev.headcount.processor.release;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.OS;

/** The parts of the public API. A fact is worded so that a compatible addition leaves it true. */
enum Subject {
  PACKAGES,
  PROCESSOR,
  GENERATED_CLASSES,
  OPTIONS,
  SYSTEM_PROPERTIES,
  OUTPUT,
  EXIT_CODES,
  INTERRUPTS,
  SAVED_RUNS;

  /** Sending Ctrl-C needs {@code env --default-signal}. */
  boolean isObservable() {
    return this != INTERRUPTS || OS.LINUX.isCurrentOs();
  }

  /** What is true of the Headcount on the class path, given a release's inputs. */
  List<String> facts(Path inputs) throws Exception {
    Path models = inputs.resolve("commands");
    return switch (this) {
      case PACKAGES -> PackageFacts.observe();
      case PROCESSOR -> ProcessorFacts.observe();
      case GENERATED_CLASSES -> GeneratedFacts.observe(inputs.resolve("generated"));
      case OPTIONS -> OptionFacts.observe();
      case SYSTEM_PROPERTIES -> SystemPropertyFacts.observe(models);
      case OUTPUT -> OutputFacts.observe(models);
      case EXIT_CODES -> ExitCodeFacts.observe(inputs.resolve("commands.txt"), models);
      case INTERRUPTS -> InterruptFacts.observe(models);
      case SAVED_RUNS -> SavedRunFacts.observe(inputs.resolve("saved-runs"));
    };
  }
}
