package dev.linchpin.connectors.format;

/** The bounds that keep a reader's time and memory small on any input. */
final class Limits {
  static final int RECORD_BYTES = 1 << 20;
  static final int ID_BYTES = 4 << 10;
  static final int JSON_DEPTH = 64;

  /** How much of an input's start decides how it is read. */
  static final int SAMPLE_BYTES = 64 << 10;

  /** An input is given up after this many rejections with no change among them. */
  static final int LEADING_REJECTIONS = 1000;

  static final int EXCERPT_CHARS = 1000;
  static final String RECORD_TOO_LONG = "the record is longer than 1 MiB";

  private Limits() {}
}
