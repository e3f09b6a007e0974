package dev.linchpin.connectors.kafka.source;

/** What to do with saved offsets when the topic is another one of the same name. */
public enum ReplacedTopicPolicy {
  REFUSE,
  /** Read it as if no offsets had been saved. */
  START,
  /** Go on from them, in a copy that kept its offsets. */
  RESUME
}
