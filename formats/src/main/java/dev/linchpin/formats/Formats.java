package dev.linchpin.formats;

import dev.linchpin.formats.spi.Format;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** The formats on the class path. Any text that none of them claims is a table. */
final class Formats {
  // In the order in which they are asked, whatever the order of the jars.
  static final List<Format> IN_TURN =
      ServiceLoader.load(Format.class, Format.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparing(format -> !format.isBinary() + format.getClass().getName()))
          .toList();

  private Formats() {}
}
