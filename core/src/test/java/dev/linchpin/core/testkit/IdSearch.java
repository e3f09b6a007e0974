package dev.linchpin.core.testkit;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Searches bytes for ids, in every encoding. Any eight bytes of one are a find. So an id is found
 * across the end of a page, and a random one in a compressed block, which has nothing to save on it
 * the first time.
 */
public final class IdSearch {
  private static final int ATTEMPTS = 100;

  private final Long2ObjectMap<String> idsByPiece = new Long2ObjectOpenHashMap<>();

  public IdSearch(Collection<String> ids) {
    for (String id : ids) {
      for (byte[] encoded : encodings(id)) {
        for (int at = 0; at + Long.BYTES <= encoded.length; at++) {
          idsByPiece.put(ByteBuffer.wrap(encoded).getLong(at), id);
        }
      }
    }
  }

  /** A random id of one of the four kinds that are stored differently. */
  public static String randomId(Random random, int kind) {
    return switch (kind % 4) {
      case 0 -> randomText(random, 'a', 26);
      case 1 -> randomText(random, '\u4e00', 20_000);
      case 2 -> new UUID(random.nextLong(), random.nextLong()).toString();
      default -> Long.toString(random.nextLong() >>> 2 | 1L << 60);
    };
  }

  /** The ids that the bytes hold. */
  public Set<String> in(byte[] bytes) {
    Set<String> found = new TreeSet<>();
    long piece = 0;
    for (byte next : bytes) {
      piece = piece << Byte.SIZE | (next & 0xFF);
      String id = idsByPiece.get(piece);
      if (id != null) {
        found.add(id);
      }
    }
    return found;
  }

  /** The ids that any file below the folder holds, but for a running job's unpacked libraries. */
  public Set<String> in(Path folder) throws IOException {
    Set<String> found = new TreeSet<>();
    readAll(folder).forEach(bytes -> found.addAll(in(bytes)));
    return found;
  }

  /** A running job deletes files, and then all are read again. */
  private static List<byte[]> readAll(Path folder) throws IOException {
    for (int attempt = 1; ; attempt++) {
      List<byte[]> all = new ArrayList<>();
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (!file.toString().matches(".*\\.(jar|so|jnilib)")) {
            all.add(Files.readAllBytes(file));
          }
        }
        return all;
      } catch (NoSuchFileException | UncheckedIOException deleted) {
        if (attempt == ATTEMPTS) {
          throw deleted;
        }
      }
    }
  }

  private static List<byte[]> encodings(String id) {
    List<byte[]> all = new ArrayList<>();
    all.add(id.getBytes(UTF_8));
    all.add(id.getBytes(UTF_16BE));
    all.add(id.getBytes(UTF_16LE));
    all.add(BinaryWriter.toBytes(out -> id.chars().forEach(out::writeUnsigned)));
    all.add(reversedWords(id.getBytes(UTF_8)));
    if (IdStore.isNumber(id)) {
      long number = Long.parseLong(id);
      all.add(BinaryWriter.toBytes(out -> out.writeSigned(number)));
      all.add(BinaryWriter.toBytes(out -> out.writeUnsigned(number)));
      all.add(ByteBuffer.allocate(8).putLong(number).array());
      all.add(ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(number).array());
    } else if (id.length() == 36) {
      UUID uuid = UUID.fromString(id);
      ByteBuffer bytes = ByteBuffer.allocate(16).putLong(uuid.getMostSignificantBits());
      all.add(bytes.putLong(uuid.getLeastSignificantBits()).array());
    }
    return all;
  }

  private static byte[] reversedWords(byte[] text) {
    ByteBuffer words = ByteBuffer.wrap(Arrays.copyOf(text, text.length & -Long.BYTES));
    for (int at = 0; at < words.limit(); at += Long.BYTES) {
      words.putLong(at, Long.reverseBytes(words.getLong(at)));
    }
    return words.array();
  }

  private static String randomText(Random random, char first, int letters) {
    StringBuilder text = new StringBuilder();
    random.ints(20, first, first + letters).forEach(text::appendCodePoint);
    return text.toString();
  }
}
