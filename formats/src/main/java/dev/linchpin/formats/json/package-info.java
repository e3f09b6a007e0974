/** JSON records, and the change data capture (CDC) of Debezium, Maxwell and Canal in them. */
@NullMarked
package dev.linchpin.formats.json;

import org.jspecify.annotations.NullMarked;
