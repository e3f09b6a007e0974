package dev.linchpin.formats;

import dev.linchpin.formats.spi.Format;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** The formats on the class path. */
final class Formats {
  /** In the order in which they are asked, whatever the order of the jars. */
  static final List<Format> IN_TURN =
      ServiceLoader.load(Format.class, Format.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(
              Comparator.comparing(Format::turn)
                  .thenComparing(format -> format.getClass().getName()))
          .toList();

  /** Tables take any text, so only a jar that has lost its list of formats comes to this. */
  static final String NONE_FITS = "no format is installed that reads this";

  private Formats() {}
}
