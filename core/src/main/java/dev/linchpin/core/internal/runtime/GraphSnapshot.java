package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.IntUnaryOperator;

/**
 * The stored form of a graph. It holds the graph and the ids, and no structure, so it outlives any
 * change of algorithm. Every release must read every earlier format.
 *
 * <pre>
 * "LPG", the format: 2 if any edge id, span or row is held, or else 1
 * the analyses and the options, as in StoredOptions
 * the vertices and edges, as in GraphCodec
 * each tracker's ids
 * in format 2, the holds, as in HoldListing
 * in a shard, which has no ids, the links that it has sent, as in SentLinks
 * a checksum of all the above
 * </pre>
 */
public final class GraphSnapshot {
  private static final String MAGIC = "LPG";
  private static final int PLAIN = 1;
  private static final int WITH_HOLDS = 2;

  private GraphSnapshot() {}

  /** Writes the graph and its ids, and leaves the stream open. */
  public static void write(GraphRuntime analyses, OutputStream stream) throws IOException {
    GraphOptions options = analyses.options();
    try {
      BinaryWriter out = new BinaryWriter(stream);
      MAGIC.chars().forEach(out::writeByte);
      out.writeUnsigned(!analyses.resolver().isEmpty() ? WITH_HOLDS : PLAIN);
      StoredOptions.write(options.given(), GraphOptions.MEANING, out);
      IntUnaryOperator positions = analyses.codec(options).write(out);
      analyses.trackers().forEach(tracker -> tracker.save(out, positions));
      if (!analyses.resolver().isEmpty()) {
        analyses.resolver().listing().write(out);
      }
      ShardGraph shard = analyses.shard();
      if (shard != null) {
        shard.sent().write(out, positions);
      }
      out.writeChecksum();
      out.flush();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Fills empty analyses. */
  public static void read(InputStream stream, GraphRuntime analyses) throws IOException {
    GraphOptions options = analyses.options();
    try {
      BinaryReader in = new BinaryReader(stream);
      readBody(in, readHeader(in, options), analyses);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  static void readBody(BinaryReader in, boolean hasHolds, GraphRuntime analyses) {
    int[] refs = analyses.codec(analyses.options()).read(in, 0);
    analyses.adoptAll();
    analyses.trackers().forEach(tracker -> tracker.restore(in, refs));
    if (hasHolds) {
      analyses.resolver().read(in);
    }
    ShardGraph shard = analyses.shard();
    if (shard != null) {
      shard.sent().read(in);
    }
    in.verifyChecksum();
  }

  /** Returns whether there are holds. */
  static boolean readHeader(BinaryReader in, GraphOptions options) throws IOException {
    if (!MAGIC.chars().allMatch(expected -> in.readByte() == expected)) {
      throw BinaryReader.damaged("it is not a graph snapshot");
    }
    long format = in.readUnsigned();
    if (format != PLAIN && format != WITH_HOLDS) {
      throw new IOException(
          "the snapshot has format "
              + format
              + ", and this release reads up to format "
              + WITH_HOLDS);
    }
    StoredOptions.requireSame(options.given(), GraphOptions.MEANING, in);
    return format == WITH_HOLDS;
  }
}
