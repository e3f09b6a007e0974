package dev.linchpin.connectors.file;

import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * How far the file source has come. It is its only split, and has a fixed size: the list of the
 * files that were applied is in keyed state.
 *
 * @param writes the count of the changes to that list
 * @param legacyEntries the list as formats 1 and 2 had it, until the source has started
 */
record ProcessedFiles(
    long writes,
    List<AppliedFile> legacyEntries,
    SentQuestions questions,
    RunPosition position,
    EventTimes times)
    implements SourceSplit {
  static final ProcessedFiles EMPTY =
      new ProcessedFiles(0, List.of(), SentQuestions.NONE, RunPosition.NONE, EventTimes.NONE);

  /**
   * The file of questions that has been sent.
   *
   * @param content its checksums, or empty
   * @param atEnd whether the end of the files has followed
   */
  record SentQuestions(String content, boolean atEnd) {
    static final SentQuestions NONE = new SentQuestions("", false);
  }

  /** How far event time has come in a watched folder: see {@link FolderClock}. */
  record EventTimes(long confirmed, long latest) {
    static final EventTimes NONE = new EventTimes(ChangeColumns.NO_TIME, ChangeColumns.NO_TIME);
  }

  /**
   * How many of its inputs one run has finished with. After a failover it opens none of those
   * again, as they may since have been changed or deleted.
   */
  record RunPosition(String run, int inputs) {
    static final RunPosition NONE = new RunPosition("", 0);
  }

  /** This state, as a run starts with it. A run that follows a finished one may ask again. */
  ProcessedFiles atStartOf(FileInput input) {
    if (position.run.equals(input.run())) {
      return this;
    }
    SentQuestions sent =
        input.followsFinishedRun() && questions.atEnd ? SentQuestions.NONE : questions;
    return new ProcessedFiles(writes, legacyEntries, sent, new RunPosition(input.run(), 0), times);
  }

  @Override
  public String splitId() {
    return "files";
  }

  static final class Serializer implements SimpleVersionedSerializer<ProcessedFiles> {
    private static final StoredForm<ProcessedFiles> FORM = new StoredForm<>(ProcessedFiles.class);

    @Override
    public int getVersion() {
      return ChecksummedValue.FORMAT;
    }

    @Override
    public byte[] serialize(ProcessedFiles state) throws IOException {
      return ChecksummedValue.seal(FORM.write(state));
    }

    @Override
    public ProcessedFiles deserialize(int version, byte[] sealed) throws IOException {
      ByteInput in = ChecksummedValue.open(sealed);
      return version <= LegacyProcessedFiles.LAST_FORMAT
          ? LegacyProcessedFiles.read(in)
          : FORM.read(in);
    }
  }
}
