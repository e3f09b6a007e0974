package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.graph.Locality;
import dev.linchpin.core.internal.util.Tuning;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * Numbers a graph's vertices anew, in the order of their ids, by way of a snapshot.
 *
 * <p>Vertices are numbered as they arrive. On a road map that arrives in random order, every step
 * of a search is then a cache miss, though near ids would have been near on the map. Renumbering
 * costs as much as a restore, so it waits for changes in proportion to the graph's size.
 */
public final class Renumbering {
  // A smaller graph fits in the cache, and a denser one is seldom searched.
  private static final int LEAST_VERTICES = 1 << 16;
  private static final int MOST_EDGES_A_VERTEX = 4;

  private static final int ELEMENTS_A_CHANGE = 4;
  private static final int LOOKS_BEFORE_RENUMBERING = 8;
  private static final double LEAST_GAIN = 0.2;

  private final Tuning tuning;
  private long changesSinceRenumbering;
  private long changesSinceLook;

  /** For a graph that has seen no change. */
  public Renumbering(Tuning tuning) {
    this.tuning = tuning;
  }

  /** Counts a window's changes, and tells whether the caller should renumber now. */
  public boolean isDue(Graph graph, int changes) {
    changesSinceRenumbering += changes;
    changesSinceLook += changes;
    long interval = (graph.vertices().count() + graph.edgeCount()) / ELEMENTS_A_CHANGE;
    if (changesSinceRenumbering <= interval
        || changesSinceLook <= interval / LOOKS_BEFORE_RENUMBERING) {
      return false;
    }
    changesSinceLook = 0;
    boolean due = pays(graph);
    changesSinceRenumbering = due ? 0 : changesSinceRenumbering;
    return due;
  }

  /** Returns what fills empty analyses with the same graph and ids. It does not hold the old. */
  public static Consumer<Analyses> copyInIdOrder(Analyses analyses) {
    Pieces snapshot = new Pieces();
    try {
      Snapshot.write(analyses, analyses.graph().vertices().allInIdOrder(), snapshot);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return empty -> {
      try {
        Snapshot.read(snapshot.toInput(), empty);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private boolean pays(Graph graph) {
    int vertices = graph.vertices().count();
    return switch (tuning.rebuild()) {
      case NEVER -> false;
      case ALWAYS -> changesSinceRenumbering > 2L * vertices;
      case WHEN_CHEAPER ->
          vertices >= LEAST_VERTICES
              && graph.edgeCount() <= (long) MOST_EDGES_A_VERTEX * vertices
              && Locality.gainOfIdOrder(graph) >= LEAST_GAIN;
    };
  }

  /** Bytes in memory, which may be more than one array holds. */
  private static final class Pieces extends OutputStream {
    private final List<InputStream> pieces = new ArrayList<>();

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      pieces.add(new ByteArrayInputStream(Arrays.copyOfRange(bytes, from, from + length)));
    }

    InputStream toInput() {
      return new SequenceInputStream(Collections.enumeration(pieces));
    }
  }
}
