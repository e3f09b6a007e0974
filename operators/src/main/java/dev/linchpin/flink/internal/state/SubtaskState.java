package dev.linchpin.flink.internal.state;

import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.core.memory.DataInputView;

/**
 * What a subtask keeps apart from its graphs. After a restore every subtask sees those of all.
 *
 * @param options the options that give the state its meaning
 * @param openSlot event-time slots before this one have closed
 * @param lastSlot the latest event-time slot that any change was put in, but for ends that wait
 * @param ended whether the end of the input closed the last windows, and not a watermark
 * @param run how many runs had read their input to its end before this one
 * @param job the job that counted the totals; a new job starts from zero
 * @param tables the identities of the table outputs that have every row
 */
public record SubtaskState(
    Map<String, String> options,
    long openSlot,
    long lastSlot,
    boolean ended,
    long run,
    String job,
    Map<String, Long> totals,
    List<String> tables) {

  /** Savepoints hold the state by this name. */
  public static ListStateDescriptor<byte[]> descriptor() {
    return ChecksummedValue.list("subtask");
  }

  /** Reads what {@link #toBytes} wrote, in this release or an earlier one. */
  public static SubtaskState fromBytes(byte[] sealed) throws IOException {
    ByteInput in = ChecksummedValue.open(sealed);
    Map<String, String> options = Fields.readMap(in, Fields::readText);
    long openSlot = in.readLong();
    long lastSlot = in.readLong();
    String job = Fields.readText(in);
    Map<String, Long> totals = Fields.readMap(in, DataInputView::readLong);
    // Where the state does not say, a wrong guess admits a late change and loses none.
    boolean ended = in.available() > 0 ? in.readBoolean() : openSlot > lastSlot;
    List<String> tables = in.available() > 0 ? Fields.readList(in, Fields::readText) : List.of();
    long run = in.available() > 0 ? in.readLong() : 0;
    return new SubtaskState(options, openSlot, lastSlot, ended, run, job, totals, tables);
  }

  /** The sealed form. Fields are only ever added at its end. */
  public byte[] toBytes() throws IOException {
    ByteOutput out = new ByteOutput(256);
    Fields.writeMap(options, out, Fields::writeText);
    out.writeLong(openSlot);
    out.writeLong(lastSlot);
    Fields.writeText(job, out);
    Fields.writeMap(totals, out, (total, to) -> to.writeLong(total));
    out.writeBoolean(ended);
    Fields.writeList(tables, out, Fields::writeText);
    out.writeLong(run);
    return ChecksummedValue.seal(out);
  }
}
