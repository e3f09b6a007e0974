package dev.linchpin.flink.internal.config;

/** What becomes of a change whose event-time window has closed. */
public enum LatePolicy {
  REJECT,
  /** It joins the earliest open window. */
  APPLY,
  /**
   * For files, whose rows are never late. Only an earlier run can have closed the window, and the
   * row joins a new window over the span of the graph's last one.
   */
  REOPEN
}
