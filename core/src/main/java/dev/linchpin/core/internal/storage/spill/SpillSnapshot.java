package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.runtime.StoredOptions;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;

/**
 * The stored form of a graph that has a cold part. It is whole only together with its store.
 *
 * <pre>
 * the analyses and the options, as in StoredOptions
 * the Totals
 * the records of the units on the heap, as in RecordWriter.writeAll
 * the Shelf
 * a checksum of all the above
 * </pre>
 */
final class SpillSnapshot {
  private SpillSnapshot() {}

  static void write(GraphRuntime hot, SpillStore shelf, OutputStream stream) throws IOException {
    try {
      BinaryWriter out = new BinaryWriter(stream);
      StoredOptions.write(hot.options().given(), GraphOptions.MEANING, out);
      out.writeBytes(hot.totals().save());
      SpillUnits units = new SpillUnits(hot, null);
      new RecordWriter(units, out).writeAll(IntStream.range(0, units.count()));
      shelf.write(out);
      out.writeChecksum();
      out.flush();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Fills an empty graph and an empty shelf, and returns a vertex of each unit. */
  static IntList read(InputStream stream, GraphRuntime hot, SpillStore shelf) throws IOException {
    try {
      BinaryReader in = new BinaryReader(stream);
      StoredOptions.requireSame(hot.options().given(), GraphOptions.MEANING, in);
      byte[] totals = in.readBytes();
      ComponentLoader adoption = new ComponentLoader(hot, /* onlySeen= */ false);
      adoption.addAll(in);
      adoption.admit(/* isNew= */ true);
      hot.totals().restore(totals);
      shelf.read(in);
      in.verifyChecksum();
      return adoption.firstRefs();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
