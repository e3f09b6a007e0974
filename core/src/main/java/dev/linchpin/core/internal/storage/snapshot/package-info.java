/**
 * The stored form of a graph. It holds the graph and its ids, and no structure, so it outlives any
 * change of algorithm.
 *
 * <pre>
 * "LPG", the format
 * each section: its tag, its bytes in chunks that each start with their length, and a length of 0
 * the tag 0, and a checksum of all the above
 * </pre>
 *
 * <p>A reader skips the sections that it does not need. Formats 1 and 2 had no tags or lengths, and
 * are only read.
 */
@NullMarked
package dev.linchpin.core.internal.storage.snapshot;

import org.jspecify.annotations.NullMarked;
