package dev.linchpin.formats.reading;

import dev.linchpin.core.internal.spi.option.Syntax;
import java.util.List;

/** What the user may know of an input where its records cannot show it. */
public enum Assumption {
  HARMLESS_NULLS("no null stands for a delete"),
  FIXED_ENDS("no update changes a row's ends"),
  FIXED_GRAPH("no update changes a row's graph"),
  FULL_DELETES("every delete has its row's own values"),
  PAIRED_ROWS("both rows are always deleted together"),
  SEPARATE_ROWS("no row replaces another"),
  REAL_ZEROS("0 never stands for NULL"),
  HARMLESS_TRUNCATES("that table holds no edges"),
  ONE_ID_SPACE("equal numbers are one vertex"),
  WHOLE_IDS("7.0 is the id 7"),
  COMMENTS("such lines are comments"),
  STORED_ORDER("they were packed in the order of their changes"),
  LATEST_WEIGHT("a link has the weight of its latest add");

  private final String claim;

  Assumption(String claim) {
    this.claim = claim;
  }

  public String word() {
    return Syntax.word(this);
  }

  /** Stops a run that would be right only if this held. The reason ends in the remedy. */
  public BadRecord stop(String reason, Object... values) {
    return fault(BadRecord.Scope.RUN, reason, values);
  }

  public BadRecord fault(BadRecord.Scope scope, String reason, Object... values) {
    String cause = Excerpts.format(reason, values);
    return new BadRecord(scope, "%s; or, if %s, give --assume %s", cause, claim, word());
  }

  static Assumption of(String word) {
    try {
      return Syntax.choose(word, List.of(values()), Assumption::word);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--assume: " + e.getMessage(), e);
    }
  }
}
