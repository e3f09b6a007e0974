package dev.linchpin.benchmarks.directed;

import dev.linchpin.core.Summary;

/** An algorithm from scratch, whose input is laid out beforehand and not timed. */
interface Baseline {
  /** Computes the answer anew. */
  void run();

  /** The answer of the latest run, in words. */
  String answer();

  /** The library's answer, in the same words. */
  String answerOf(Summary summary);
}
