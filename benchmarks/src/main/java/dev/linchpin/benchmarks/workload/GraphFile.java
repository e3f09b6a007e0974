package dev.linchpin.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.tukaani.xz.XZInputStream;

/**
 * Reads SNAP and KONECT edge lists, DIMACS road files and Matrix Market files. Vertices keep their
 * numbers, less one in the formats that count from 1, so that the file's locality stays.
 */
final class GraphFile {
  private static final int LARGEST_VERTEX = 1 << 28;

  private final EdgeSet edges;
  private int firstVertex;
  private boolean bothWays;
  private boolean sizeLineAhead;

  private GraphFile(boolean directed) {
    edges = new EdgeSet(directed);
  }

  static EdgeSet read(Path path, boolean directed) {
    GraphFile file = new GraphFile(directed);
    int number = 0;
    try (InputStream stored = new BufferedInputStream(Files.newInputStream(path));
        BufferedReader in =
            new BufferedReader(new InputStreamReader(unpack(path, stored), UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        number++;
        file.parse(line);
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          path + ":" + number + ": expected two vertex numbers below " + LARGEST_VERTEX, e);
    } catch (IOException e) {
      throw new IllegalArgumentException(path + ": cannot be read: " + e.getMessage(), e);
    }
    if (file.edges.vertices() == 0) {
      throw new IllegalArgumentException(path + " holds no edges");
    }
    return file.edges;
  }

  private void parse(String line) {
    StringTokenizer fields = new StringTokenizer(line, " \t,");
    String first = fields.hasMoreTokens() ? fields.nextToken() : "#";
    if (first.equals("p") || line.startsWith("%%MatrixMarket")) {
      firstVertex = 1;
      sizeLineAhead = !first.equals("p");
      bothWays = !sizeLineAhead || line.contains("symmetric");
    } else if (first.startsWith("#") || first.startsWith("%") || first.equals("c")) {
      return;
    } else if (sizeLineAhead) {
      sizeLineAhead = false;
    } else {
      int source = vertex(first.equals("a") ? next(fields) : first);
      int target = vertex(next(fields));
      if (bothWays) {
        edges.addBothWays(source, target);
      } else {
        edges.add(source, target);
      }
    }
  }

  private int vertex(String field) {
    int number = Integer.parseInt(field);
    if (number < firstVertex || number >= LARGEST_VERTEX) {
      throw new NumberFormatException(field);
    }
    return number - firstVertex;
  }

  private static String next(StringTokenizer fields) {
    return fields.hasMoreTokens() ? fields.nextToken() : "";
  }

  private static InputStream unpack(Path path, InputStream stored) throws IOException {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".gz")) {
      return new GZIPInputStream(stored);
    }
    if (name.endsWith(".xz")) {
      return new XZInputStream(stored);
    }
    if (!name.endsWith(".zip")) {
      return stored;
    }
    ZipInputStream zip = new ZipInputStream(stored);
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      if (!entry.isDirectory() && !entry.getName().toLowerCase(Locale.ROOT).contains("readme")) {
        break;
      }
    }
    return zip;
  }
}
