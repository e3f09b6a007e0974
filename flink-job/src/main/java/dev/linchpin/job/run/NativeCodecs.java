package dev.linchpin.job.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jpountz.lz4.LZ4Factory;

/** Snappy and LZ4 unpack their native libraries as temporary files, which would outlive a kill. */
public final class NativeCodecs {
  private static final Pattern LZ4_LIBRARY = Pattern.compile("liblz4-java-\\d+\\.so");

  private NativeCodecs() {}

  /** Must come before its first use. */
  public static void unpackSnappyIn(Path folder) {
    System.getProperties().putIfAbsent("org.xerial.snappy.tempdir", folder.toString());
  }

  /** It takes no other folder. But Linux tells which file this process loaded, and can spare it. */
  static void loadLz4AndDeleteItsFiles() {
    LZ4Factory.fastestInstance();
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      Matcher name =
          LZ4_LIBRARY.matcher(
              Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1));
      if (name.find()) {
        Files.deleteIfExists(temporary.resolve(name.group()));
        Files.deleteIfExists(temporary.resolve(name.group() + ".lck"));
      }
    } catch (IOException notLinux) {
      // LZ4 deletes them at an orderly exit.
    }
  }
}
