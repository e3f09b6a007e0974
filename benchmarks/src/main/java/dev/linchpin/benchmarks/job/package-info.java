/**
 * Times the whole job through {@code bin/linchpin}, beside the library and bare Flink jobs. Every
 * program runs in a fresh JVM.
 */
@NullMarked
package dev.linchpin.benchmarks.job;

import org.jspecify.annotations.NullMarked;
