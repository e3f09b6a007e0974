package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdCompressCtx;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** What is read from a text file or an archive that is cut off or damaged, beside the truth. */
class DamagedFilesTest {
  /** No archive can be told from other bytes by fewer. */
  private static final int MAGIC_BYTES = 6;

  private static final String MEMBER = "edges";

  private enum Syntax {
    CSV("op,source,target\n", "%s,%s,%s", "\n", "\n"),
    JSON_LINES("", "{\"op\":\"%s\",\"source\":\"%s\",\"target\":\"%s\"}", "\n", "\n"),
    JSON_ARRAY("[", "{\"op\":\"%s\",\"source\":\"%s\",\"target\":\"%s\"}", ",\n", "]");

    final String start;
    final String row;
    final String between;
    final String end;

    Syntax(String start, String row, String between, String end) {
      this.start = start;
      this.row = row;
      this.between = between;
      this.end = end;
    }
  }

  private enum Archive {
    GZ,
    BZIP2,
    XZ,
    ZSTD,
    ZIP,
    TAR_GZ;

    byte[] pack(byte[] content) throws IOException {
      return switch (this) {
        case GZ -> ContainersTest.pack("gz", content);
        case BZIP2 -> ContainersTest.pack("bzip2", content);
        case XZ -> ContainersTest.pack("xz", content);
        case ZIP -> ContainersTest.pack("zip", content);
        case TAR_GZ -> GZ.pack(ContainersTest.tar(Map.of(MEMBER, content)));
        case ZSTD -> {
          // With a checksum, as the zstd command writes it.
          try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            yield zstd.setChecksum(true).compress(content);
          }
        }
      };
    }
  }

  /** A file of random rows, a few times longer than the sample that a reader takes, or short. */
  private static final class Written {
    final List<String> changes = new ArrayList<>();
    final List<Integer> rowEnds = new ArrayList<>();
    final byte[] bytes;

    Written(Syntax syntax, Random random) {
      StringBuilder text = new StringBuilder(syntax.start);
      int rows = random.nextInt(20) == 0 ? 8000 : 20 + random.nextInt(40);
      for (int row = 0; row < rows; row++) {
        boolean adds = random.nextBoolean();
        String source = "u" + row;
        String target = "v" + random.nextInt(1000);
        changes.add((adds ? "+" : "-") + source + ">" + target);
        text.append(syntax.row.formatted(adds ? "add" : "remove", source, target));
        rowEnds.add(text.length());
        text.append(row < rows - 1 ? syntax.between : syntax.end);
      }
      bytes = text.toString().getBytes(UTF_8);
    }

    /** The changes of the rows that lie wholly before this offset. */
    List<String> before(int offset) {
      return changes.subList(0, (int) rowEnds.stream().filter(end -> end <= offset).count());
    }
  }

  /** What was handed over, and the error that ended the reading, if one did. */
  private record Outcome(List<String> changes, List<String> rejections, String error) {
    static Outcome of(byte[] file) throws IOException {
      ReadResult read = new ReadResult();
      String error = null;
      try {
        read.all(Inputs.open("in", new ByteArrayInputStream(file), null, ReadResult.DEFAULTS));
      } catch (InputException refused) {
        error = refused.getMessage();
        assertThat(error).as("one line that names the file").matches("in[:!,][^\n]+");
      }
      assertThat(read.rejections).as("their places").allMatch(why -> why.matches("in.*\\d.* .+"));
      return new Outcome(read.changes, read.rejections, error);
    }

    boolean isSilent() {
      return error == null && rejections.isEmpty();
    }
  }

  @Property(tries = 80)
  void aCutArchiveFailsAfterNothingButTrueChanges(
      @ForAll Syntax syntax, @ForAll Archive archive, @ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Written written = new Written(syntax, random);
    byte[] whole = archive.pack(written.bytes);

    Outcome read = Outcome.of(Arrays.copyOf(whole, random.nextInt(MAGIC_BYTES, whole.length)));

    assertThat(read.error).isNotNull();
    assertThat(read.rejections).isEmpty();
    assertIsPrefix(read.changes, written.changes);
  }

  /** A checksum comes after its data, so wrong changes may be handed over before the error. */
  @Property(tries = 80)
  void aDamagedArchiveFailsOrGivesTheTruth(
      @ForAll Syntax syntax, @ForAll Archive archive, @ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Written written = new Written(syntax, random);
    byte[] bytes = archive.pack(written.bytes);
    int at = random.nextInt(MAGIC_BYTES, bytes.length);
    Assume.that(!isInAName(bytes, at));
    bytes[at] ^= (byte) random.nextInt(1, 256);

    Outcome read = Outcome.of(bytes);

    if (read.error == null) {
      assertThat(read).isEqualTo(new Outcome(written.changes, List.of(), null));
    }
  }

  @Test
  void aZipLosesNoMemberToADamagedDirectory() throws IOException {
    byte[] whole =
        ContainersTest.zip(
            Map.of("1" + MEMBER, "a,b\n".getBytes(UTF_8), "2" + MEMBER, "b,c\n".getBytes(UTF_8)));
    for (int at = new String(whole, ISO_8859_1).indexOf("PK\1\2"); at < whole.length; at++) {
      byte[] bytes = whole.clone();
      bytes[at] ^= 4;

      Outcome read = Outcome.of(bytes);

      if (read.error == null) {
        assertThat(read.changes).as("byte %d", at).containsExactlyInAnyOrder("+a>b", "+b>c");
      }
    }
  }

  @Property(tries = 200)
  void aCutTextGivesItsWholeRowsAndIsSilentOnlyIfItCouldEndThere(
      @ForAll Syntax syntax, @ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Written written = new Written(syntax, random);
    int length = random.nextInt(written.rowEnds.get(1), written.bytes.length);
    String text = new String(written.bytes, 0, length, UTF_8);
    List<String> expected = new ArrayList<>(written.before(length));
    boolean isBetweenRows = text.endsWith("\n") || written.rowEnds.contains(length);

    Outcome read = Outcome.of(text.getBytes(UTF_8));

    if (syntax == Syntax.JSON_ARRAY) {
      assertThat(read.error).contains("cut off");
      assertIsPrefix(read.changes, expected);
      return;
    }
    String lastLine = text.substring(text.lastIndexOf('\n') + 1);
    // Nothing shows that the last value of a CSV file was longer.
    boolean looksWhole = syntax == Syntax.CSV && lastLine.matches(".*,.*,.+");
    if (looksWhole && !isBetweenRows) {
      expected.add(ReadResult.changes(syntax.start + lastLine));
    }
    assertThat(read.error).isNull();
    assertThat(read.changes).isEqualTo(expected);
    assertThat(read.rejections)
        .hasSize(isBetweenRows || looksWhole ? 0 : 1)
        .allMatch(why -> why.startsWith("in:" + text.lines().count() + " "));
  }

  /** Text has no checksum, so the damaged row may be another good one. */
  @Property(tries = 300)
  void damageToTextChangesNoOtherRowUnnoticed(@ForAll Syntax syntax, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    Written written = new Written(syntax, random);
    int at = random.nextInt(written.rowEnds.get(1) + 2, written.bytes.length);
    String marks = "\",:{}[] \t\r\n\\#";
    written.bytes[at] =
        (byte)
            (random.nextBoolean()
                ? random.nextInt()
                : marks.charAt(random.nextInt(marks.length())));
    // Damage between two rows may join them.
    List<String> before = written.before(at - 2);
    int damaged = written.changes.size() - before.size();
    List<String> after =
        written.changes.subList(before.size() + Math.min(2, damaged), written.changes.size());

    Outcome read = Outcome.of(written.bytes);

    if (read.error != null) {
      assertIsPrefix(read.changes.subList(0, Math.min(before.size(), read.changes.size())), before);
      return;
    }
    assertIsPrefix(before, read.changes);
    assertThat(read.changes.size()).isLessThanOrEqualTo(written.changes.size());
    assertThat(read.changes.subList(read.changes.size() - after.size(), read.changes.size()))
        .isEqualTo(after);
    // A row that now starts as a comment does is one.
    if (read.isSilent() && written.bytes[at] != '#' && written.bytes[at] != '%') {
      assertThat(read.changes).hasSameSizeAs(written.changes);
    }
  }

  /** No checksum covers the names in a zip, which decide what is read, and in which order. */
  private static boolean isInAName(byte[] archive, int at) {
    int name = new String(archive, ISO_8859_1).lastIndexOf(MEMBER, at);
    return name >= 0 && at < name + MEMBER.length();
  }

  private static void assertIsPrefix(List<String> start, List<String> all) {
    assertThat(start).isEqualTo(all.subList(0, Math.min(start.size(), all.size())));
  }
}
