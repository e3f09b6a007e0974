/**
 * Components of up to 32 vertices, each held as one record and searched afresh when it is touched.
 *
 * <p>In the graph's arrays, a small component would cost a cache miss in each of a dozen arrays for
 * each vertex. Its record takes two cache lines, and holds all there is to know: the refs of its
 * vertices, its edges, its blocks, and their ids. So it can also be stored, or moved, on its own.
 *
 * <p>A window's additions tie records and new vertices into <em>merge sets</em>. Take the records
 * {@code a b} and {@code c d e}, and the window {@code add b c, remove d e}. The one merge set is
 * read into bit masks, the changes are replayed on those, and the difference is noted for the
 * trackers to report. Then {@code a b c d} and {@code e} are written as two records. A merge set
 * that has too many vertices, or an edge to a vertex of the graph, is promoted into the graph
 * before the window.
 */
@NullMarked
package dev.linchpin.core.internal.storage.small;

import org.jspecify.annotations.NullMarked;
