package dev.linchpin.core.internal.analysis;

/** Takes the ids of groups. */
@FunctionalInterface
public interface GroupSink {
  /** A block is known by two of its vertices, and any other group by one of them twice. */
  void group(int one, int other, long id);
}
