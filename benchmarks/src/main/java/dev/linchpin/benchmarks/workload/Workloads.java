package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Makes a {@link Workload} from its description. The same seed gives the same stream. */
public final class Workloads {
  /** For the help of an option that takes a description. */
  public static final String SYNTAX =
      "rmat[:SCALE[:EDGES_A_VERTEX[:A:B:C]]] (20:8:0.45:0.15:0.15), grid[:SIDE[:SHARE]]"
          + " (1000:0.7), identity[:VERTICES] (3000000), ring, wheel, star, path, ladder or halves, each with [:VERTICES]"
          + " (1000000), or an edge list, DIMACS or Matrix Market file (also .gz, .xz, .zip).";

  // So that an addition is seldom the undoing of the window before, which would still be in cache.
  private static final double SHARE_PRESENT = 0.98;

  private final String description;
  private final String[] parts;
  private final boolean directed;
  private final SplittableRandom random;

  private Workloads(String description, boolean directed, long seed) {
    this.description = description;
    this.parts = description.split(":", -1);
    this.directed = directed;
    this.random = new SplittableRandom(seed);
  }

  /** See {@link #SYNTAX}; throws {@link IllegalArgumentException} for anything else. */
  public static Workload undirected(String description, long seed) {
    return new Workloads(description, false, seed).make();
  }

  /** A grid and a DIMACS file have arcs both ways; other files and the shapes as they are given. */
  public static Workload directed(String description, long seed) {
    return new Workloads(description, true, seed).make();
  }

  private Workload make() {
    return switch (parts[0]) {
      case "rmat" -> rmat();
      case "grid" -> grid();
      case "identity" -> identity();
      case "ring", "wheel", "star", "path", "ladder", "halves" -> shape();
      default -> file();
    };
  }

  private Workload rmat() {
    int scale = (int) argument(1, 20, 2, 28);
    int edges = (int) (argument(2, 8, 0, (1 << 29) >> scale) * (1 << scale));
    double[] abc = {argument(3, 0.45, 0, 1), argument(4, 0.15, 0, 1), argument(5, 0.15, 0, 1)};
    if (abc[0] + abc[1] + abc[2] > 1) {
      throw new IllegalArgumentException(description + ": the probabilities add up to over 1");
    }
    RmatSupply supply = new RmatSupply(new Rmat(scale, abc, directed), edges, random);
    EdgePool present = new EdgePool(supply.take(edges), random);
    return new Workload(description, 1 << scale, present, supply, LongList.of());
  }

  private Workload grid() {
    int side = (int) argument(1, 1000, 2, 10_000);
    EdgeSet grid = new EdgeSet(directed);
    for (int vertex = 0; vertex < side * side; vertex++) {
      if (vertex % side > 0) {
        grid.addBothWays(vertex - 1, vertex);
      }
      if (vertex >= side) {
        grid.addBothWays(vertex - side, vertex);
      }
    }
    return pooled(description, grid, argument(2, 0.7, 0, 1), LongList.of());
  }

  /** Groups of 2 to 8: each a random tree, with one more edge for about a third of its vertices. */
  private Workload identity() {
    int count = (int) argument(1, 3_000_000, 8, 1 << 27);
    EdgeSet groups = new EdgeSet(directed);
    for (int first = 0, size; first < count - 1; first += size) {
      size = Math.min(random.nextInt(2, 9), count - first);
      for (int member = 1; member < size; member++) {
        groups.add(first + member, first + random.nextInt(member));
        if (random.nextInt(3) == 0) {
          groups.add(first + member, first + (member + random.nextInt(1, size)) % size);
        }
      }
    }
    return pooled(description, groups, SHARE_PRESENT, LongList.of());
  }

  private Workload shape() {
    int count = (int) argument(1, 1_000_000, 8, 1 << 27);
    int half = count / 2;
    EdgeSet shape = new EdgeSet(directed);
    LongList flapping = LongList.of();
    switch (parts[0]) {
      case "path" -> path(shape, 0, count);
      case "ring" -> ring(shape, 0, count);
      case "star" -> star(shape, count);
      case "wheel" -> {
        star(shape, count);
        ring(shape, 1, count);
      }
      case "ladder" -> {
        path(shape, 0, half);
        path(shape, half, 2 * half);
        for (int rung = 0; rung < half; rung++) {
          shape.add(rung, half + rung);
        }
      }
      default -> {
        chordedRing(shape, 0, half);
        chordedRing(shape, half, count);
        flapping = LongList.of(Edges.link(half / 2, half + half / 2));
      }
    }
    return pooled(description, shape, 1, flapping);
  }

  private Workload file() {
    Path path = Path.of(description);
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException(description + " is no file. A graph is " + SYNTAX);
    }
    String name = String.valueOf(path.getFileName());
    return pooled(name, GraphFile.read(path, directed), SHARE_PRESENT, LongList.of());
  }

  private Workload pooled(String name, EdgeSet all, double share, LongList flapping) {
    EdgePool absent = new EdgePool(all.distinct(), random);
    LongArrayList present = absent.take((int) Math.round(share * absent.edges().size()));
    return new Workload(name, all.vertices(), new EdgePool(present, random), absent, flapping);
  }

  private static void path(EdgeSet shape, int from, int to) {
    for (int vertex = from + 1; vertex < to; vertex++) {
      shape.add(vertex - 1, vertex);
    }
  }

  private static void ring(EdgeSet shape, int from, int to) {
    path(shape, from, to);
    shape.add(to - 1, from);
  }

  private static void star(EdgeSet shape, int count) {
    for (int leaf = 1; leaf < count; leaf++) {
      shape.add(0, leaf);
    }
  }

  private void chordedRing(EdgeSet shape, int from, int to) {
    ring(shape, from, to);
    for (int vertex = from; vertex < to; vertex++) {
      shape.add(vertex, random.nextInt(from, to));
    }
  }

  private double argument(int index, double usual, double least, double most) {
    if (index >= parts.length) {
      return usual;
    }
    String problem = description + ": '" + parts[index] + "' is not a number";
    try {
      double value = Double.parseDouble(parts[index]);
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(problem, e);
    }
    throw new IllegalArgumentException(problem + " from " + (long) least + " to " + (long) most);
  }
}
