package dev.linchpin.savedstate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The folder's own files, with stand-ins for Flink's. */
class StateDirTest {
  private static final String SAVEPOINT = "savepoint-0a0a0a-0b0b0b0b0b0b";
  private static final String JOB = "0c".repeat(16);

  @TempDir Path folder;
  @TempDir Path elsewhere;

  @Test
  void keepsEveryFileOfTheUsersAndNoneOfAnEarlierRun() throws IOException {
    List<String> places =
        List.of(
            "run-20250131/edges.csv",
            "run-20250201/saved",
            "run-20250202/options.properties",
            "run-20250203/" + SAVEPOINT + "/_metadata",
            "run-999999999999999999/notes",
            "run-000003/notes",
            ".linchpin-scratch/notes",
            "RUN/notes",
            "RUN/savepoint-copy/_metadata",
            "RUN/" + SAVEPOINT + "/notes",
            "RUN/checkpoints/" + JOB + "/shared/notes");
    for (int seed : Seeds.consecutive(10).toArray()) {
      Random random = new Random(seed);
      Path state = folder.resolve("state" + seed);
      List<Path> users = new ArrayList<>();
      Path last = null;
      for (int runs = 0; runs < 5; runs++) {
        Path run;
        try (StateDir dir = StateDir.lock(state)) {
          assertThat(dir.latest() == null ? null : dir.latest().checkpoint().getParent())
              .as("seed %d", seed)
              .isEqualTo(last);
          run = finish(dir);
        }
        assertThat(run.getFileName().toString()).startsWith("run-00000");
        last = run;
        for (int i = random.nextInt(4); i > 0; i--) {
          String place = places.get(random.nextInt(places.size()));
          users.add(write(state.resolve(place.replace("RUN", run.getFileName().toString())), "u"));
        }
        assertThat(users).as("seed %d", seed).allMatch(Files::exists);
        assertThat(files(state))
            .as("seed %d", seed)
            .filteredOn(file -> !users.contains(file) && !file.startsWith(run))
            .containsExactly(state.resolve("linchpin.lock"));
      }
    }
  }

  @Test
  void followsNoLinkWhenItDeletes() throws IOException {
    Path precious = write(elsewhere.resolve(SAVEPOINT + "/_metadata"), "u");
    Path first = run();
    Files.createSymbolicLink(first.resolve("checkpoints"), elsewhere);
    Files.createSymbolicLink(first.resolve(SAVEPOINT + "/" + UUID.randomUUID()), precious);
    Path second = run();
    assertThat(first.resolve("checkpoints")).isSymbolicLink();

    Path moved = Files.move(second, elsewhere.resolve("moved"));
    Files.createSymbolicLink(second, moved);
    try (StateDir dir = StateDir.lock(folder)) {
      assertThat(dir.latest().checkpoint()).hasParentRaw(second);
      assertThat(dir.undeletable()).containsExactly(second);
      finish(dir);
      Files.delete(folder.resolve(".linchpin-scratch"));
      Files.createSymbolicLink(folder.resolve(".linchpin-scratch"), elsewhere);
      assertThatThrownBy(dir::scratch).hasMessageContaining("is a file or a link");
    }
    assertThat(List.of(precious, moved.resolve(SAVEPOINT + "/_metadata"))).allMatch(Files::exists);
  }

  @Test
  void neitherDeletesNorGoesOnFromACopyOfARun() throws IOException {
    Path copy = Files.move(run(), folder.resolve("run-20250131"));
    assertThatThrownBy(() -> StateDir.lock(folder)).hasMessageContaining("rename it to run-000001");

    Files.move(copy, elsewhere.resolve("copy"));
    run();
    Files.move(elsewhere.resolve("copy"), copy);
    assertThat(run()).hasFileName("run-000002");
    assertThat(files(copy)).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({
    "run-000002 copy, 7",
    "run-000002.bak, 7",
    "run-20250131, 7",
    "run-000009, 7",
    "run-20250131, 4"
  })
  void neitherDeletesNorGoesOnFromACopyOfARunOfFormat2(String name, long checkpoint)
      throws IOException {
    Path real = runOfFormat2("run-000002", 7);
    Path copy = runOfFormat2(name, checkpoint);
    for (int next = 8; next < 10; next++) {
      try (StateDir dir = StateDir.lock(folder)) {
        assertThat(dir.latest().checkpoint()).hasParentRaw(real);
        dir.beginRun(Map.of(), /* onCluster= */ false);
        writeMetadata(dir.savepoints(), next);
        dir.finishRun(true);
        assertThat(real).doesNotExist();
        real = dir.savepoints();
      }
      assertThat(files(copy)).hasSize(3);
    }
  }

  @Test
  void goesOnFromTheLaterOfTwoRunsOfFormat2() throws IOException {
    runOfFormat2("run-000002", 7);
    Path later = runOfFormat2("run-000005", 8);
    try (StateDir dir = StateDir.lock(folder)) {
      assertThat(dir.latest().checkpoint()).hasParentRaw(later);
    }
  }

  @Test
  void deletesTheWorkingFilesOfKilledRunsOfEveryRelease() throws IOException {
    Path scratch = folder.resolve(".linchpin-scratch");
    write(scratch.resolve("minicluster_" + JOB + "/tm_0/tmp/db/000012.sst"), "ids");
    write(scratch.resolve("librocksdbjni-linux64.so"), "");
    Path notes = write(scratch.resolve("notes"), "u");
    try (StateDir dir = StateDir.lock(folder)) {
      write(dir.scratch().path().resolve("left"), "ids");
      try (WorkFolder next = dir.scratch()) {
        assertThat(files(scratch)).containsExactlyInAnyOrder(notes, next.path().resolve("in-use"));
        assertThat(permissions(next.path())).isEqualTo("rwx------");
      }
    }
    assertThat(scratch.toFile().list()).containsExactly("notes");
  }

  @Test
  void sweepsOnlyItsOwnTemporaryFolders() throws IOException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    Path abandoned = write(temporary.resolve("linchpin-work-1-2-3/in-use"), "");
    Path users = write(temporary.resolve("linchpin-work-notes/in-use"), "");
    Path linked = write(elsewhere.resolve("in-use"), "");
    Path link = Files.createSymbolicLink(temporary.resolve("linchpin-work-4-5-6"), elsewhere);
    try {
      WorkFolder.temporary().close();
      assertThat(abandoned.getParent()).doesNotExist();
      assertThat(List.of(users, linked, link)).allMatch(Files::exists);
    } finally {
      Folders.deleteAll(link);
      Folders.deleteAll(users.getParent());
    }
  }

  @Test
  void aStopFailsIfAnEarlierRunCannotBeDeleted() throws IOException {
    Path savepoint = run().resolve(SAVEPOINT);
    Files.setPosixFilePermissions(savepoint, PosixFilePermissions.fromString("r-x------"));
    try (StateDir dir = StateDir.lock(folder)) {
      assumeFalse(Files.isWritable(savepoint), "permissions do not stop root");
      assertThatThrownBy(() -> finish(dir))
          .hasMessageStartingWith("the state is saved, but Linchpin cannot delete " + savepoint);
    } finally {
      Files.setPosixFilePermissions(savepoint, PosixFilePermissions.fromString("rwx------"));
    }
    assertThat(run()).hasFileName("run-000003");
    assertThat(savepoint.getParent()).doesNotExist();
  }

  @Test
  void onlyOnAClusterDoesARunLetInTheGroupOfASharedFolder() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThat(permissions(run())).isEqualTo("rwx------");
    assertThat(permissions(folder.resolve("linchpin.lock"))).isEqualTo("rw-------");
    assertThat(permissions(folder)).isEqualTo("rwxrwxrwx");
    String umasked = permissions(Files.createDirectory(elsewhere.resolve("usual")));
    try (StateDir dir = StateDir.lock(folder)) {
      dir.beginRun(Map.of(), /* onCluster= */ true);
      assertThat(permissions(dir.savepoints())).isEqualTo(umasked.substring(0, 6) + "---");
    }
  }

  @Test
  void refusesEveryGarbledFileByItsName() throws IOException {
    Path run = run();
    Random random = Seeds.random();
    for (String name : List.of("saved", "options.properties", SAVEPOINT + "/_metadata")) {
      Path file = run.resolve(name);
      byte[] whole = Files.readAllBytes(file);
      for (int i = 0; i < 50; i++) {
        byte[] garbled = new byte[8 + random.nextInt(40)];
        random.nextBytes(garbled);
        Files.write(file, garbled);
        assertDamaged(file);
      }
      Files.write(file, whole);
    }
    Path options = run.resolve("options.properties");
    String whole = Files.readString(options);
    Files.writeString(options, whole.replace("window=5", "window=7"));
    assertDamaged(options);
    Files.delete(options);
    assertDamaged(options);

    // After a kill there is no checksum. This claims two billion master states.
    Files.writeString(options, whole);
    Files.writeString(run.resolve("saved"), "");
    Path metadata = run.resolve(SAVEPOINT + "/_metadata");
    Files.write(
        metadata,
        ByteBuffer.allocate(20).putInt(0x4960672d).putInt(4).putLong(1).putInt(~0 >>> 1).array());
    assertDamaged(metadata);
  }

  private void assertDamaged(Path file) {
    assertThatThrownBy(() -> StateDir.lock(folder))
        .isInstanceOf(FatalException.class)
        .hasMessageStartingWith("the saved state is damaged")
        .hasMessageContaining(file.toString());
  }

  private Path runOfFormat2(String name, long checkpoint) throws IOException {
    Path run = folder.resolve(name);
    write(
        run.resolve("options.properties"), "#The options that this state was made with\nformat=2");
    write(run.resolve("saved"), "");
    writeMetadata(run, checkpoint);
    return run;
  }

  /** That of a savepoint with no operators. */
  private static void writeMetadata(Path run, long checkpoint) throws IOException {
    Files.write(
        write(run.resolve(SAVEPOINT + "/_metadata"), ""),
        ByteBuffer.allocate(24).putInt(0x4960672d).putInt(3).putLong(checkpoint).array());
  }

  private Path run() throws IOException {
    try (StateDir dir = StateDir.lock(folder)) {
      return finish(dir);
    }
  }

  private static Path finish(StateDir dir) throws IOException {
    dir.scratch().close();
    dir.beginRun(Map.of("window", "5"), /* onCluster= */ false);
    write(dir.checkpoints().resolve(JOB + "/shared/" + UUID.randomUUID()), "ids");
    write(dir.checkpoints().resolve(JOB + "/chk-1/_metadata"), "ids");
    write(dir.savepoints().resolve(SAVEPOINT + "/" + UUID.randomUUID()), "ids");
    write(dir.savepoints().resolve(SAVEPOINT + "/_metadata"), "ids");
    dir.finishRun(true);
    return dir.savepoints();
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  private static String permissions(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
