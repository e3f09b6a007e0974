/** Standard output, which carries events, and standard error, which carries all else. */
@NullMarked
package dev.linchpin.connectors.console;

import org.jspecify.annotations.NullMarked;
