package dev.linchpin.formats.schema;

import static java.util.stream.Collectors.joining;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.failsafe.RateLimiter;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a topic's records have named, and the ids that have none.
 *
 * <p>A registry may lack a schema for a while, as a replica that lags does. So an unknown id is
 * waited for and then stops the run, unless the user has said to reject its records. Even then none
 * is turned down unasked: a flood of unknown ids is slowed down instead.
 */
final class SchemaCache {
  static final String JSON = "JSON";

  private static final Duration FAULT_LIFE = Duration.ofSeconds(10);
  private static final int MOST_SCHEMAS = 1000;
  private static final int MOST_CHARS = 16 << 20;

  /** The schema is null for JSON, which needs none. */
  private record Known(@Nullable BinarySchema schema, int chars) {}

  private final String input;
  private final RegistryAccess access;
  private final Cache<String, Known> known =
      Caffeine.newBuilder()
          .maximumWeight(MOST_CHARS)
          .<String, Known>weigher((id, each) -> Math.max(each.chars(), MOST_CHARS / MOST_SCHEMAS))
          .executor(Runnable::run)
          .build();
  private final Cache<String, String> faults =
      Caffeine.newBuilder().expireAfterWrite(FAULT_LIFE).executor(Runnable::run).build();
  private final RateLimiter<Object> faultRate =
      RateLimiter.smoothBuilder(Duration.ofMillis(20)).build();
  private @Nullable RegistryClient client;
  private boolean hasPlainKeys;

  SchemaCache(String input, RegistryAccess access) {
    this.input = input;
    this.access = access;
  }

  /** The frame's schema; null for JSON. A registry that cannot say is no fault of the record's. */
  @Nullable BinarySchema find(SchemaFrame frame, ChangeHandler handler)
      throws IOException, BadRecord {
    String id = frame.schemaId();
    // Keys and values have subjects of their own, and so may be of different contexts.
    String name = frame.isKey() ? "key " + id : id;
    Known schema = known.getIfPresent(name);
    if (schema != null) {
      return schema.schema();
    }
    String faultName = frame.mayBePlain() ? "plain " + name : name;
    String reason = faults.getIfPresent(faultName);
    if (reason != null) {
      throw new BadRecord(reason);
    }

    client = client != null ? client : new RegistryClient(access);
    // One wait shows that the keys are plain. A small long needs none, since ids start at 1.
    boolean isPlain = frame.mayBePlain() && (hasPlainKeys || id.equals("0"));
    boolean waits = !isPlain && !access.rejectsUnknown(id);
    try {
      SchemaText text =
          client.fetch(frame, waits, why -> handler.waiting(input, Excerpts.oneLine(why)));
      int chars = text.references().values().stream().mapToInt(String::length).sum();
      schema =
          new Known(text.type().equals(JSON) ? null : text.compile(), chars + text.text().length());
      known.put(name, schema);
      return schema.schema();
    } catch (BadRecord bad) {
      reason = "the schema " + id + " cannot be used: " + bad.reason();
    } catch (RegistryClient.UnknownSchema unknown) {
      if (waits && !frame.mayBePlain()) {
        String ids = access.rejectedIds().stream().map(each -> each + ",").collect(joining()) + id;
        String stop =
            "it does not know %s; no record was rejected for it. Check the URL, or restore the schema, and resume; to go on without its records, give --reject-unknown-schemas %s";
        throw new InputException(access.toString(), stop, unknown.what, ids);
      }
      hasPlainKeys |= waits;
      reason = "the registry does not know " + unknown.what;
    }
    LockSupport.parkNanos(faultRate.reservePermit().toNanos());
    faults.put(faultName, reason);
    throw new BadRecord(reason);
  }
}
