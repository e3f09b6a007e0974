package dev.linchpin.formats;

import org.jspecify.annotations.Nullable;

/**
 * A record as a topic holds it.
 *
 * @param value null for a tombstone
 * @param keySchema the header that names the key's schema, if there is one
 * @param valueSchema the same for the value
 */
@SuppressWarnings("ArrayRecordComponent") // It is handed over once, and never compared.
public record TopicRecord(
    byte @Nullable [] key,
    byte @Nullable [] value,
    byte @Nullable [] keySchema,
    byte @Nullable [] valueSchema) {
  /** With no such headers. */
  public TopicRecord(byte @Nullable [] key, byte @Nullable [] value) {
    this(key, value, null, null);
  }
}
