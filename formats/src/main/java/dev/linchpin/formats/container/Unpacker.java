package dev.linchpin.formats.container;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.linchpin.formats.reading.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Yields the plain files inside an input, through any compression and archives. */
public final class Unpacker implements Closeable {
  private static final int MAX_LAYERS = 4;
  private static final int BUFFER_BYTES = 1 << 16;
  // As from zstd --long=31. The window is off the heap, and fills only as far as the content goes.
  private static final int LARGEST_ZSTD_WINDOW_LOG = 31;

  /**
   * One plain file. Reading it fails with an {@link InputException} if its wrapping is damaged.
   *
   * @param layers the compression and archives around it, outermost first
   * @param head its first bytes in hex, which are still unread
   * @param seekable the same bytes, in place of the content; the unpacker closes its channel
   */
  public record Member(
      String name, InputStream content, List<String> layers, String head, Seekable seekable) {

    /** The content, unless its first bytes show what else than text it is. */
    public InputStream text() throws InputException {
      Signature signature = Signature.of(head);
      if (signature != Signature.PLAIN) {
        throw new InputException(name, "this is " + signature.description());
      }
      return content;
    }
  }

  private record Packed(String name, InputStream content, List<String> layers) {}

  private interface Archive {
    @Nullable Packed next() throws IOException;
  }

  private final String name;
  private final @Nullable Seekable file;
  private final Deque<Archive> archives = new ArrayDeque<>();
  private final Deque<Closeable> resources = new ArrayDeque<>();
  private final List<String> leftOut = new ArrayList<>();
  private @Nullable Packed whole;
  private int resourcesOfArchives;

  /** The file, if the stream has one, saves copying a zip archive or a Parquet file. */
  public Unpacker(String name, InputStream in, @Nullable Seekable file) {
    this.name = name;
    this.file = file;
    this.whole = new Packed(name, in, List.of());
    resources.push(in);
  }

  /** Opens a file, which may be a named pipe. */
  public static Unpacker of(Path file) throws InputException {
    try {
      // Only a FileInputStream can tell how much a pipe holds.
      return Files.isRegularFile(file)
          ? new Unpacker(
              file.toString(), Files.newInputStream(file), () -> Files.newByteChannel(file))
          : new Unpacker(file.toString(), new FileInputStream(file.toFile()), null);
    } catch (IOException e) {
      String cause = Files.exists(file) ? "the file cannot be opened" : "no such file";
      throw new InputException(file.toString(), cause);
    }
  }

  /** The next plain file, or null after the last. The one before is closed. */
  public @Nullable Member next() throws IOException {
    try {
      while (true) {
        Packed packed = whole;
        whole = null;
        if (packed == null) {
          closeDownTo(resourcesOfArchives);
          if (archives.isEmpty()) {
            return null;
          }
          packed = archives.element().next();
        }
        if (packed == null) {
          archives.pop();
          continue;
        }
        Member plain = unpack(packed);
        if (plain != null) {
          return plain;
        }
        resourcesOfArchives = resources.size();
      }
    } catch (IOException | RuntimeException e) {
      throw GuardedStream.failure(name, true, e);
    }
  }

  /** What messages call the whole input. */
  public String name() {
    return name;
  }

  /** The archive members passed over so far as documentation. */
  public List<String> leftOut() {
    return leftOut;
  }

  /** Returns null if the member is an archive, which then yields the next members. */
  private @Nullable Member unpack(Packed member) throws IOException {
    boolean packed = !member.layers().isEmpty();
    InputStream in =
        new BufferedInputStream(
            new GuardedStream(member.name(), member.content(), packed), BUFFER_BYTES);
    String head = HexFormat.of().formatHex(head(in, packed || file != null));
    Signature signature = Signature.of(head);
    if (!Signature.CONTAINERS.contains(signature)) {
      return new Member(member.name(), in, member.layers(), head, () -> seekable(in, packed));
    }
    if (member.layers().size() == MAX_LAYERS) {
      throw new InputException(member.name(), "archives are nested too deeply; unpack it first");
    }
    List<String> layers = new ArrayList<>(member.layers());
    layers.add(signature.description());
    if (signature == Signature.ZIP || signature == Signature.TAR) {
      Packed archive = new Packed(member.name(), in, layers);
      archives.push(signature == Signature.ZIP ? zip(archive) : tar(archive));
      return null;
    }
    InputStream content =
        switch (signature) {
          case GZIP -> new Concatenated(in, GzipCompressorInputStream::new);
          case BZIP2 -> new Concatenated(in, BZip2CompressorInputStream::new);
          case XZ -> new XZInputStream(in, halfTheHeapInKib());
          case ZSTD -> new ZstdInputStreamNoFinalizer(in).setLongMax(LARGEST_ZSTD_WINDOW_LOG);
          default -> throw new IllegalStateException("no decompressor for " + signature);
        };
    resources.push(content);
    return unpack(new Packed(member.name(), content, layers));
  }

  private static int halfTheHeapInKib() {
    return (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2048);
  }

  /** The first bytes. A stream that may pause is not asked for more than its first line. */
  private static byte[] head(InputStream in, boolean stored) throws IOException {
    in.mark(Signature.LENGTH);
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    boolean sawLine = false;
    while (head.size() < Signature.LENGTH && (stored || !sawLine || in.available() > 0)) {
      int next = in.read();
      if (next < 0) {
        break;
      }
      head.write(next);
      sawLine |= next == '\n' || next == '\r';
    }
    in.reset();
    return head.toByteArray();
  }

  /** Reads by the directory at the archive's end, whose absence shows that it was cut off. */
  private Archive zip(Packed archive) throws IOException {
    SeekableByteChannel channel = seekable(archive.content(), archive.layers().size() > 1);
    ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get();
    resources.push(zip);
    if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("content.xml") != null) {
      throw new InputException(archive.name(), "this is a workbook; save the sheet as CSV");
    }
    Iterator<ZipArchiveEntry> entries =
        Collections.list(zip.getEntries()).stream()
            .filter(entry -> !entry.isDirectory() && isData(entry.getName()))
            .sorted(Comparator.comparing(ZipArchiveEntry::getName))
            .iterator();
    return () -> {
      if (!entries.hasNext()) {
        return null;
      }
      ZipArchiveEntry entry = entries.next();
      String member = archive.name() + "!" + entry.getName();
      if (!zip.canReadEntryData(entry)) {
        throw new InputException(member, "it is encrypted or packed by an unknown method");
      }
      InputStream content = checked(zip.getInputStream(entry), entry.getCrc());
      resources.push(content);
      return new Packed(member, content, archive.layers());
    };
  }

  /** The input's own file if it has one and the content is all of it, and otherwise a copy. */
  private SeekableByteChannel seekable(InputStream content, boolean packed) throws IOException {
    if (file != null && !packed) {
      SeekableByteChannel own = file.open();
      resources.push(own);
      return own;
    }
    SeekableByteChannel copy =
        Files.newByteChannel(
            Files.createTempFile("linchpin", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    resources.push(copy);
    content.transferTo(Channels.newOutputStream(copy));
    return copy.position(0);
  }

  private static InputStream checked(InputStream in, long crc) {
    return new CheckedInputStream(in, new CRC32()) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        if (count < 0 && getChecksum().getValue() != crc) {
          throw new IOException("wrong checksum");
        }
        return count;
      }
    };
  }

  private Archive tar(Packed archive) {
    TarArchiveInputStream tar = new TarArchiveInputStream(archive.content());
    return () -> {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile() && isData(entry.getName())) {
          String member = archive.name() + "!" + entry.getName();
          return new Packed(member, CloseShieldInputStream.wrap(tar), archive.layers());
        }
      }
      // The compression's checksum comes after the last member.
      IOUtils.consume(archive.content());
      return null;
    };
  }

  private boolean isData(String member) {
    if (SideFiles.includes(member)) {
      leftOut.add(member);
      return false;
    }
    return true;
  }

  private void closeDownTo(int count) throws IOException {
    while (resources.size() > count) {
      resources.pop().close();
    }
  }

  @Override
  public void close() throws IOException {
    closeDownTo(0);
  }
}
