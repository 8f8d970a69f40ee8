package dev.headcount.processor.release;

import java.util.List;
import java.util.ServiceLoader;
import javax.annotation.processing.Processor;

/** How a build finds the processor: as a service, or by its name. */
final class ProcessorFacts {
  private ProcessorFacts() {}

  static List<String> observe() {
    return ServiceLoader.load(Processor.class).stream()
        .filter(provider -> provider.type().getName().startsWith("dev.headcount."))
        .map(
            provider ->
                provider.get().getClass().getName()
                    + " is loaded as a service for "
                    + Processor.class.getName())
        .toList();
  }
}
