package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.state.ChecksummedValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * The options of a run, with the format of its state. Every format has the same first line, which
 * shows that Linchpin made the folder. Since format 3, it also has a checksum.
 */
record OptionsFile(Path path) {
  private static final String HEADING = "The options that this state was made with";
  private static final String CHECKSUM = "checksum";

  /** Adds the format and the checksum to the options. */
  static String text(SortedMap<String, String> all) throws IOException {
    all.put("format", Integer.toString(ChecksummedValue.FORMAT));
    all.put(CHECKSUM, checksum(all));
    Properties properties = new Properties();
    properties.putAll(all);
    StringWriter text = new StringWriter();
    properties.store(text, HEADING);
    return text.toString();
  }

  boolean hasHeading() {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    byte[] heading = ("#" + HEADING).getBytes(StandardCharsets.UTF_8);
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(heading.length), heading);
    } catch (IOException e) {
      return false;
    }
  }

  /** Fails if it is damaged, or of a newer format. */
  Map<String, String> read() {
    Properties properties = new Properties();
    try (Reader reader = Files.newBufferedReader(path)) {
      properties.load(reader);
    } catch (IOException | IllegalArgumentException e) {
      throw ChecksummedValue.damaged(path + " is missing or unreadable");
    }
    String format = properties.getProperty("format", "");
    if (!format.matches("\\d{1,9}")) {
      throw ChecksummedValue.damaged(path + " names no format");
    }
    ChecksummedValue.requireReadable(Integer.parseInt(format));
    SortedMap<String, String> options = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> options.put(key, properties.getProperty(key)));
    String recorded = options.remove(CHECKSUM);
    boolean needsChecksum = recorded != null || Integer.parseInt(format) >= 3;
    if (!hasHeading() || (needsChecksum && !checksum(options).equals(recorded))) {
      throw ChecksummedValue.damaged(path + " is not as it was written");
    }
    return options;
  }

  private static String checksum(SortedMap<String, String> options) {
    CRC32C crc = new CRC32C();
    options.forEach(
        (key, value) -> crc.update((key + "=" + value + "\n").getBytes(StandardCharsets.UTF_8)));
    return Long.toHexString(crc.getValue());
  }
}
