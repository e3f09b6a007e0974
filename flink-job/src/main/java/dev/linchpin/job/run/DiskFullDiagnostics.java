package dev.linchpin.job.run;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the folder that had no room. A failed write says only why, and only in words. */
public final class DiskFullDiagnostics {
  private static final Pattern REASON =
      Pattern.compile("No space left on device|Dis[kc] quota exceeded|File too large");

  /** Flink passes on no cause of these. */
  private static final Pattern CHECKPOINT =
      Pattern.compile(
          "latest checkpoint failed due to (Asynchronous task|Failure to finalize|.*IO-problem)");

  /** In every message that names its place already. */
  private static final String NAMED = "cannot write to ";

  private DiskFullDiagnostics() {}

  /**
   * Throws the failure anew, naming the folder, if its cause is a full disk that has no name yet.
   *
   * @param folder where the command writes, as a message should name it
   */
  public static void rethrowIfCauseOf(Throwable failure, String folder) {
    List<Throwable> chain = ExitStatus.causes(failure);
    String place = folder;
    for (Throwable link : chain) {
      String message = String.valueOf(link.getMessage());
      if (message.contains(NAMED)) {
        return;
      }
      if (link instanceof InputException || link instanceof UnavailableException) {
        // A reader writes only to unpack a file.
        place = temporaryFolder();
      }
      if (CHECKPOINT.matcher(message).find()) {
        throw new FatalException(
            NAMED + place + ": a checkpoint failed; is the disk full?", failure);
      }
      Matcher reason = REASON.matcher(message);
      if (reason.find()) {
        if (chain.get(chain.size() - 1) instanceof FileSystemException named) {
          place = named.getFile();
        }
        throw new FatalException(NAMED + place + ": " + reason.group(), failure);
      }
    }
  }

  /** As a message should name it. */
  public static String temporaryFolder() {
    return "the temporary folder %s (java.io.tmpdir)"
        .formatted(System.getProperty("java.io.tmpdir"));
  }
}
