/** What only Kryo loads, so that the library runs without it. */
@NullMarked
package dev.linchpin.core.internal.kryo;

import org.jspecify.annotations.NullMarked;
