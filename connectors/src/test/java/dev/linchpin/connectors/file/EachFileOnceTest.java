package dev.linchpin.connectors.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.file.applied.FileRules.Choice;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Across runs, every change of every file is applied once. */
class EachFileOnceTest {
  private static final String DOWN = "remove,a,b";
  private static final String UP = "add,a,b";
  private static final String HEADER = "op,source,target\n";

  @TempDir Path folder;
  private final SavedSource source = new SavedSource();
  private long clock = 1_000_000;

  @ParameterizedTest
  @ValueSource(strings = {"", LakeFileSystem.SCHEME})
  void aNewFileIsAppliedThoughItEqualsAnEarlierOne(String scheme) throws IOException {
    source.scheme = scheme;
    assertThat(source.run(file("monday", DOWN))).containsExactly(DOWN);
    assertThat(source.run(file("tuesday", UP))).containsExactly(UP);
    assertThat(source.run(file("wednesday", DOWN))).containsExactly(DOWN);
    assertThat(source.run(folder.resolve("monday"), folder.resolve("tuesday"))).isEmpty();
    for (String row : List.of(UP, DOWN, UP, DOWN)) {
      Files.createDirectories(folder.resolve("in"));
      assertThat(source.run(file("in/today", row))).containsExactly(row);
    }
  }

  @Test
  void aFileThatWasOnlyMovedIsSkipped() throws IOException {
    Path monday = file("monday", DOWN);
    source.run(monday, file("tuesday", UP));
    Path moved = Files.move(monday, folder.resolve("done"));
    assertThat(source.run(moved)).isEmpty();
    assertThat(source.run(Files.createSymbolicLink(folder.resolve("link"), moved))).isEmpty();
    Files.delete(folder.resolve("link"));
    Path otherDisk = Files.createDirectory(folder.resolve("disk")).resolve("tuesday");
    source.run(file("wednesday", DOWN, DOWN));
    Files.copy(folder.resolve("tuesday"), otherDisk, COPY_ATTRIBUTES);
    Files.delete(folder.resolve("tuesday"));
    assertThat(source.run(otherDisk)).isEmpty();
  }

  @Test
  void aFileThatMayBeEitherStopsTheRunWhereTheGraphDependsOnIt() throws IOException {
    Path monday = file("monday", DOWN);
    source.run(monday);
    assertThat(source.run(touch(monday))).as("nothing came after it").isEmpty();
    source.run(file("tuesday", UP));
    assertThatThrownBy(() -> source.run(file("early", UP), touch(monday)))
        .hasMessageContainingAll("monday", "--repeated-files skip", "--repeated-files apply");
    source.repeated = Choice.SKIP;
    assertThat(source.run(monday)).isEmpty();
    source.repeated = Choice.STOP;
    assertThat(source.run(monday)).as("the choice is remembered").isEmpty();
    source.repeated = Choice.APPLY;
    assertThat(source.run(touch(monday))).containsExactly(DOWN);
  }

  @Test
  void anAppliedFileThatIsMovedOverAnotherIsNotTakenForItsContinuation() throws IOException {
    Path monday = file("monday", DOWN, UP);
    Path tuesday = file("tuesday", DOWN);
    source.run(monday, tuesday);
    touch(Files.move(monday, tuesday, REPLACE_EXISTING));
    assertThatThrownBy(() -> source.run(tuesday))
        .hasMessageContainingAll("monday", "--repeated-files");
  }

  @Test
  void touchedFilesThatOnlyAddOrHaveExactTimesAreSkipped() throws IOException {
    Path[] adds = {file("b", UP), file("c", "add,c,d")};
    source.run(adds);
    assertThat(source.run(file("a", "add,x,y"), touch(adds[0]), touch(adds[1]))).hasSize(1);
    Path timed = write("timed", "op,source,target,time\nremove,a,b,2025-01-01T10:00:07Z\n");
    Path dated = write("dated", "op,source,target,time\nremove,a,b,2025-01-01\n");
    source.run(timed, dated, file("z", UP, UP));
    assertThat(source.run(touch(timed))).isEmpty();
    assertThatThrownBy(() -> source.run(touch(dated))).hasMessageContaining("--repeated-files");
    assertThatThrownBy(() -> source.run(touch(adds[0]))).hasMessageContaining("--repeated-files");
  }

  @Test
  void withCopiesOfEdgesEvenTheLatestFileIsInDoubt() throws IOException {
    source.countsRepeats = true;
    Path file = file("today", UP);
    source.run(file);
    assertThatThrownBy(() -> source.run(touch(file))).hasMessageContaining("--repeated-files");
  }

  @Test
  void aFolderThatWasCopiedGoesOn() throws IOException {
    source.run(file("1", DOWN), file("2", UP), file("3", DOWN, DOWN));
    Files.createDirectory(folder.resolve("copy"));
    Path[] copies = {file("copy/1", DOWN), file("copy/2", UP), file("copy/3", DOWN, DOWN)};
    assertThatThrownBy(() -> source.run(copies[0])).hasMessageContaining("--repeated-files");
    assertThat(source.run(copies[0], copies[1], copies[2], file("copy/4", UP, UP))).hasSize(2);
  }

  @Test
  void appliesEqualFilesOfOneFolderOnceEach() throws IOException {
    Path a = file("a", UP);
    Path b = Files.copy(a, folder.resolve("b"), COPY_ATTRIBUTES);
    assertThat(source.run(a, b)).hasSize(2);
    assertThat(source.run(a, b, Files.copy(a, folder.resolve("c"), COPY_ATTRIBUTES))).hasSize(1);
  }

  @Test
  void goesOnInAFileThatGrewOrWasRotated() throws IOException {
    Path log = file("log", DOWN);
    source.run(log);
    assertThat(source.run(append(log, UP + "\n"))).containsExactly(UP);
    Path rotated = Files.move(append(log, "add,c,d\n"), folder.resolve("1.log"));
    assertThat(source.run(rotated, file("log", "add,e,f"))).containsExactly("add,c,d", "add,e,f");
    Path copied = Files.copy(append(log, "add,g,h\n"), folder.resolve("2.log"));
    assertThat(source.run(rotated, copied, file("log"))).containsExactly("add,g,h");
  }

  @Test
  void aHalfLineThatMadeNoChangeIsReadOnceItIsWhole() throws IOException {
    Path file = write("in", HEADER + UP + "\nadd,c,");
    assertThat(source.run(file)).containsExactly(UP);
    source.run(file("other", DOWN));
    assertThat(source.run(append(file, "d\nadd,e,f"))).containsExactly("add,c,d", "add,e,f");
    assertThat(source.run(append(file, "\nadd,g,h\n"))).containsExactly("add,g,h");
  }

  @Test
  void aHalfLineThatMadeAFalseChangeStopsTheRun() throws IOException {
    Path file = write("in", HEADER + UP + "\nadd,c,d");
    source.run(file);
    append(file, "ora\nadd,e,f\n");
    assertThatThrownBy(() -> source.run(file))
        .hasMessageContainingAll("half a line", "in:3", "new --state-dir", "--changed-input skip");
    source.changed = Choice.SKIP;
    assertThat(source.run(file)).containsExactly("add,c,dora", "add,e,f");
  }

  @Test
  void rejectedRowsAreAppliedInTheirPlaceOnceTheyCanBeRead() throws IOException {
    Path file = file("in", "sever,x,y", UP, "sever,a,b", "add,c,d", "sever,c,d", "add,c,d");
    assertThat(source.run(file)).hasSize(3);
    assertThat(source.run(file)).isEmpty();
    source.options = ReadOptions.of(ReadFlag.OPS, "sever=remove");
    assertThat(source.run(file))
        .containsExactly("remove,x,y", UP, DOWN, "add,c,d", "remove,c,d", "add,c,d");
    assertThat(source.run(file)).isEmpty();
  }

  @Test
  void aRejectedLastRowIsAppliedOnceAFlagNamesItsOp() throws IOException {
    Path file = file("in", UP, "sever,a,b");
    assertThat(source.run(file)).containsExactly(UP);
    source.options = ReadOptions.of(ReadFlag.OPS, "sever=remove");
    assertThat(source.run(file)).containsExactly(UP, DOWN);
    assertThat(source.run(file)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, Integer.MAX_VALUE})
  void aZipThatWasReadInTheOrderOfTextStopsTheRun(int batches) throws IOException {
    String[] nine = rows(0, 20_000);
    String[] ten = rows(20_000, 40_000);
    Path zip = zip("in.zip", Map.of("9.csv", nine, "10.csv", ten));
    source.run(batches, zip("as read", Map.of("a", ten, "b", nine)));
    source.becomeOldStateOf(zip);
    assertThatThrownBy(() -> source.run(zip)).hasMessageContainingAll("in.zip", "--changed-input");
  }

  @Test
  void aZipThatWasLeftBeforeTheOrdersPartGoesOn() throws IOException {
    String[] one = rows(0, 20_000);
    String[] up = {UP};
    String[] down = {DOWN};
    Path zip = zip("in.zip", Map.of("1.csv", one, "9.csv", up, "10.csv", down));
    List<String> sent =
        new ArrayList<>(source.run(3, zip("as read", Map.of("a", one, "b", down, "c", up))));
    source.becomeOldStateOf(zip);
    sent.addAll(source.run(zip));
    assertThat(sent).startsWith(one).endsWith(UP, DOWN).hasSize(20_002);
  }

  @Test
  void anArchiveWhoseUncommittedFileWasAppliedStopsTheRun() throws IOException {
    Path zip = zip("in.zip", Map.of("a.csv", rows(0, 2), "b.tmp", rows(2, 3)));
    source.run(file("as read", rows(0, 3)));
    source.becomeOldStateOf(zip);
    assertThatThrownBy(() -> source.run(zip)).hasMessageContaining("new --state-dir");
  }

  @Test
  void aFileWhoseEncodingWasGuessedNeedsItNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("in"), HEADER + "add,\u00e9,b\n", ISO_8859_1);
    source.run(file("as read", "add,\u00e9,b"));
    source.becomeOldStateOf(file);
    assertThatThrownBy(() -> source.run(file)).hasMessageContaining("--encoding windows-1252");
    source.options = ReadOptions.of(ReadFlag.ENCODING, "windows-1252");
    assertThat(source.run(file)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", LakeFileSystem.SCHEME})
  void aFileThatIsWrittenAnewEachDayIsInDoubtIfItSeemsToHaveGrown(String scheme)
      throws IOException {
    source.scheme = scheme;
    source.run(file("today", "add,x,y"));
    source.run(file("today", UP));
    assertThat(source.run(file("today", UP, "add,c,d"))).containsExactly("add,c,d");
    source.run(file("other", DOWN, DOWN));
    Path today = file("today", UP, "add,c,d", "add,e,f");
    assertThatThrownBy(() -> source.run(today)).hasMessageContaining("--repeated-files apply");
    source.repeated = Choice.APPLY;
    assertThat(source.run(today)).containsExactly(UP, "add,c,d", "add,e,f");
  }

  @Test
  void rejectedRowsOfAnEarlierFileStopTheRunOnceTheyCanBeRead() throws IOException {
    Path file = file("in", UP, "sever,a,b", "add,c,d");
    source.run(file, file("later", UP));
    file("in", UP, DOWN, "add,c,d");
    assertThatThrownBy(() -> source.run(file)).hasMessageContaining("can now be read");
    assertThat(source.run(file("in", UP, "add,c,d"))).as("the bad row is deleted").isEmpty();
  }

  @Test
  void otherRulesStopTheRunIfAnAppliedFileNowGivesOtherChanges() throws IOException {
    Path file = write("in", "source,target,score\na,b,1\nc,0,2\ne,f,3\n");
    source.run(file);
    for (ReadOptions other :
        List.of(
            ReadOptions.of(ReadFlag.WHERE, "score>1"),
            ReadOptions.of(ReadFlag.WHERE, "score<3"),
            ReadOptions.of(ReadFlag.ID_SPACES, "l", "r"),
            ReadOptions.of(ReadFlag.IGNORE_IDS, "0"),
            ReadOptions.of(ReadFlag.FIELDS, "source=absent"))) {
      source.options = other;
      assertThatThrownBy(() -> source.run(file)).hasMessageContaining("--changed-input skip");
    }
    source.options = ReadOptions.of(ReadFlag.WHERE, "score>0");
    assertThat(source.run(file)).isEmpty();
    source.options = ReadOptions.of(ReadFlag.WHERE, "score>1");
    source.changed = Choice.SKIP;
    assertThat(source.run(file)).isEmpty();
    source.changed = Choice.STOP;
    assertThat(source.run(append(file, "g,h,0\ni,j,5\n"))).containsExactly("add,i,j");
  }

  @Test
  void resumesInTheMiddleOfAFileBeforeAnyOther() throws IOException {
    Path file = file("long", rows(0, 20_000));
    List<String> sent = new ArrayList<>(source.run(3, file));
    assertThat(sent).hasSizeBetween(1, 19_999);
    assertThatThrownBy(() -> source.run(file("early", UP)))
        .hasMessageContainingAll("long, which is not in the input", "--changed-input skip");
    assertThatThrownBy(() -> source.run(file("long", rows(1, 20_000))))
        .hasMessageContaining("read differently");
    sent.addAll(source.run(folder.resolve("early"), file("long", rows(0, 20_000))));
    assertThat(sent).startsWith(rows(0, 20_000)).endsWith(UP).hasSize(20_001);
  }

  @Test
  void theRestOfAFileThatWasLeftOutIsReadIfItComesBack() throws IOException {
    Path file = file("long", rows(0, 20_000));
    List<String> sent = new ArrayList<>(source.run(3, file));
    source.changed = Choice.SKIP;
    assertThat(source.run(file("other", UP))).containsExactly(UP);
    source.changed = Choice.STOP;
    assertThat(source.run(folder.resolve("other"))).isEmpty();
    sent.addAll(source.run(file));
    assertThat(sent).containsExactly(rows(0, 20_000));
  }

  @Test
  void aFailoverOpensNoFileThatTheRunHasFinished() throws IOException {
    Path[] files = {file("gone", UP), file("changed", DOWN), file("equal", UP)};
    assertThat(source.run(3, files)).containsExactly(UP, DOWN);
    Files.delete(files[0]);
    file("changed", "add,c,d");
    assertThat(source.attempt(Integer.MAX_VALUE, files)).containsExactly(UP);
  }

  @Test
  void aRemoteFileIsFetchedAgainOnlyIfItMayHaveChanged() throws IOException {
    source.scheme = LakeFileSystem.SCHEME;
    Path monday = file("monday", rows(0, 3));
    assertThat(source.run(monday)).hasSize(3);
    int opened = LakeFileSystem.OPENED.get();
    assertThat(source.run(monday)).isEmpty();
    assertThat(LakeFileSystem.OPENED).hasValue(opened);
    assertThat(source.run(touch(monday))).isEmpty();
    assertThat(source.run(file("same size", rows(3, 6)))).hasSize(3);
    assertThat(source.run(file("monday", rows(0, 4)))).containsExactly(rows(3, 4));
    source.scheme = "";
    assertThat(source.run(folder.resolve("same size"))).isEmpty();
  }

  @Test
  void remoteFilesThatDifferOnlyInTheirTimesAreTwo() throws IOException {
    source.scheme = LakeFileSystem.SCHEME;
    source.options = ReadOptions.defaults().withTimes(ReadOptions.Times.ORDER);
    for (String name : List.of("1", "2", "2")) {
      String time = "2025-01-01T10:00:0" + (clock / 1000 % 9 + 1) + "Z";
      assertThat(source.run(write(name, "op,source,target,time\nremove,a,b," + time + "\n")))
          .containsExactly(DOWN);
    }
  }

  @Test
  void aStoreThatFailsInTheMiddleOfAFileIsNoBadInput() throws IOException {
    source.scheme = LakeFileSystem.SCHEME;
    Path file = file("long", rows(0, 50_000));
    List<String> sent = new ArrayList<>(source.run(3, file));
    LakeFileSystem.failsAt = 200_000;
    try {
      assertThatThrownBy(() -> source.run(file))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("reset");
    } finally {
      LakeFileSystem.failsAt = Long.MAX_VALUE;
    }
    sent.addAll(source.run(file));
    assertThat(sent).isEqualTo(List.of(rows(0, 50_000)));
  }

  @Test
  void whatIsStoredForAFileDoesNotGrowWithThoseBeforeIt() throws IOException {
    source.run(file("first", UP));
    int splitBytes = source.storedSplit().length;
    long ofOne = source.entryBytes;
    Path[] files = new Path[500];
    for (int i = 0; i < files.length; i++) {
      files[i] = file(Integer.toString(10_000 + i), i % 2 == 0 ? DOWN : UP);
    }
    assertThat(source.run(files)).hasSize(500);
    assertThat(source.run(files)).isEmpty();
    assertThat(source.storedSplit().length).isLessThan(splitBytes + 10);
    assertThat(source.entryBytes).isLessThan(510 * ofOne);
  }

  @Test
  void aRunThatWasKilledAtItsEndIsNotAskedAgain() throws IOException {
    source.questions = write("questions", "{\"question\":\"summary\"}\n").toString();
    Path file = file("in", UP);
    assertThat(source.run(1, file)).containsExactly("question");
    source.followsFinishedRun = true;
    assertThat(source.run(file)).as("the files had not ended").containsExactly(UP);
    source.followsFinishedRun = false;
    assertThat(source.run(file)).isEmpty();
    assertThat(source.run(file, file("more", DOWN))).containsExactly("question", DOWN);
    source.followsFinishedRun = true;
    assertThat(source.run(0, file)).isEmpty();
    source.followsFinishedRun = false;
    assertThat(source.run(file))
        .as("the run before was killed too soon")
        .containsExactly("question");
  }

  @Test
  void aSnapshotIsReadWholeOrNotAtAll() throws IOException {
    source.snapshots = true;
    Path list = file("list", rows(0, 5000));
    assertThat(source.run(2, list)).containsExactly("FIRST_ROWS 4160");
    assertThat(source.run(list))
        .containsExactly("FIRST_ROWS 4160", "ROWS 840", "COMPARE 0", "APPLY 0");
    assertThat(source.run(touch(list))).isEmpty();
    assertThat(source.run(append(list, UP + "\n"))).contains("ROWS 841");
    assertThatThrownBy(() -> source.run(file("empty")))
        .hasMessageContainingAll("no edge", "--accept-snapshot");
    assertThatThrownBy(() -> source.run(file("bad", UP, "add,c,")))
        .hasMessageContainingAll("bad:3", "--accept-snapshot");
    source.accepted = List.of("empty", folder.resolve("bad").toString());
    assertThat(source.run(folder.resolve("bad"), folder.resolve("empty")))
        .containsSubsequence("FIRST_ROWS 1", "APPLY 0", "FIRST_ROWS 0", "APPLY 0");
  }

  @Test
  void aSnapshotThatIsOlderThanTheLastStopsTheRun() throws IOException {
    source.snapshots = true;
    source.run(file("links-9", UP));
    assertThat(source.run(file("links-10", UP, UP))).contains("APPLY 0");
    Path late = file("links-8", "add,c,d");
    assertThatThrownBy(() -> source.run(late)).hasMessageContainingAll("links-10", "skip", "apply");
    source.repeated = Choice.SKIP;
    assertThat(source.run(late)).isEmpty();
  }

  @Test
  void aSnapshotThatIsPutBackIsAppliedAgain() throws IOException {
    Path links = write("links", "source,target,time\na,b,2025-01-01T10:00:07Z\n");
    Path old = Files.copy(links, folder.resolve(".old"));
    source.run(links);
    source.snapshots = true;
    source.run(file("links", "add,c,d"));
    assertThat(source.run(Files.copy(old, folder.resolve("links"), REPLACE_EXISTING)))
        .contains("APPLY 0");
  }

  private static String[] rows(long from, long to) {
    return LongStream.range(from, to).mapToObj(row -> "add," + row + ",x").toArray(String[]::new);
  }

  private Path file(String name, String... rows) throws IOException {
    return write(name, HEADER + String.join("\n", rows) + (rows.length > 0 ? "\n" : ""));
  }

  private Path zip(String name, Map<String, String[]> members) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      for (Map.Entry<String, String[]> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write((HEADER + String.join("\n", member.getValue()) + "\n").getBytes(ISO_8859_1));
      }
    }
    return touch(folder.resolve(name));
  }

  private Path write(String name, String text) throws IOException {
    return touch(Files.writeString(folder.resolve(name), text));
  }

  private Path append(Path file, String text) throws IOException {
    return touch(Files.writeString(file, text, APPEND));
  }

  private Path touch(Path file) throws IOException {
    clock += 1000;
    return Files.setLastModifiedTime(file, FileTime.fromMillis(clock));
  }
}
