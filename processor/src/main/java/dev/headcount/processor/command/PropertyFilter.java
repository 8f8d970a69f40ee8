package dev.headcount.processor.command;

import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that picks properties. */
public final class PropertyFilter {
  @Option(
      names = "--property",
      paramLabel = "NAME",
      split = ",",
      description = "Only the properties of these names, such as agreement or Paxos.agreement.")
  List<String> names = new ArrayList<>();

  /**
   * The models that have a wanted property. A name that picks nothing is a slip, which must not
   * pass for success.
   */
  public List<CompiledModel> models(List<CompiledModel> all) {
    List<String> titles =
        all.stream()
            .flatMap(
                model -> model.spec().properties().stream().map(property -> title(model, property)))
            .toList();
    for (String name : names) {
      if (titles.stream().noneMatch(title -> picks(name, title))) {
        throw new BadInput(
            "--property "
                + name
                + ": no property has that name; there are "
                + String.join(", ", titles));
      }
    }
    return all.stream().filter(model -> !of(model).isEmpty()).toList();
  }

  /** The wanted properties of a model. */
  public List<Property> of(CompiledModel model) {
    return model.spec().properties().stream()
        .filter(
            property ->
                names.isEmpty()
                    || names.stream().anyMatch(name -> picks(name, title(model, property))))
        .toList();
  }

  private static String title(CompiledModel model, Property property) {
    return model.spec().simpleName() + "." + property.name();
  }

  private static boolean picks(String name, String title) {
    return title.equals(name) || title.endsWith("." + name);
  }
}
