package dev.linchpin.formats.reading;

/** The bounds that keep a reader's time and memory small on any input. */
public final class Limits {
  public static final int RECORD_BYTES = 1 << 20;
  public static final int ID_BYTES = 4 << 10;
  public static final int DEPTH = 64;
  public static final int FIELDS = 2000;

  /** How many elements of a list have a path. */
  public static final int ELEMENTS = 16;

  /** How many values a record may have where a {@code *} reads its lists whole. */
  public static final int LISTED_VALUES = 1 << 20;

  public static final int SCHEMA_BYTES = 4 << 20;

  /** How much of an input's start decides how it is read. */
  public static final int SAMPLE_BYTES = 64 << 10;

  public static final int SAMPLE_RECORDS = 1000;
  public static final int EXCERPT_CHARS = 1000;
  public static final String RECORD_TOO_LONG = "the record is longer than 1 MiB";
  public static final String TOO_MANY_FIELDS = "the record has more than " + FIELDS + " fields";
  public static final String TOO_MANY_VALUES = "the record has over a million values";
  public static final String TOO_DEEP = "the record is nested past " + DEPTH + " levels";
  public static final String SCHEMA_TOO_LONG = "the schema is longer than 4 MiB";

  private Limits() {}

  /** How much of a file may be held at once, where its format is read in blocks or pages. */
  public static int blockBytes() {
    return (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
  }
}
