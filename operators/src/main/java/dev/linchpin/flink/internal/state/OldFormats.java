package dev.linchpin.flink.internal.state;

import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;

/** Reads the values of formats 1 and 2 that have grown since. No code writes those any more. */
final class OldFormats {
  // More than all the parts that an old header can lack.
  private static final int HEADER_PADDING = 32;

  private OldFormats() {}

  static boolean isOld(byte[] sealed) {
    return sealed[0] == 1 || sealed[0] == 2;
  }

  /**
   * A graph's header, as one of format 3. Format 1 ends after the questions, and format 2 before
   * the reorder limit. Each later part says with zeros that there is none of it.
   */
  static ByteInput header(byte[] sealed) {
    byte[] contents = ChecksummedValue.contents(sealed);
    int length = contents.length + HEADER_PADDING;
    return new ByteInput(Arrays.copyOf(contents, length), 0, length);
  }

  static SubtaskState subtask(byte[] sealed) throws IOException {
    ByteInput in = ChecksummedValue.open(sealed);
    Map<String, String> options = Fields.readMap(in, Fields::readText);
    long openIndex = in.readLong();
    long lastIndex = in.readLong();
    String job = Fields.readText(in);
    Map<String, Long> totals = Fields.readMap(in, DataInputView::readLong);
    // Where the state does not say, a wrong guess admits a late change and loses none.
    boolean ended = in.available() > 0 ? in.readBoolean() : openIndex > lastIndex;
    List<String> tables = in.available() > 0 ? Fields.readList(in, Fields::readText) : List.of();
    return new SubtaskState(options, openIndex, lastIndex, ended, 0, job, totals, tables);
  }
}
