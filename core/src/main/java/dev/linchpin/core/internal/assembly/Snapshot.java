package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.internal.graph.GraphCodec;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;

/**
 * The stored form of a graph. It holds the graph and the ids, and no structure, so it outlives any
 * change of algorithm. Every release must read every earlier format.
 *
 * <pre>
 * "LPG", the format (1), the analyses as bits, the options as bits
 * the vertices and edges, as in GraphCodec
 * each tracker's ids
 * a checksum of all the above
 * </pre>
 */
public final class Snapshot {
  private static final String MAGIC = "LPG";
  private static final int FORMAT = 1;

  // The positions are the stored bits.
  private static final List<Analysis> ANALYSES =
      List.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.SCC, Analysis.FOREST);
  private static final List<String> OPTIONS =
      List.of("directed", "parallelEdges", "dropIsolated", "expiry");

  private Snapshot() {}

  public static void write(Analyses analyses, GraphOptions options, OutputStream stream)
      throws IOException {
    write(analyses, options, analyses.graph().vertices().all(), stream);
  }

  /** Reading it back numbers the vertices in this order. */
  static void write(
      Analyses analyses, GraphOptions options, IntArrayList order, OutputStream stream)
      throws IOException {
    try {
      BinaryWriter out = new BinaryWriter(stream);
      MAGIC.chars().forEach(out::writeByte);
      out.writeUnsigned(FORMAT);
      out.writeUnsigned(analysisBits(options));
      out.writeUnsigned(optionBits(options));
      IntUnaryOperator positions = new GraphCodec(analyses.graph(), options).write(order, out);
      analyses.trackers().forEach(tracker -> tracker.save(out, positions));
      out.writeChecksum();
      out.flush();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Fills empty analyses. */
  public static void read(InputStream stream, GraphOptions options, Analyses analyses)
      throws IOException {
    try {
      BinaryReader in = new BinaryReader(stream);
      readHeader(in, options);
      analyses.load(new GraphCodec(analyses.graph(), options).read(in));
      analyses.trackers().forEach(tracker -> tracker.restore(in));
      in.verifyChecksum();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void readHeader(BinaryReader in, GraphOptions options) throws IOException {
    if (!MAGIC.chars().allMatch(expected -> in.readByte() == expected)) {
      throw BinaryReader.damaged("it is not a graph snapshot");
    }
    long format = in.readUnsigned();
    if (format != FORMAT) {
      throw new IOException(
          "the snapshot has format " + format + ", and this release reads only format " + FORMAT);
    }
    int analyses = in.readBelow(1 << ANALYSES.size());
    if (analyses != analysisBits(options)) {
      throw contradiction("analyses", names(analyses), names(analysisBits(options)));
    }
    int stored = in.readBelow(1 << OPTIONS.size());
    for (int bit = 0; bit < OPTIONS.size(); bit++) {
      if (has(stored, bit) != has(optionBits(options), bit)) {
        throw contradiction(OPTIONS.get(bit), has(stored, bit), !has(stored, bit));
      }
    }
  }

  private static IllegalArgumentException contradiction(String option, Object was, Object is) {
    return new IllegalArgumentException(
        "the snapshot was made with " + option + "(" + was + "), not " + option + "(" + is + ")");
  }

  private static int analysisBits(GraphOptions options) {
    return options.analyses().stream().mapToInt(analysis -> 1 << ANALYSES.indexOf(analysis)).sum();
  }

  private static int optionBits(GraphOptions options) {
    return (options.directed() ? 1 : 0)
        | (options.parallelEdges() ? 2 : 0)
        | (options.dropIsolated() ? 4 : 0)
        | (options.expiry() ? 8 : 0);
  }

  private static boolean has(int bits, int bit) {
    return (bits >> bit & 1) != 0;
  }

  private static String names(int analysisBits) {
    List<String> names = new ArrayList<>();
    for (int bit = 0; bit < ANALYSES.size(); bit++) {
      if (has(analysisBits, bit)) {
        names.add(ANALYSES.get(bit).name().toLowerCase(Locale.ROOT));
      }
    }
    return String.join(", ", names);
  }
}
