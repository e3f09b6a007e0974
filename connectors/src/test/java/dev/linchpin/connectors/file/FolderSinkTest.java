package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.common.RestoredState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderSinkTest {
  @TempDir Path folder;

  /** A cluster's client may not see the folder, so the task has to look. */
  @Test
  void aWriterWithNoStateRefusesAUsedFolder() throws IOException {
    FolderSink sink =
        new FolderSink("--rejects", folder.toUri().toString(), new RestoredState(0, false));
    Files.createFile(folder.resolve("part-1.jsonl"));
    assertThatThrownBy(() -> sink.createWriter(null))
        .hasMessageStartingWith("--rejects: ")
        .hasMessageContaining("holds the output of another run");
  }
}
