package dev.headcount.processor.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code headcount} command without its subcommands. */
@Command(
    name = "headcount",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description = "Proves protocols written in Java safe for every number of processes.")
class RootCommand {}
