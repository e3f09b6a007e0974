/** Times by key, and the keys in order of age: for edges that expire, and intervals that end. */
@NullMarked
package dev.linchpin.core.internal.adjacency.expiry;

import org.jspecify.annotations.NullMarked;
