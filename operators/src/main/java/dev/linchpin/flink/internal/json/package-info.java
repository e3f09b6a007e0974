/** JSON as bytes. */
@NullMarked
package dev.linchpin.flink.internal.json;

import org.jspecify.annotations.NullMarked;
