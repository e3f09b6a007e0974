package dev.linchpin.core.internal.spi.util;

/** The first vertex of the largest component on the heap, and how many vertices that has. */
public record LargestComponent(String vertex, int size) {}
