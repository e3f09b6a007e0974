package dev.linchpin.formats.reading;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** What the user may know of an input where its records cannot show it. */
public enum Assumption {
  HARMLESS_NULLS("no null stands for a delete"),
  FIXED_ENDS("no update changes a row's ends"),
  FIXED_GRAPH("no update changes a row's graph"),
  FULL_DELETES("every delete has its row's own values"),
  PAIRED_ROWS("both rows are always deleted together"),
  REAL_ZEROS("0 never stands for NULL"),
  HARMLESS_TRUNCATES("that table holds no edges"),
  ONE_ID_SPACE("equal numbers are one vertex"),
  WHOLE_IDS("7.0 is the id 7"),
  COMMENTS("such lines are comments"),
  LATEST_WEIGHT("a link has the weight of its latest add");

  private final String claim;

  Assumption(String claim) {
    this.claim = claim;
  }

  /** The word for it in {@code --assume}. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Stops a run that would be right only if this held. */
  public BadRecord stop(String cause, String remedy) {
    return BadRecord.stop(cause + "; " + remedy + orIfItHolds());
  }

  /** The same for a {@link BadRecord#doubt} of one record. */
  public BadRecord doubt(String cause, String remedy) {
    return BadRecord.doubt(cause + "; " + remedy + orIfItHolds());
  }

  private String orIfItHolds() {
    return "; or, if %s, give --assume %s".formatted(claim, word());
  }

  static Assumption of(String word) {
    for (Assumption each : values()) {
      if (each.word().equalsIgnoreCase(word.strip())) {
        return each;
      }
    }
    throw new IllegalArgumentException(
        "--assume: %s is not one of %s"
            .formatted(
                Excerpts.quote(word),
                Arrays.stream(values()).map(Assumption::word).collect(Collectors.joining(", "))));
  }
}
