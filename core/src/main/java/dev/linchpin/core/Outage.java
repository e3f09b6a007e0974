package dev.linchpin.core;

import java.util.List;

/**
 * Who would be cut off if some vertices or edges failed.
 *
 * @param cutOff how many vertices, the failed ones aside
 * @param members the first of them in id order, up to the limit asked for
 */
public record Outage(int cutOff, List<String> members) {}
