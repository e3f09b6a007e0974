package dev.linchpin.core;

import java.util.List;

/**
 * A connected, strongly connected or 2-edge-connected component.
 *
 * @param id the id that events use
 * @param size the number of its vertices
 * @param members its first vertices in id order, up to the limit asked for
 */
public record Component(long id, int size, List<String> members) {}
