/** Files by path or by URI: on a disk, or in any of Flink's file systems. */
@NullMarked
package dev.linchpin.connectors.store;

import org.jspecify.annotations.NullMarked;
