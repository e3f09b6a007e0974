package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Each graph's speed-up by window size, and its form as CSV. */
final class SpeedCurves {
  private static final String HEADER = "graph,window,mean_ms,recompute_ms,speed_up";

  record Point(int window, double mean, double recompute) {
    double speedUp() {
      return recompute / mean;
    }
  }

  private final Map<String, List<Point>> byGraph = new LinkedHashMap<>();

  /** A file that does not exist yet has no curves. */
  static SpeedCurves read(Path csv) {
    SpeedCurves curves = new SpeedCurves();
    try {
      List<String> lines = Files.exists(csv) ? Files.readAllLines(csv) : List.of();
      for (String line : lines) {
        if (!line.equals(HEADER)) {
          String[] cells = line.split(",", -1);
          double mean = Double.parseDouble(cells[2]);
          Point point = new Point(Integer.parseInt(cells[1]), mean, Double.parseDouble(cells[3]));
          curves.byGraph.computeIfAbsent(cells[0], name -> new ArrayList<>()).add(point);
        }
      }
    } catch (IOException | NumberFormatException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException(csv + " is not a file of " + HEADER, e);
    }
    return curves;
  }

  static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be written: " + e, e);
    }
  }

  /** Where the curve falls through 1, by interpolation on logarithmic axes. */
  static String breakEven(List<Point> points) {
    Point before = points.get(0);
    if (before.speedUp() < 1) {
      return "under " + MarkdownTable.rounded(before.window());
    }
    for (Point point : points) {
      if (point.speedUp() < 1) {
        double share = Math.log(before.speedUp()) / Math.log(before.speedUp() / point.speedUp());
        double step = (double) point.window() / before.window();
        return "about " + MarkdownTable.rounded(before.window() * Math.pow(step, share));
      }
      before = point;
    }
    return "over " + MarkdownTable.rounded(before.window());
  }

  void put(String graph, List<Point> points) {
    byGraph.put(graph, points);
  }

  Map<String, List<Point>> byGraph() {
    return byGraph;
  }

  String toCsv() {
    StringBuilder csv = new StringBuilder(HEADER + "\n");
    byGraph.forEach(
        (graph, points) -> {
          for (Point point : points) {
            csv.append(
                String.format(
                    Locale.ROOT,
                    "%s,%d,%.6f,%.6f,%.2f\n",
                    graph,
                    point.window(),
                    point.mean(),
                    point.recompute(),
                    point.speedUp()));
          }
        });
    return csv.toString();
  }
}
