package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.SpeedCurves.Point;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/** Draws speed-up against window size, both on logarithmic axes. */
final class SpeedChart {
  private static final int LEFT = 90;
  private static final int RIGHT = 690;
  private static final int TOP = 20;
  private static final int BOTTOM = 380;
  // Okabe and Ito's palette, which colour-blind readers can tell apart.
  private static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

  private final Map<String, List<Point>> curves;
  private final StringBuilder svg = new StringBuilder();
  private final int windowDecades;
  private final int lowestDecade;
  private final int highestDecade;

  SpeedChart(SpeedCurves speedCurves) {
    curves = speedCurves.byGraph();
    List<Point> all = curves.values().stream().flatMap(List::stream).toList();
    DoubleSummaryStatistics gains = all.stream().mapToDouble(Point::speedUp).summaryStatistics();
    int largest = all.stream().mapToInt(Point::window).max().orElse(1);
    windowDecades = Math.max(1, (int) Math.ceil(Math.log10(largest)));
    lowestDecade = Math.min(0, (int) Math.floor(Math.log10(gains.getMin())));
    highestDecade = Math.max(1, (int) Math.ceil(Math.log10(gains.getMax())));
  }

  String toSvg() {
    svg.setLength(0);
    svg.append("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 440' role='img'")
        .append(" font-family='sans-serif' font-size='13'>\n")
        .append("<title>Speed-up over recomputing, against window size</title>\n")
        .append("<rect width='720' height='440' fill='white'/>\n");
    drawAxes();
    int index = 0;
    for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
      String color = COLORS.get(index % COLORS.size());
      drawCurve(curve.getValue(), color);
      int row = TOP + 20 * ++index;
      line(RIGHT - 36, row - 4, RIGHT - 12, row - 4, color, 3);
      text(RIGHT - 44, row, "end", curve.getKey());
    }
    return svg.append("</svg>\n").toString();
  }

  private void drawAxes() {
    for (int decade = 0; decade <= windowDecades; decade++) {
      double window = Math.pow(10, decade);
      line(x(window), TOP, x(window), BOTTOM, "#e4e4e4", 1);
      text(x(window), BOTTOM + 20, "middle", MarkdownTable.rounded(window));
    }
    for (int decade = lowestDecade; decade <= highestDecade; decade++) {
      double gain = Math.pow(10, decade);
      line(LEFT, y(gain), RIGHT, y(gain), decade == 0 ? "#333" : "#e4e4e4", 1);
      text(LEFT - 8, y(gain) + 4, "end", MarkdownTable.times(gain));
    }
    text(LEFT + 8, y(1) - 6, "start", "as fast as recomputing");
    text((LEFT + RIGHT) / 2, BOTTOM + 46, "middle", "changes in a window");
  }

  private void drawCurve(List<Point> points, String color) {
    Point before = points.get(0);
    for (Point point : points) {
      long x = x(point.window());
      long y = y(point.speedUp());
      line(x(before.window()), y(before.speedUp()), x, y, color, 2);
      svg.append("<circle cx='" + x + "' cy='" + y + "' r='3.5' fill='" + color + "'/>\n");
      before = point;
    }
  }

  private long x(double window) {
    return Math.round(LEFT + (RIGHT - LEFT) * Math.log10(window) / windowDecades);
  }

  private long y(double gain) {
    double share = (Math.log10(gain) - lowestDecade) / (highestDecade - lowestDecade);
    return Math.round(BOTTOM - (BOTTOM - TOP) * share);
  }

  private void line(long x1, long y1, long x2, long y2, String color, int width) {
    svg.append("<path d='M" + x1 + " " + y1 + "L" + x2 + " " + y2 + "' stroke='" + color + "'")
        .append(" stroke-width='" + width + "'/>\n");
  }

  private void text(long x, long y, String anchor, String text) {
    svg.append("<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "'>")
        .append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
        .append("</text>\n");
  }
}
