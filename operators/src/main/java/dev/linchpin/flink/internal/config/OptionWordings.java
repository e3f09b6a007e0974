package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Wording;

/** The two ways in which a job's user names its options. */
public enum OptionWordings implements Wording {
  /** As flags of the command line. */
  FLAGS {
    @Override
    public String name(Option<?> option) {
      return option.equals(GraphOptions.EDGE_IDS)
          ? "the use of edge ids (--fields edge=NAME)"
          : "--" + option.name();
    }

    @Override
    public <T> String choice(Option<T> option, T value) {
      return name(option) + (value.equals(true) ? "" : " " + option.syntax().format().apply(value));
    }
  },

  /** As methods of {@code Linchpin.Builder}. */
  SETTERS {
    @Override
    public String name(Option<?> option) {
      if (option.equals(Settings.WINDOW) || option.equals(Settings.CLOCK)) {
        return "the " + option.name() + " of setCountWindow, " + TIME_WINDOWS;
      }
      return option.equals(Settings.LATE)
          ? "setApplyLateChanges"
          : Wording.camelCase("set-" + option.name());
    }

    @Override
    public <T> String choice(Option<T> option, T value) {
      if (value instanceof WindowSize size) {
        return size.timed() ? TIME_WINDOWS : "setCountWindow";
      }
      return name(option) + "(" + value.toString().replaceAll("^\\[|]$", "") + ")";
    }
  };

  private static final String TIME_WINDOWS = "setEventTimeWindow or setArrivalWindow";
}
