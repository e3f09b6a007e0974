/** What a user without a dynamic algorithm would run after every window. */
@NullMarked
package dev.linchpin.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
