package dev.linchpin.core;

import java.util.List;

/**
 * A cut vertex or a bridge.
 *
 * @param vertices the cut vertex, or the two ends of the bridge
 */
public record Separator(List<String> vertices) {
  /** Whether this is a bridge, and not a cut vertex. */
  public boolean isBridge() {
    return vertices.size() == 2;
  }
}
