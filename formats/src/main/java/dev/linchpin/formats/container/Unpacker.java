package dev.linchpin.formats.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.linchpin.formats.container.FileListing.Entry;
import dev.linchpin.formats.reading.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.ArchiveException;
import org.apache.commons.compress.archivers.ArchiveStreamFactory;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ChecksumInputStream;
import org.jspecify.annotations.Nullable;

/** Yields the plain files inside an input, through any compression and archives. */
public final class Unpacker implements Closeable {
  private static final int MAX_LAYERS = 4;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEAD_BYTES = 512;
  private static final int ZIP_END_BYTES = 22;
  private static final Set<String> METHODS = Set.of("gz", "bzip2", "xz", "zstd", "zip", "tar");
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0e-\\x1f]");
  // As from zstd --long=31. The window is off the heap, and fills only as far as the content goes.
  private static final int LARGEST_ZSTD_WINDOW_LOG = 31;

  /**
   * One plain file. Reading it fails with an {@link InputException} if its wrapping is damaged.
   *
   * @param layers the compression and archives around it, outermost first
   * @param head its first bytes, a character for each, which are still unread
   * @param seekable the same bytes, in place of the content; the unpacker closes its channel
   */
  public record Member(
      String name,
      InputStream content,
      List<String> layers,
      String head,
      IOSupplier<SeekableByteChannel> seekable) {}

  /** A file that is still to be opened, for which so many of the resources must stay open. */
  private record Packed(
      String name, IOSupplier<InputStream> content, List<String> layers, int resources) {}

  public final String name;
  public final List<String> leftOut = new ArrayList<>();
  public boolean inNameOrder = true;

  private final @Nullable IOSupplier<SeekableByteChannel> file;
  private final Deque<Packed> pending = new ArrayDeque<>();
  private final Deque<Closeable> resources = new ArrayDeque<>();

  /** The file, if the stream has one, saves copying an archive or a Parquet file. */
  public Unpacker(String name, InputStream in, @Nullable IOSupplier<SeekableByteChannel> file) {
    this.name = name;
    this.file = file;
    pending.push(new Packed(name, () -> in, List.of(), 1));
    resources.push(in);
  }

  /** Opens a file, which may be a named pipe. */
  public static Unpacker of(Path file) throws InputException {
    String name = file.toString();
    try {
      // Only a FileInputStream can tell how much a pipe holds.
      return Files.isRegularFile(file)
          ? new Unpacker(name, Files.newInputStream(file), () -> Files.newByteChannel(file))
          : new Unpacker(name, new FileInputStream(name), null);
    } catch (IOException e) {
      throw new InputException(
          name, Files.exists(file) ? "the file cannot be opened" : "no such file");
    }
  }

  /** The next plain file, or null after the last. The one before is closed. */
  public @Nullable Member next() throws IOException {
    try {
      Member plain = null;
      while (plain == null && !pending.isEmpty()) {
        Packed packed = pending.pop();
        closeDownTo(packed.resources());
        plain = unpack(packed.name(), packed.content().get(), packed.layers());
      }
      return plain;
    } catch (IOException | RuntimeException e) {
      throw GuardedStream.failure(name, true, e);
    }
  }

  /** Returns null if the content is an archive, whose members are then pending. */
  private @Nullable Member unpack(String member, InputStream content, List<String> around)
      throws IOException {
    boolean packed = !around.isEmpty();
    InputStream in =
        new BufferedInputStream(new GuardedStream(member, content, packed), BUFFER_BYTES);
    byte[] head = head(in, packed || file != null);
    String start = new String(head, ISO_8859_1);
    // Some magic numbers are letters, with which a text may start too.
    String method = CONTROL.matcher(start).find() ? methodOf(head) : "";
    if (!METHODS.contains(method)) {
      return new Member(member, in, around, start, () -> seekable(in, packed));
    }
    if (around.size() == MAX_LAYERS) {
      throw new InputException(member, "archives are nested too deeply; unpack it first");
    }
    List<String> layers = new ArrayList<>(around);
    layers.add(method.replace("gz", "gzip"));
    if (!method.equals("zip") && !method.equals("tar")) {
      // Commons Compress cannot raise zstd's limit on the window.
      boolean zstd = method.equals("zstd");
      InputStream plain =
          zstd
              ? new ZstdInputStreamNoFinalizer(in).setLongMax(LARGEST_ZSTD_WINDOW_LOG)
              : new Concatenated(method, in);
      return unpack(member, closedLater(plain), layers);
    }
    // Even a tar's names must all be known first, since a commit log may come last.
    SeekableByteChannel archive = seekable(in, packed);
    boolean isZip = method.equals("zip");
    FileListing listing =
        FileListing.of(member, isZip ? zip(member, archive) : tar(archive), isZip);
    FileListing.refuseHiddenData(member, listing.leftOut());
    leftOut.addAll(listing.leftOut());
    inNameOrder &= listing.inOrder();
    for (int i = listing.data().size() - 1; i >= 0; i--) {
      Entry entry = listing.data().get(i);
      IOSupplier<InputStream> opener = () -> closedLater(entry.content().get());
      pending.push(new Packed(member + "!" + entry.path(), opener, layers, resources.size()));
    }
    return null;
  }

  private static String methodOf(byte[] head) {
    try {
      return ArchiveStreamFactory.detect(new ByteArrayInputStream(head));
    } catch (ArchiveException noArchive) {
      try {
        return CompressorStreamFactory.detect(new ByteArrayInputStream(head));
      } catch (CompressorException notCompressed) {
        return "";
      }
    }
  }

  /** The first bytes. A stream that may pause is not asked for more than its first line. */
  private static byte[] head(InputStream in, boolean stored) throws IOException {
    in.mark(HEAD_BYTES);
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    boolean sawLine = false;
    while (head.size() < HEAD_BYTES && (stored || !sawLine || in.available() > 0)) {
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
  private List<Entry> zip(String member, SeekableByteChannel archive) throws IOException {
    ZipFile zip = closedLater(ZipFile.builder().setSeekableByteChannel(archive).get());
    if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("content.xml") != null) {
      throw new InputException(member, "this is a workbook; save the sheet as CSV");
    }
    List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
    // The library takes a damaged entry for the end of the directory, and drops those after it.
    if (entries.size() < declaredEntries(archive)) {
      throw new IOException("its directory lacks entries");
    }
    return entries.stream()
        .map(e -> new Entry(e.getName(), () -> checked(member, zip, e)))
        .toList();
  }

  /** By the record at a zip's end, which only a comment follows; 0 if it leaves that to zip64. */
  private static int declaredEntries(SeekableByteChannel zip) throws IOException {
    zip.position(Math.max(0, zip.size() - ZIP_END_BYTES - 0xFFFF));
    String tail = new String(Channels.newInputStream(zip).readAllBytes(), ISO_8859_1);
    int end = tail.lastIndexOf("PK\5\6", tail.length() - ZIP_END_BYTES);
    int count = tail.charAt(end + 10) | tail.charAt(end + 11) << 8;
    return count == 0xFFFF ? 0 : count;
  }

  private static InputStream checked(String member, ZipFile zip, ZipArchiveEntry entry)
      throws IOException {
    if (!zip.canReadEntryData(entry)) {
      throw new InputException(
          member + "!" + entry.getName(), "it is encrypted or packed by an unknown method");
    }
    return ChecksumInputStream.builder()
        .setInputStream(zip.getInputStream(entry))
        .setChecksum(new CRC32())
        .setExpectedChecksumValue(entry.getCrc())
        .get();
  }

  private static List<Entry> tar(SeekableByteChannel archive) throws IOException {
    // The library would take a cut between two members for the end.
    InputStream end = Channels.newInputStream(archive.position(archive.size() - HEAD_BYTES));
    if (!Arrays.equals(end.readNBytes(HEAD_BYTES), new byte[HEAD_BYTES])) {
      throw new IOException("it does not end in a block of zeros");
    }
    TarFile tar = new TarFile(archive.position(0));
    return tar.getEntries().stream()
        .map(entry -> new Entry(entry.getName(), () -> tar.getInputStream(entry)))
        .toList();
  }

  /** The input's own file if it has one and the content is all of it, and otherwise a copy. */
  private SeekableByteChannel seekable(InputStream content, boolean packed) throws IOException {
    if (file != null && !packed) {
      return closedLater(file.get());
    }
    Path temporary = Files.createTempFile("linchpin", null);
    SeekableByteChannel copy =
        closedLater(Files.newByteChannel(temporary, READ, WRITE, DELETE_ON_CLOSE));
    content.transferTo(Channels.newOutputStream(copy));
    return copy.position(0);
  }

  private <C extends Closeable> C closedLater(C resource) {
    resources.push(resource);
    return resource;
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
