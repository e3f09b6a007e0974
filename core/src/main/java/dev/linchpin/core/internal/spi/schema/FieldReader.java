package dev.linchpin.core.internal.spi.schema;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads back the stored form of a {@link FieldWriter}. */
public interface FieldReader {
  /** Reads what {@link FieldWriter#text} wrote. */
  String text() throws IOException;

  /** Reads what {@link FieldWriter#int32} wrote. */
  int int32() throws IOException;

  /** Reads what {@link FieldWriter#int64} wrote. */
  long int64() throws IOException;

  /** Reads what {@link FieldWriter#decimal} wrote. */
  double decimal() throws IOException;

  /** Reads what {@link FieldWriter#flag} wrote. */
  boolean flag() throws IOException;

  /** Reads what {@link FieldWriter#optionalInt64} wrote. */
  @Nullable Long optionalInt64() throws IOException;

  /** Reads what {@link FieldWriter#list} wrote. */
  <V> List<V> list(FieldType<V> type) throws IOException;
}
