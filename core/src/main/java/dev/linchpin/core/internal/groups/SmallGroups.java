package dev.linchpin.core.internal.groups;

import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.spi.util.BinaryWriter;

/** Those of a tracker's groups that lie in small components, for work on the whole graph. */
public interface SmallGroups {

  /** Notes the events that would build them from nothing. */
  void describe(EventReport report);

  /** Writes their ids, as the tracker writes those of its own groups. */
  void save(BinaryWriter out);

  /** Gives an id to the group with these two refs; false if there is none, or it has an id. */
  boolean restore(int one, int other, long id);
}
