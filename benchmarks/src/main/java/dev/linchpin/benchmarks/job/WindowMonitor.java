package dev.linchpin.benchmarks.job;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;

/** Reads a job's standard output, and notes the time and the job's memory at each window's end. */
final class WindowMonitor {
  private static final byte[] CLOSED =
      "{\"type\":\"window.closed\"".getBytes(StandardCharsets.US_ASCII);

  private final Process job;
  private final CRC32C checksum = new CRC32C();
  private final LongArrayList times = new LongArrayList();
  private final LongArrayList resident = new LongArrayList();

  WindowMonitor(Process job) {
    this.job = job;
  }

  void readAll() throws IOException {
    readUpTo(Integer.MAX_VALUE);
  }

  void read(int windows) throws IOException {
    readUpTo(windows);
    if (times.size() < windows) {
      throw new IllegalStateException("the job ended after " + times.size() + " windows");
    }
  }

  long checksum() {
    return checksum.getValue();
  }

  /** From the end of this window to that of the last. */
  double windowsASecond(int from) {
    return (times.size() - 1 - from) / ((double) (times.topLong() - times.getLong(from)) / 1e9);
  }

  /** In seconds. */
  double longestPause() {
    long longest = 0;
    for (int i = 1; i < times.size(); i++) {
      longest = Math.max(longest, times.getLong(i) - times.getLong(i - 1));
    }
    return (double) longest / 1e9;
  }

  /** The most megabytes in each quarter of the windows. */
  String residentByQuarter() {
    long[] most = new long[4];
    for (int i = 0; i < resident.size(); i++) {
      int quarter = i * most.length / resident.size();
      most[quarter] = Math.max(most[quarter], resident.getLong(i));
    }
    return Arrays.stream(most).mapToObj(Long::toString).collect(Collectors.joining(" / "));
  }

  private void readUpTo(int windows) throws IOException {
    InputStream events = job.getInputStream();
    byte[] buffer = new byte[1 << 16];
    int matched = 0;
    boolean inLine = false;
    for (int read; (inLine || times.size() < windows) && (read = events.read(buffer)) >= 0; ) {
      inLine = buffer[read - 1] != '\n';
      checksum.update(buffer, 0, read);
      for (int i = 0; i < read; i++) {
        while (matched == 0 && i < read - 1 && buffer[i] != CLOSED[0]) {
          i++;
        }
        matched = buffer[i] == CLOSED[matched] ? matched + 1 : 0;
        if (matched == CLOSED.length) {
          matched = 0;
          times.add(System.nanoTime());
          resident.add(residentMegabytes());
        }
      }
    }
  }

  /** Zero where the system does not tell. */
  private long residentMegabytes() {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(job.pid()), "status")).stream()
              .filter(line -> line.startsWith("VmRSS:"))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum()
          >> 10;
    } catch (IOException notLinux) {
      return 0;
    }
  }
}
