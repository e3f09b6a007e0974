package dev.linchpin.connectors.file;

import dev.linchpin.connectors.file.ProcessedFiles.EventTimes;
import dev.linchpin.connectors.file.ProcessedFiles.RunPosition;
import dev.linchpin.connectors.file.ProcessedFiles.SentQuestions;
import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.connectors.file.applied.AppliedFile.Progress;
import dev.linchpin.connectors.file.applied.RecordsRead;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.StoredForm;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the file source's split of formats 1 and 2, which held the whole list of files. */
final class LegacyProcessedFiles {
  static final int LAST_FORMAT = 2;

  record Entry(String name, String content, long steps, long changes, boolean whole) {
    /** The files had their turns in the order of their numbers. */
    AppliedFile upgraded(int number, long modified) {
      long size = Long.parseLong(content, 0, content.indexOf('-'), 10);
      StoredFile file = new StoredFile(name, size, modified, "", 0);
      Progress progress = whole ? Progress.WHOLE : Progress.HALF;
      RecordsRead read = RecordsRead.ofOldFormat(steps, changes);
      return new AppliedFile(file, content, 0, progress, read, number + 1L, number + 1L);
    }
  }

  private LegacyProcessedFiles() {}

  /** It may end before the position, or before the times. */
  static ProcessedFiles read(ByteInput in) throws IOException {
    List<Entry> stored = Fields.readList(in, new StoredForm<>(Entry.class)::read);
    SentQuestions questions = new SentQuestions(Fields.readText(in), false);
    RunPosition position = RunPosition.NONE;
    if (in.available() > 0) {
      position = new RunPosition(Fields.readText(in), in.readInt());
      in.skipBytesToRead(in.readInt());
    }
    boolean hasTimes = in.available() > 0;
    EventTimes times = hasTimes ? new EventTimes(in.readLong(), in.readLong()) : EventTimes.NONE;
    List<AppliedFile> entries = new ArrayList<>();
    for (Entry entry : stored) {
      entries.add(entry.upgraded(entries.size(), hasTimes ? in.readLong() : 0));
    }
    return new ProcessedFiles(0, entries, questions, position, times);
  }
}
