package dev.linchpin.connectors.console;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;
import jdk.nio.Channels;
import org.jspecify.annotations.Nullable;

/** This process's standard output, and what can be known of its reader if it is a pipe. */
public final class StandardOutput {
  /** The failure when the reader has gone, as {@code head} does once it has its lines. */
  public static final String CLOSED = "standard output was closed";

  private static final long POLL_MILLIS = 5;
  private static final long POLLS_BEFORE_NOTICE = 2000;

  // System.out would hide the errors.
  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);

  /** Either end of a pipe tells how many bytes are in it. */
  private static final FileInputStream UNREAD = new FileInputStream(FileDescriptor.out);

  private static @Nullable Selector hangUp;
  private static boolean readsAfterExit;

  /** Keeps the descriptor open, whatever becomes of a channel on it. */
  private static final class KeepOpen implements Channels.SelectableChannelCloser {
    @Override
    public void implCloseChannel(SelectableChannel channel) {}

    @Override
    public void implReleaseChannel(SelectableChannel channel) {}
  }

  private StandardOutput() {}

  static synchronized void write(byte[] lines) {
    ConsoleBlockTimer.OUTPUT.begin();
    try {
      OUT.write(lines);
    } catch (IOException e) {
      // The message depends on the locale, so the kind of file decides as well.
      boolean closed = isPipe() || String.valueOf(e.getMessage()).contains("pipe");
      throw new FatalException(
          closed ? CLOSED : "cannot write to standard output: " + e.getMessage(), e);
    } finally {
      ConsoleBlockTimer.OUTPUT.end();
    }
  }

  /**
   * Returns once the reader of a pipe has taken all that was written. Fails if it has gone, even
   * with the pipe empty: one that leaves before the end may not have used what it took. The program
   * that started this one may read only after its exit, so that is not waited for long.
   */
  public static synchronized void awaitReader() throws IOException {
    if (!isPipe()) {
      return;
    }
    ConsoleBlockTimer.OUTPUT.begin();
    try {
      Selector selector = hangUp();
      for (long polls = 1; ; polls++) {
        boolean empty = UNREAD.available() == 0;
        if (selector.select(unused -> {}, POLL_MILLIS) > 0) {
          throw new FatalException(CLOSED);
        }
        readsAfterExit |= polls % POLLS_BEFORE_NOTICE == 0 && !empty && isReadByAncestor();
        if (empty || readsAfterExit) {
          return;
        }
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("interrupted while waiting for the reader");
        }
        if (polls == POLLS_BEFORE_NOTICE) {
          Diagnostics.say("waiting to save the state until standard output has been read");
        }
      }
    } finally {
      ConsoleBlockTimer.OUTPUT.end();
    }
  }

  /** False where that cannot be told. */
  public static boolean isPipe() {
    int kindMask = 0xF000;
    int pipe = 0x1000;
    try {
      return ((Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & kindMask) == pipe;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException notUnix) {
      return false;
    }
  }

  /** False where there is no /proc to tell. A descriptor's link has the mode of its opening. */
  private static boolean isReadByAncestor() {
    for (Optional<ProcessHandle> each = ProcessHandle.current().parent();
        each.isPresent();
        each = each.get().parent()) {
      Path descriptors = Path.of("/proc", Long.toString(each.get().pid()), "fd");
      try (DirectoryStream<Path> links = Files.newDirectoryStream(descriptors)) {
        Path pipe = Files.readSymbolicLink(Path.of("/proc/self/fd/1"));
        for (Path link : links) {
          if (Files.readSymbolicLink(link).equals(pipe)
              && Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
                  .contains(PosixFilePermission.OWNER_READ)) {
            return true;
          }
        }
      } catch (IOException notOursToSee) {
        // It may be another user's.
      }
    }
    return false;
  }

  /**
   * The writing end of a pipe is never readable, but a selector reports it once no reader is left.
   */
  private static Selector hangUp() throws IOException {
    if (hangUp == null) {
      hangUp = Selector.open();
      channel().configureBlocking(false).register(hangUp, SelectionKey.OP_READ);
      // A registered channel may not block, but the descriptor must. Another channel resets it.
      channel().configureBlocking(false).configureBlocking(true);
    }
    return hangUp;
  }

  private static SelectableChannel channel() {
    return Channels.readWriteSelectableChannel(FileDescriptor.out, new KeepOpen());
  }
}
