package dev.linchpin.flink.internal.state;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the current graph's header and pages are stored. */
public interface KeyedBytes {
  /** The key of the header. Those of pages are not negative. */
  long HEADER = -1;

  /** Null if nothing is there. */
  byte @Nullable [] get(long key) throws Exception;

  /** Stores the bytes, over any that are there. */
  void put(long key, byte[] bytes) throws Exception;

  /** Stores pages of spilled components, at less cost than one by one. */
  void putAll(Map<Long, byte[]> pages) throws Exception;

  /** Removes a page. */
  void remove(long key) throws Exception;
}
