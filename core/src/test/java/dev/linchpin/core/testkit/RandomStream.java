package dev.linchpin.core.testkit;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Seeded windows over one shape of graph. The graph fills and drains in phases, so a stream passes
 * through forests, single blocks and all between.
 */
public final class RandomStream {
  private enum Shape {
    TANGLE,
    SOCIAL,
    GRID,
    RING,
    WHEEL,
    LADDER,
    WINDMILL,
    CLIQUES
  }

  // Long shared beginnings, beginnings of each other, and where UTF-8 and UTF-16 sort differently.
  private static final List<String> AWKWARD =
      List.of(
          "#",
          "#\0",
          "#?",
          "customer/eu-west/0000000#",
          "customer/eu-west/0000000#@example.com",
          "x".repeat(150) + "#",
          "\uD83D\uDE00#",
          "\uFF21#",
          "\uD83D#",
          "zo\u00EB#");

  private final Random random;
  private final Shape shape;
  private final int vertices;
  private final int largestWindow;
  private final int idStyle;
  private final double vertexChanges;
  private final boolean expiry;
  private final List<int[]> added = new ArrayList<>();
  private int wantedEdges;
  private long clock;

  public RandomStream(long seed, int mostVertices, boolean expiry) {
    this.random = new Random(seed);
    this.expiry = expiry;
    shape = Shape.values()[Math.floorMod(random.nextInt(), Shape.values().length)];
    vertices = 4 + random.nextInt(random.nextBoolean() ? 12 : mostVertices - 3);
    largestWindow = List.of(1, 3, 8, vertices, 3 * vertices).get(random.nextInt(5));
    idStyle = random.nextInt(4);
    vertexChanges = random.nextBoolean() ? 0 : 0.05;
  }

  public StreamWindow next() {
    boolean first = wantedEdges == 0;
    if (first || random.nextInt(8) == 0) {
      wantedEdges = 1 + (int) (vertices * (0.5 + 3.5 * Math.pow(random.nextDouble(), 2)));
    }
    int size = first && random.nextBoolean() ? wantedEdges : 1 + random.nextInt(largestWindow);
    List<StreamWindow.Change> changes = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      changes.add(change());
    }
    boolean expires = expiry && random.nextInt(3) > 0;
    return new StreamWindow(changes, expires ? clock - random.nextInt(6 * vertices) : NO_TIME);
  }

  public String anyVertex() {
    return name(random.nextInt(vertices));
  }

  private StreamWindow.Change change() {
    if (random.nextDouble() < vertexChanges) {
      String vertex = anyVertex();
      Op op = random.nextInt(3) == 0 ? Op.ADD_VERTEX : Op.REMOVE_VERTEX;
      return new StreamWindow.Change(op, vertex, vertex, 1, NO_TIME);
    }
    if (added.isEmpty() || random.nextDouble() < (added.size() < wantedEdges ? 0.85 : 0.3)) {
      int[] edge = edge();
      added.add(edge);
      double weight = random.nextInt(4) == 0 ? random.nextGaussian() : random.nextInt(5) - 1;
      long time = expiry && random.nextInt(10) > 0 ? ++clock - random.nextInt(5) : NO_TIME;
      return new StreamWindow.Change(Op.ADD, name(edge[0]), name(edge[1]), weight, time);
    }
    int[] edge = random.nextInt(8) == 0 ? edge() : added.remove(random.nextInt(added.size()));
    return new StreamWindow.Change(Op.REMOVE, name(edge[0]), name(edge[1]), 1, NO_TIME);
  }

  private int[] edge() {
    int u = random.nextInt(vertices);
    int any = random.nextInt(vertices);
    int side = (int) Math.sqrt(vertices);
    int v =
        switch (shape) {
          case TANGLE -> any;
          case SOCIAL -> (int) (vertices * Math.pow(random.nextDouble(), 3));
          case GRID -> u + (random.nextBoolean() ? 1 : side);
          case RING -> random.nextInt(20) == 0 ? any : u + 1;
          case WHEEL -> random.nextBoolean() ? 0 : u + 1;
          case LADDER -> random.nextInt(3) == 0 ? u ^ 1 : u + 2;
          case WINDMILL -> random.nextInt(3) == 0 ? u ^ 1 : 0;
          case CLIQUES -> random.nextInt(8) == 0 ? any : u - u % 5 + random.nextInt(5);
        };
    return random.nextBoolean() ? new int[] {u, v % vertices} : new int[] {v % vertices, u};
  }

  private String name(int vertex) {
    if (idStyle == 0) {
      return Integer.toString(vertex);
    }
    if (idStyle == 3) {
      return AWKWARD.get(vertex % AWKWARD.size()).replace("#", "k" + vertex / AWKWARD.size());
    }
    if (idStyle == 1 || vertex % 3 == 0) {
      return Long.toString((vertex * 37L % 101 - 30) * 1_000_000_007L + vertex);
    }
    return (vertex % 3 == 1 ? "v" : "0") + vertex;
  }
}
