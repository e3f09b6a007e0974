package dev.linchpin.connectors.console;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Standard error, shared by messages and a progress line. On a cluster it is a process's own. */
public final class Diagnostics {
  private static final String ERASE_LINE = "\r\033[K";

  private static boolean showsProgress;

  private Diagnostics() {}

  /** Prints one line. Control characters in it, which could steer a terminal, are spelled out. */
  public static synchronized void say(String message) {
    StringBuilder line = new StringBuilder(showsProgress ? ERASE_LINE : "").append("linchpin: ");
    for (int i = 0; i < message.length(); i++) {
      char c = message.charAt(i);
      line.append(Character.isISOControl(c) ? String.format(Locale.ROOT, "\\u%04x", (int) c) : c);
    }
    showsProgress = false;
    write(line + System.lineSeparator());
  }

  /** Replaces the progress line. Only for a terminal. */
  public static synchronized void progress(String text) {
    showsProgress = true;
    write(ERASE_LINE + text);
  }

  private static void write(String text) {
    ConsoleBlockTimer.ERROR.begin();
    System.err.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    System.err.flush();
    ConsoleBlockTimer.ERROR.end();
  }
}
