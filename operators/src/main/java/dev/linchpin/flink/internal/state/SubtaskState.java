package dev.linchpin.flink.internal.state;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * What a subtask keeps apart from its graphs. After a restore every subtask sees those of all.
 *
 * @param options the options that give the state its meaning
 * @param openIndex event-time windows before this one have closed
 * @param lastIndex the latest event-time window that any change was put in, but for ends that wait
 * @param ended whether the end of the input closed the last windows, and not a watermark
 * @param run how many runs had read their input to its end before this one
 * @param job the job that counted the totals; a new job starts from zero
 * @param tables the identities of the table outputs that have every row
 */
public record SubtaskState(
    Map<String, String> options,
    long openIndex,
    long lastIndex,
    boolean ended,
    long run,
    String job,
    Map<String, Long> totals,
    List<String> tables) {

  private static final StoredForm<SubtaskState> FORM = new StoredForm<>(SubtaskState.class);

  /** Reads what {@link #toBytes} wrote, in this release or an earlier one. */
  public static SubtaskState fromBytes(byte[] sealed) throws IOException {

    return OldFormats.isOld(sealed) ? OldFormats.subtask(sealed) : FORM.open(sealed);
  }

  /** The stored form. Another component needs another format. */
  public byte[] toBytes() throws IOException {
    return FORM.seal(this);
  }
}
