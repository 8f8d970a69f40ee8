package dev.headcount.processor.release;

import static java.util.stream.Collectors.joining;

import dev.headcount.processor.cli.Main;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options and parameters of each command that the help lists. */
final class OptionFacts {
  private OptionFacts() {}

  static List<String> observe() {
    return of(new CommandLine(Main.class).getCommandSpec());
  }

  private static List<String> of(CommandSpec command) {
    String name = command.qualifiedName();
    List<String> facts = new ArrayList<>();
    // One line for all, since one more breaks each call that was complete.
    facts.add(
        name
            + " requires "
            + command.args().stream()
                .filter(ArgSpec::required)
                .map(
                    argument ->
                        argument instanceof OptionSpec option
                            ? option.longestName()
                            : "a parameter")
                .sorted()
                .toList());
    command
        .positionalParameters()
        .forEach(
            parameter ->
                facts.add(name + " takes at index " + parameter.index() + " " + values(parameter)));
    for (OptionSpec option : command.options()) {
      for (String flag : option.hidden() ? new String[0] : option.names()) {
        facts.add(name + " " + flag + " takes " + values(option));
        Object value =
            option.defaultValue() == null ? option.initialValue() : option.defaultValue();
        if (value != null && option.arity().max() > 0 && !option.isMultiValue()) {
          facts.add(
              name
                  + " "
                  + flag
                  + " defaults to "
                  + value.toString().replace(File.separatorChar, '/'));
        }
      }
    }
    command.subcommands().values().stream()
        .map(CommandLine::getCommandSpec)
        .filter(child -> !child.usageMessage().hidden())
        .forEach(child -> facts.addAll(of(child)));
    return facts;
  }

  private static String values(ArgSpec argument) {
    return argument.arity()
        + " of "
        + Stream.of(argument.auxiliaryTypes()).map(Class::getSimpleName).collect(joining("="))
        + (argument.isMultiValue() ? ", repeatable" : "");
  }
}
