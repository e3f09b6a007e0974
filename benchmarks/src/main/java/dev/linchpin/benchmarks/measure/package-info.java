/** What all benchmarks measure with, and how they print it. */
@NullMarked
package dev.linchpin.benchmarks.measure;

import org.jspecify.annotations.NullMarked;
