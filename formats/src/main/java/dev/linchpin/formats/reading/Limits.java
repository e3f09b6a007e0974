package dev.linchpin.formats.reading;

/** The bounds that keep a reader's time and memory small on any input. */
public final class Limits {
  public static final int RECORD_BYTES = 1 << 20;
  public static final int ID_BYTES = 4 << 10;
  public static final int JSON_DEPTH = 64;

  /** How much of an input's start decides how it is read. */
  public static final int SAMPLE_BYTES = 64 << 10;

  /** An input is given up after this many rejections with no change among them. */
  public static final int LEADING_REJECTIONS = 1000;

  public static final int EXCERPT_CHARS = 1000;
  public static final String RECORD_TOO_LONG = "the record is longer than 1 MiB";

  private Limits() {}
}
