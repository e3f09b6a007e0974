package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;

/** A workload as one stream: its edges added in random order, then churn, half of it removals. */
final class ChangeStream {
  static final String HEADER = "op,source,target\n";

  private static final int DRAWN_AT_ONCE = 10_000;

  private final LongArrayList edges;
  private final BitSet removals = new BitSet();
  private final int built;

  ChangeStream(Workload workload, int churn) {
    edges = new LongArrayList(workload.edges());
    built = edges.size();
    for (int drawn = 0; drawn < churn; drawn += DRAWN_AT_ONCE) {
      Window window = workload.next(DRAWN_AT_ONCE);
      for (int i = 0; i < Math.max(window.removed().size(), window.added().size()); i++) {
        if (i < window.removed().size()) {
          removals.set(edges.size());
          edges.add(window.removed().getLong(i));
        }
        if (i < window.added().size()) {
          edges.add(window.added().getLong(i));
        }
      }
    }
  }

  int size() {
    return edges.size();
  }

  /** How many changes come before the churn. */
  int built() {
    return built;
  }

  String json(int row) {
    long edge = edges.getLong(row);
    return "{\"op\":\""
        + op(row)
        + "\",\"source\":"
        + Edges.source(edge)
        + ",\"target\":"
        + Edges.target(edge)
        + "}";
  }

  void writeCsv(Path file, int from, int to) throws IOException {
    writeCsv(file, from, to, Ids.DENSE);
  }

  void writeCsv(Path file, int from, int to, Ids ids) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(HEADER);
      for (int row = from; row < to; row++) {
        out.write(op(row) + "," + String.join(",", ends(row, ids)) + "\n");
      }
    }
  }

  boolean removes(int row) {
    return removals.get(row);
  }

  String ends(int row, String between) {
    return Edges.source(edges.getLong(row)) + between + Edges.target(edges.getLong(row));
  }

  String[] ends(int row, Ids ids) {
    long edge = edges.getLong(row);
    return new String[] {ids.text(Edges.source(edge)), ids.text(Edges.target(edge))};
  }

  /** For a removal, the row that added its edge; for an add, the row that removes it, or -1. */
  int[] partners() {
    int[] partners = new int[size()];
    Long2IntOpenHashMap addedIn = new Long2IntOpenHashMap(built);
    for (int row = 0; row < partners.length; row++) {
      if (removes(row)) {
        partners[row] = addedIn.remove(edges.getLong(row));
        partners[partners[row]] = row;
      } else {
        partners[row] = -1;
        addedIn.put(edges.getLong(row), row);
      }
    }
    return partners;
  }

  String op(int row) {
    return removes(row) ? "remove" : "add";
  }
}
