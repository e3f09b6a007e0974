package dev.linchpin.job.run;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import dev.linchpin.job.plan.Secrets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.SerializedThrowable;
import org.slf4j.LoggerFactory;

/** Exit statuses, and a failure as one line. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int WRONG_USAGE = 2;
  public static final int REJECTED = 3;
  public static final int INTERRUPTED = 130;

  private static final int DEEPEST_CAUSE = 50;

  /** Flink gives each submission a class loader of its own, so they do not share this. */
  private static volatile String reason = "the command did not finish; see its standard error";

  private ExitStatus() {}

  /** Prints why the command ends with this status, and returns the status. */
  public static int with(int status, String why) {
    reason = why;
    Diagnostics.say(why);
    return status;
  }

  /** What {@link #with} last printed. */
  public static String reason() {
    return reason;
  }

  /** Prints why a command failed, and returns its exit status. */
  public static int report(Throwable failure) {
    return report(failure, new Secrets(List.of()));
  }

  /** The same, with the secrets hidden. If there are any, no stack trace is logged. */
  public static int report(Throwable failure, Secrets secrets) {
    String message = describe(failure);
    if (secrets.isEmpty()) {
      LoggerFactory.getLogger(ExitStatus.class).error("The command failed", failure);
    }
    return with(FAILED, secrets.hideIn(message));
  }

  /** Linchpin's own words if the failure has any, or else its root cause. */
  static String describe(Throwable failure) {
    List<Throwable> chain = causes(failure);
    for (Throwable link : chain) {
      if (link instanceof FatalException
          || link instanceof RetryableException
          || link instanceof InputException
          || link instanceof UnavailableException) {
        return String.valueOf(link.getMessage());
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    if (root instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    if (root instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    }
    String message = root.getMessage() == null ? "" : ": " + root.getMessage();
    return root.getClass().getSimpleName() + message.lines().findFirst().orElse("");
  }

  /** The failure and its causes, with those that came from another process as what they were. */
  static List<Throwable> causes(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = failure; link != null && chain.size() < DEEPEST_CAUSE; ) {
      Throwable real = SerializedThrowable.get(link, ExitStatus.class.getClassLoader());
      chain.add(real);
      link = real.getCause();
    }
    return chain;
  }
}
