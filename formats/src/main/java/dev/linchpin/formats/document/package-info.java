/** GraphML and GML: files that describe one graph, read as streams of nodes and edges. */
@NullMarked
package dev.linchpin.formats.document;

import org.jspecify.annotations.NullMarked;
