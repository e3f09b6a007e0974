package dev.linchpin.formats.schema;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a topic's records have named, and the ids that have none.
 *
 * <p>A new id may be that of a schema registered a moment ago, so none is turned down unasked. A
 * flood of unknown ids is slowed down instead.
 */
final class SchemaCache {
  private static final int MOST_SCHEMAS = 1000;
  private static final int MOST_SCHEMA_CHARS = 8 << 20;
  private static final int MOST_FAULTS = 10_000;
  private static final long FAULT_MILLIS = 10_000;
  private static final long MILLIS_A_FAULT = 20;
  private static final long BURST_MILLIS = 100 * MILLIS_A_FAULT;

  /** The schema is null for JSON, which needs none. */
  record Known(@Nullable BinarySchema schema, int size) {}

  private record Fault(String reason, long time) {}

  private final RegistryAccess access;
  private final Map<String, Known> known = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Fault> faults = new LinkedHashMap<>();
  private @Nullable RegistryClient client;
  private long knownChars;

  // When the look-ups that found nothing will have been paid for.
  private long paidUntil = now();

  SchemaCache(RegistryAccess access) {
    this.access = access;
  }

  /** The frame's schema. A registry that cannot say is no fault of the record's. */
  Known find(SchemaFrame frame, Consumer<String> waiting) throws IOException, BadRecord {
    String id = frame.schemaId();
    Known schema = known.get(id);
    if (schema != null) {
      return schema;
    }
    Fault fault = faults.get(id);
    if (fault != null && now() - fault.time() < FAULT_MILLIS) {
      throw new BadRecord(fault.reason());
    }
    RegistryConnection.sleep(Math.max(0, paidUntil - now() - BURST_MILLIS));
    String reason = "the registry does not know the schema " + id;
    try {
      client = client != null ? client : new RegistryClient(access);
      SchemaText text = client.fetch(frame, waiting);
      if (text != null) {
        return remember(id, text);
      }
    } catch (BadRecord bad) {
      reason = "the schema " + id + " cannot be used: " + bad.reason();
    }
    paidUntil = Math.max(paidUntil, now()) + MILLIS_A_FAULT;
    faults.remove(id);
    faults.put(id, new Fault(reason, now()));
    if (faults.size() > MOST_FAULTS) {
      faults.remove(faults.keySet().iterator().next());
    }
    throw new BadRecord(reason);
  }

  private Known remember(String id, SchemaText text) throws BadRecord {
    int size =
        text.text().length() + text.references().stream().mapToInt(r -> r.text().length()).sum();
    Known schema = new Known(text.type().equals(SchemaDecoder.JSON) ? null : text.compile(), size);
    knownChars += size;
    for (Iterator<Known> eldest = known.values().iterator();
        eldest.hasNext() && (known.size() >= MOST_SCHEMAS || knownChars > MOST_SCHEMA_CHARS); ) {
      knownChars -= eldest.next().size();
      eldest.remove();
    }
    known.put(id, schema);
    return schema;
  }

  private static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
