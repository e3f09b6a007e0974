package dev.linchpin.core.internal.storage.snapshot;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sections of a snapshot of any format, to be read once and in order. */
public abstract sealed class SnapshotReader permits TaggedSections, LegacySections {
  final BinaryReader in;

  SnapshotReader(BinaryReader in) {
    this.in = in;
  }

  /**
   * Checks the options, has an action read the other sections, and verifies the checksum.
   *
   * @param mayBeSpilled whether the snapshot is a job's, which may have spilled components
   * @throws IllegalArgumentException if an option differs, which it names
   */
  public static void read(
      InputStream stream, GraphOptions options, boolean mayBeSpilled, Consumer<SnapshotReader> rest)
      throws IOException {
    try {
      SnapshotReader sections = open(new PushbackInputStream(stream), mayBeSpilled);
      StoredOptions.requireSame(
          options.given(), GraphOptions.MEANING, sections.get(Section.OPTIONS));
      rest.accept(sections);
      sections.skipRest();
      sections.in.verifyChecksum();

    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Goes on to a section; null if the snapshot has none such. */
  public abstract @Nullable BinaryReader find(Section section);

  /** Goes on to a section that must be there. */
  public final BinaryReader get(Section section) {
    BinaryReader found = find(section);
    if (found == null) {
      throw BinaryReader.damaged("a section is missing");
    }
    return found;
  }

  /** If not, every section must be read to its end. */
  public abstract boolean canSkip();

  abstract void skipRest();

  private static SnapshotReader open(PushbackInputStream stream, boolean mayBeSpilled)
      throws IOException {
    BinaryReader in = new BinaryReader(stream);
    if (mayBeSpilled && LegacySections.startsSpilled(stream)) {
      return LegacySections.spilled(in);
    }
    if (!SnapshotWriter.MAGIC.chars().allMatch(expected -> in.readByte() == expected)) {
      throw BinaryReader.damaged("it is not a graph snapshot");
    }
    long format = in.readUnsigned();
    if (format < 1 || format > SnapshotWriter.FORMAT) {
      throw new IOException(
          "the snapshot has format %d, and this release reads up to format %d"
              .formatted(format, SnapshotWriter.FORMAT));
    }
    return format == SnapshotWriter.FORMAT ? new TaggedSections(in) : LegacySections.of(in, format);
  }
}
