/** JSON records, and Debezium's change data capture (CDC) in them. */
@NullMarked
package dev.linchpin.formats.json;

import org.jspecify.annotations.NullMarked;
