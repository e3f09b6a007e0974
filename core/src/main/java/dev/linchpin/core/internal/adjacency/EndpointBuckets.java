package dev.linchpin.core.internal.adjacency;

/**
 * Some {@link EdgeList#end}s in buckets of neighbouring vertices. Rows are then visited nearly in
 * the order they lie in memory, and threads that take different buckets never meet. The ends at one
 * vertex keep their order.
 */
final class EndpointBuckets {
  private static final int MOST_BUCKET_BITS = 10;
  private static final int ENDS_A_BUCKET = 16;

  private final int[] ends;
  private final int[] starts;

  /** Takes every {@code step}th end from {@code from} up to {@code to}. */
  EndpointBuckets(EdgeList edges, int from, int to, int step, int vertexLimit) {
    ends = new int[(to - from + step - 1) / step];
    int bucketBits = Math.min(MOST_BUCKET_BITS, bits(ends.length / ENDS_A_BUCKET + 1));
    int shift = Math.max(0, bits(vertexLimit - 1) - bucketBits);
    starts = new int[((vertexLimit - 1) >> shift) + 3];
    for (int end = from; end < to; end += step) {
      starts[(edges.end(end) >> shift) + 2]++;
    }
    for (int bucket = 2; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    for (int end = from; end < to; end += step) {
      ends[starts[(edges.end(end) >> shift) + 1]++] = end;
    }
  }

  int size() {
    return ends.length;
  }

  int buckets() {
    return starts.length - 2;
  }

  /** Where a bucket begins, or the last one ends. */
  int start(int bucket) {
    return starts[bucket];
  }

  int get(int position) {
    return ends[position];
  }

  private static int bits(int number) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(number);
  }
}
