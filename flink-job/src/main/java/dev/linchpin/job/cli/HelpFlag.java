package dev.linchpin.job.cli;

import picocli.CommandLine.Option;

/** The flag that every command has. */
final class HelpFlag {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = -4,
      description = "Show this help.")
  boolean help;
}
