package dev.linchpin.core.internal.storage.snapshot;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The options in a snapshot: a bit for each analysis, a bit for each option that differs from its
 * default, and then the words of those that are no flags. So a snapshot from before an option
 * existed has its default.
 */
public final class StoredOptions {
  private StoredOptions() {}

  /** Writes the analyses, and those of these options that are set. */
  public static void write(Options options, List<Option<?>> meaning, BinaryWriter out) {
    out.writeUnsigned(
        Registry.of(options.get(GraphOptions.ANALYSES)).stream()
            .mapToInt(definition -> 1 << definition.snapshotBit())
            .sum());
    List<Option<?>> set =
        meaning.stream().filter(each -> !options.get(each).equals(each.fallback())).toList();
    out.writeUnsigned(set.stream().mapToInt(option -> 1 << meaning.indexOf(option)).sum());
    for (Option<?> option : set) {
      if (!option.syntax().isFlag()) {
        out.writeText(options.word(option));
      }
    }
  }

  /** Reads what {@link #write} wrote, and names the first option that differs. */
  public static void requireSame(Options options, List<Option<?>> meaning, BinaryReader in) {
    int analysisBits = in.readBelow(1 << Registry.ALL.size());
    Set<Analysis> analyses = EnumSet.noneOf(Analysis.class);
    for (AnalysisDefinition<?> definition : Registry.ALL) {
      if (has(analysisBits, definition.snapshotBit())) {
        analyses.add(definition.analysis());
      }
    }
    requireSame(options, GraphOptions.ANALYSES, analyses);
    int optionBits = in.readBelow(1 << meaning.size());
    for (int bit = 0; bit < meaning.size(); bit++) {
      requireSame(options, meaning.get(bit), has(optionBits, bit), in);
    }
  }

  private static <T> void requireSame(
      Options options, Option<T> option, boolean set, BinaryReader in) {
    Syntax<T> syntax = option.syntax();
    T stored =
        set ? syntax.parse().apply(syntax.isFlag() ? "true" : in.readText()) : option.fallback();
    requireSame(options, option, stored);
  }

  private static <T> void requireSame(Options options, Option<T> option, T stored) {
    if (!options.get(option).equals(stored)) {
      throw new IllegalArgumentException(
          "the snapshot was made with %s, not %s"
              .formatted(options.wording().choice(option, stored), options.choice(option)));
    }
  }

  private static boolean has(int bits, int bit) {
    return (bits >> bit & 1) != 0;
  }
}
