package dev.linchpin.core;

import java.util.List;

/**
 * A cut vertex or a bridge, and what its loss would do to its component.
 *
 * @param cutOff the vertices that would be left outside the largest side
 * @param sides the sizes of the parts that would remain, largest first
 */
public record WeakSpot(Separator separator, int cutOff, List<Integer> sides) {}
