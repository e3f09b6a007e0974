package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.batch.IdStrings;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One analysis's events for one window. They are noted in any order, by whatever holds their
 * component, with vertices as refs; then they are sorted, and only then built. Those of a type that
 * is not wanted are dropped at once. Two threads may note events of different types at once, if
 * only one of them notes groups.
 *
 * <p>New groups get their ids in the order of their smallest vertices, which is known only at the
 * end. Until then each has a negative <em>placeholder</em>, which may go wherever an id does.
 */
@SuppressWarnings("EnumOrdinal") // They index arrays that live no longer than the process.
public final class EventReport {
  /** The id of no group. */
  public static final long NO_ID = 0;

  /** So many noted events cost about as much to finish as a moved vertex, which makes its own. */
  public static final int EVENTS_FOR_A_MOVE = 3;

  private static final int TYPES = EventType.values().length;
  // More are built only as they leave, so that they are never all on the heap.
  private static final int MOST_BUILT_AHEAD = 1 << 16;
  private static final int FEWEST_WORTH_ROOM = 256;
  private static final Comparator<GraphEvent.Part> LARGEST_FIRST =
      (a, b) ->
          a.size() != b.size() ? Integer.compare(b.size(), a.size()) : Long.compare(a.id(), b.id());

  private enum Form {
    GROUP,
    ASSIGNMENT,
    MEMBERSHIP,
    BRIDGE,
    CUT_VERTEX
  }

  private static final class Section {
    final EventType type;
    final Form form;
    final EventRows rows = new EventRows();
    // Null until the rows are sorted.
    GraphEvent @Nullable [] built;

    Section(EventType type, Form form) {
      this.type = type;
      this.form = form;
    }
  }

  private final IdStore store;
  private final @Nullable Section[] sections = new Section[TYPES];
  private final EventRows fresh = new EventRows();
  private final EventRows parts = new EventRows();
  // Those that exist, as bits by ordinal. Two threads may add to them at once.
  private final AtomicLong present = new AtomicLong();
  private EventEmitter events;
  private int partsTaken;

  /** For the refs of this store. */
  public EventReport(IdStore store, EventEmitter events) {
    this.store = store;
    this.events = events;
  }

  /** Begins a window, on an empty report. */
  public void open(EventEmitter wanted) {
    events = wanted;
  }

  /** Empties the report. */
  public void clear() {
    boolean keepsRoom = size() >= FEWEST_WORTH_ROOM;
    for (long left = present.get(); left != 0; left &= left - 1) {
      Section section = firstOf(left);
      section.rows.clear(keepsRoom);
      section.built = null;
      sections[section.type.ordinal()] = keepsRoom ? section : null;
    }
    present.setPlain(keepsRoom ? present.get() : 0);
    fresh.clear(keepsRoom);
    parts.clear(keepsRoom);
    partsTaken = 0;
    events = EventEmitter.NONE;
  }

  /** Whether events of this type are worth finding. */
  public boolean wants(EventType type) {
    return events.mayWant(type);
  }

  /** The number of events so far. */
  public int size() {
    int size = 0;
    for (long left = present.get(); left != 0; left &= left - 1) {
      size += firstOf(left).rows.size;
    }
    return size;
  }

  /** The placeholder for a new group with these two smallest vertices, which may be one. */
  public long placeholder(int smallest, int second) {
    fresh.add(NO_ID, 0, smallest, second);
    return -fresh.size;
  }

  /** Notes one side of the merge or the split that is noted next. */
  public void part(long id, int size) {
    parts.add(id, 0, size, 0);
  }

  /** Notes that a group was created, removed, merged or split. */
  public void group(EventType type, long id, int size) {
    add(type, Form.GROUP, id, parts.size - partsTaken, size, partsTaken);
    partsTaken = parts.size;
  }

  /** Notes a vertex's new id. */
  public void assignment(EventType type, int vertex, long id, long previous) {
    add(type, Form.ASSIGNMENT, id, previous, vertex, vertex);
  }

  /** Notes that a vertex joined or left a block. */
  public void membership(EventType type, int vertex, long id) {
    add(type, Form.MEMBERSHIP, id, 0, vertex, vertex);
  }

  /** Notes a bridge, by its ends in either order. */
  public void bridge(EventType type, int one, int other) {
    add(type, Form.BRIDGE, NO_ID, 0, one, other);
  }

  /** Notes a cut vertex. */
  public void cutVertex(EventType type, int vertex) {
    add(type, Form.CUT_VERTEX, NO_ID, 0, vertex, vertex);
  }

  /** Gives each placeholder its id. */
  public void giveIds(LongSupplier nextId) {
    if (fresh.size > 0) {
      fresh.sortByFirstAndSecond(store);
      for (int i = 0; i < fresh.size; i++) {
        fresh.ids[fresh.rowAt(i)] = nextId.getAsLong();
      }
    }
  }

  /** The id that this is, or stands for. */
  public long idOf(long id) {
    return id < 0 ? fresh.ids[(int) ~id] : id;
  }

  /** Sorts the events of these types, once the ids are given. Threads may take different types. */
  public void prepare(List<EventType> types) {
    int count = 0;
    for (int i = 0; i < types.size(); i++) {
      Section section = sections[types.get(i).ordinal()];
      count += section != null && events.expects(section.type) ? section.rows.size : 0;
    }
    if (count == 0) {
      return;
    }
    IdStrings names = new IdStrings(store, count);
    for (EventType type : types) {
      Section section = sections[type.ordinal()];
      if (section != null && section.rows.size > 0 && events.expects(type)) {
        sort(section.form, section.rows);
        GraphEvent[] built = new GraphEvent[count <= MOST_BUILT_AHEAD ? section.rows.size : 0];
        for (int i = 0; i < built.length; i++) {
          built[i] = build(section, section.rows.rowAt(i), names);
        }
        section.built = built;
      }
    }
  }

  /** Hands over the events of these types, which must have been through {@link #prepare}. */
  public void emit(List<EventType> types) {
    for (int i = 0; i < types.size(); i++) {
      Section section = sections[types.get(i).ordinal()];
      if (section != null && section.rows.size > 0 && events.wants(section.type)) {
        emit(section);
      }
    }
  }

  /** The room that it keeps between windows. */
  public long estimatedBytes() {
    long bytes = fresh.estimatedBytes() + parts.estimatedBytes();
    for (Section section : sections) {
      bytes += section == null ? 0 : section.rows.estimatedBytes();
    }
    return bytes;
  }

  private Section firstOf(long types) {
    return Objects.requireNonNull(sections[Long.numberOfTrailingZeros(types)]);
  }

  private void emit(Section section) {
    GraphEvent[] built = section.built;
    if (built == null) {
      sort(section.form, section.rows);
    } else if (built.length > 0) {
      for (GraphEvent event : built) {
        events.emit(event);
      }
      return;
    }
    IdStrings names = new IdStrings(store, section.rows.size);
    for (int i = 0; i < section.rows.size; i++) {
      events.emit(build(section, section.rows.rowAt(i), names));
    }
  }

  private void sort(Form form, EventRows rows) {
    for (int row = 0; row < rows.size && fresh.size > 0; row++) {
      rows.ids[row] = idOf(rows.ids[row]);
    }
    switch (form) {
      case GROUP -> rows.sortById();
      case MEMBERSHIP -> rows.sortByIdAndFirst(store);
      case ASSIGNMENT, CUT_VERTEX -> rows.sortByFirstAndSecond(store);
      case BRIDGE -> {
        rows.orient(store);
        rows.sortByFirstAndSecond(store);
      }
    }
  }

  private void add(EventType type, Form form, long id, long other, int first, int second) {
    if (events.mayWant(type)) {
      Section section = sections[type.ordinal()];
      if (section == null) {
        section = new Section(type, form);
        sections[type.ordinal()] = section;
        present.addAndGet(1L << type.ordinal());
      }
      section.rows.add(id, other, first, second);
    }
  }

  private GraphEvent build(Section section, int row, IdStrings names) {
    EventType type = section.type;
    EventRows rows = section.rows;
    long id = rows.ids[row];
    int first = rows.firsts[row];
    return switch (section.form) {
      case GROUP ->
          new GraphEvent.Group(type, id, first, parts(rows.seconds[row], (int) rows.others[row]));
      case ASSIGNMENT ->
          new GraphEvent.Assignment(type, names.of(first), boxed(id), boxed(rows.others[row]));
      case MEMBERSHIP -> new GraphEvent.Membership(type, names.of(first), id);
      case BRIDGE -> new GraphEvent.Bridge(type, names.of(first), names.of(rows.seconds[row]));
      case CUT_VERTEX -> new GraphEvent.CutVertex(type, names.of(first));
    };
  }

  private List<GraphEvent.Part> parts(int from, int count) {
    if (count == 0) {
      return List.of();
    }
    if (count == 2) {
      GraphEvent.Part one = partAt(from);
      GraphEvent.Part other = partAt(from + 1);
      return LARGEST_FIRST.compare(one, other) < 0 ? List.of(one, other) : List.of(other, one);
    }
    long[] fewer = new long[count];
    long[] ids = new long[count];
    Arrays.setAll(fewer, i -> -parts.firsts[from + i]);
    Arrays.setAll(ids, i -> idOf(parts.ids[from + i]));
    LongArrays.quickSort(fewer, ids);
    GraphEvent.Part[] list = new GraphEvent.Part[count];
    Arrays.setAll(list, i -> new GraphEvent.Part(ids[i], (int) -fewer[i]));
    return List.of(list);
  }

  private GraphEvent.Part partAt(int row) {
    return new GraphEvent.Part(idOf(parts.ids[row]), parts.firsts[row]);
  }

  private static @Nullable Long boxed(long id) {
    return id == NO_ID ? null : id;
  }
}
