package dev.linchpin.formats.parquet;

import static java.util.Objects.requireNonNull;

import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** The values of a page that are written as {@link Runs}: ids in a dictionary, or else flags. */
final class RunValues extends ValuesReader {
  private final Runs runs;
  private final @Nullable Dictionary dictionary;

  RunValues(Runs runs, @Nullable Dictionary dictionary) {
    this.runs = runs;
    this.dictionary = dictionary;
  }

  @Override
  public int readValueDictionaryId() {
    return runs.next();
  }

  @Override
  public boolean readBoolean() {
    return dictionary == null ? runs.next() != 0 : dictionary.decodeToBoolean(runs.next());
  }

  @Override
  public int readInteger() {
    return requireNonNull(dictionary).decodeToInt(runs.next());
  }

  @Override
  public long readLong() {
    return requireNonNull(dictionary).decodeToLong(runs.next());
  }

  @Override
  public float readFloat() {
    return requireNonNull(dictionary).decodeToFloat(runs.next());
  }

  @Override
  public double readDouble() {
    return requireNonNull(dictionary).decodeToDouble(runs.next());
  }

  @Override
  public Binary readBytes() {
    return requireNonNull(dictionary).decodeToBinary(runs.next());
  }

  @Override
  public void skip() {
    runs.next();
  }
}
