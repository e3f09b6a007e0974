package dev.linchpin.connectors.file.applied;

import java.io.Serializable;

/**
 * What decides how a file that resembles an applied one is taken.
 *
 * @param repeated for a file that may be an applied one, or a new one that equals it
 * @param changed for an applied file whose records now give other changes
 * @param countsRepeats whether a change that is applied twice in a row has an effect
 * @param snapshots whether each file is a whole list of edges
 */
public record FileRules(Choice repeated, Choice changed, boolean countsRepeats, boolean snapshots)
    implements Serializable {

  /** What the user has chosen for such files. */
  public enum Choice {
    STOP,
    SKIP,
    APPLY
  }
}
