/** Events, questions and answers as JSON. */
@NullMarked
package dev.linchpin.connectors.json;

import org.jspecify.annotations.NullMarked;
