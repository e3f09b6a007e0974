/** What every structure shares and no graph is needed for: threads, work space and stored bytes. */
@NullMarked
package dev.linchpin.core.internal.util;

import org.jspecify.annotations.NullMarked;
