package dev.linchpin.formats.reading;

import com.fasterxml.jackson.databind.ObjectMapper;

/** Reads JSON that is small and rare. It stands apart, since it is slow to load. */
public final class JsonTrees {
  public static final ObjectMapper MAPPER = new ObjectMapper();

  private JsonTrees() {}
}
