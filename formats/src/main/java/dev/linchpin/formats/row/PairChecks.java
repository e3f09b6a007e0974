package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Stops where rows, each of which is fine by itself, cannot all mean what they seem to. */
final class PairChecks {
  // An entry takes up to 70 bytes.
  private static final long MOST = Math.min(1_000_000, Runtime.getRuntime().maxMemory() / 1024);
  private static final long SEVERAL = 1;
  // In any order, so many rows of a table with both directions nearly always have such a pair.
  private static final int DUMP_ROWS_COMPARED = 100_000;
  private static final Pattern TWO_SIDED =
      Pattern.compile(
          "((left|ltable|l )[^/]*|[^/]* (l|left))/.*"
              + "|(user|customer) ?(id)?/(item|product|movie|book|track|group) ?(id)?");

  private final ReadOptions options;
  private final Set<String> sources = new HashSet<>();
  private final Set<String> targets = new HashSet<>();
  private final Long2LongOpenHashMap latest = new Long2LongOpenHashMap();
  private final Long2IntOpenHashMap copies = new Long2IntOpenHashMap();
  private final boolean weighsCopies;
  private @Nullable Layout lastLayout;
  private boolean twoSided;
  private boolean sidesShare;
  private boolean unordered;
  private int adds;
  private final LongSet dumpRows = new LongOpenHashSet();
  private final Set<String> reportedGraphs = new HashSet<>();
  private int dumpRowsLeft;
  // Whether the input is one graph as it stands, in which no edge can move.
  boolean listsGraph;

  PairChecks(ReadOptions options) {
    this.options = options;
    dumpRowsLeft = options.mergesDirections() ? DUMP_ROWS_COMPARED : 0;
    weighsCopies =
        options.parallelEdges && options.weighted && !options.assumes(Assumption.LATEST_WEIGHT);
  }

  /** Takes an add or a removal of an edge, with its id if it has one. */
  void check(Row row, Layout layout, Op op, @Nullable String edge, double weight) throws BadRecord {
    if (op == Op.ADD && adds < Limits.SAMPLE_RECORDS) {
      adds++;
      checkSides(row, layout);
    }
    if (edge != null) {
      if (listsGraph && differs(RowHash.of(edge), RowHash.ofEdge(row, layout))) {
        throw BadRecord.ofFile(
            "two edges have the id %q, so one would replace the other; give --fields %w, or leave edge= out",
            edge, "edge=source+target+" + layout.name(layout.edge));
      }
    } else if (weighsCopies && layout.weight >= 0 && layout.until < 0) {
      checkWeight(RowHash.ofLink(row, layout, options), op, weight);
    } else if (layout.marker >= 0 && !layout.captured && !options.assumes(Assumption.PAIRED_ROWS)) {
      checkMarked(row, layout, op);
    }
  }

  /** Tells the job if a table's dump has both directions of a link, which a capture must know. */
  void reportBothDirections(Row row, Layout layout, Op op, String graph, ChangeHandler handler) {
    boolean mayBeDump = options.isInitial || (op == Op.ADD && layout.op < 0);
    if (dumpRowsLeft == 0 || layout.captured || !mayBeDump) {
      return;
    }
    dumpRowsLeft--;
    long edge = RowHash.ofEdge(row, layout);
    long reverse = RowHash.ofReverse(row, layout);
    dumpRows.add(edge);
    if (reverse != edge && dumpRows.contains(reverse) && reportedGraphs.add(graph)) {
      String fault =
          Assumption.PAIRED_ROWS
              .stop(
                  "the table has a row for each direction of a link, and deleting either would remove the link; name the table's key with --fields edge=NAME or --directed")
              .reason();
      handler.captured(
          graph,
          new CapturedRow(
              CapturedRow.Kind.INSERTED, CapturedRow.BOTH_DIRECTIONS, CapturedRow.NONE, fault));
    }
  }

  /** Matches within one table have the smaller id first, and no id beside itself. */
  private void checkSides(Row row, Layout layout) throws BadRecord {
    if (!layout.equals(lastLayout)) {
      checkNames(layout);
      lastLayout = layout;
    }
    if (!twoSided) {
      return;
    }
    String source = row.text(layout.source);
    String target = row.text(layout.target);
    if (StringUtils.isNumeric(source) && StringUtils.isNumeric(target)) {
      sources.add(source);
      targets.add(target);
      sidesShare |= sources.contains(target) || targets.contains(source);
      unordered |= source.length() >= target.length() && source.compareTo(target) >= 0;
      unordered |= ColumnNames.key(layout.name(layout.source)).matches("(user|customer)(id)?");
      if (sidesShare && unordered) {
        throw Assumption.ONE_ID_SPACE.stop(
            "%q share numbers; if the two sides are numbered apart, give --id-spaces left,right",
            List.of(layout.name(layout.source), layout.name(layout.target)));
      }
    }
  }

  private void checkNames(Layout layout) throws BadRecord {
    String source = layout.name(layout.source);
    String target = layout.name(layout.target);
    String words = ColumnPairMatcher.words(source) + "/" + ColumnPairMatcher.words(target);
    twoSided =
        options.idSpaces.isEmpty()
            && !options.assumes(Assumption.ONE_ID_SPACE)
            && !layout.bipartite
            && !layout.joinsEnds()
            && TWO_SIDED.matcher(words).matches();
    if (options.directed
        && !options.fields.containsKey(Role.SOURCE)
        && layout.target < layout.source
        && words.matches("head.*/tail.*")) {
      throw BadRecord.ambiguous(
          "a road network goes from tail to head, and a knowledge graph from head to tail; give --fields %w or --fields %w",
          "source=" + target + ",target=" + source, "source=" + source + ",target=" + target);
    }
  }

  /** Copies have one weight between them. */
  private void checkWeight(long link, Op op, double weight) throws BadRecord {
    if (op == Op.REMOVE) {
      if (copies.containsKey(link) && copies.addTo(link, -1) == 1) {
        copies.remove(link);
        latest.remove(link);
      }
    } else if (differs(link, Double.doubleToLongBits(weight + 0.0))) {
      throw Assumption.LATEST_WEIGHT.stop(
          "two copies of a link differ in weight; to keep each copy's own, give them ids with --fields edge=NAME");
    } else if (latest.containsKey(link)) {
      copies.addTo(link, 1);
    }
  }

  /** A deleted row must not take away a link that another row of its table holds. */
  private void checkMarked(Row row, Layout layout, Op op) throws BadRecord {
    long link = RowHash.ofLink(row, layout, options);
    long own = RowHash.with(RowHash.ofEdge(row, layout), row.text(layout.columnNamedId()));
    if (op == Op.ADD && differs(link, own)) {
      latest.put(link, SEVERAL);
    } else if (op == Op.REMOVE && latest.containsKey(link) && latest.remove(link) != own) {
      throw Assumption.PAIRED_ROWS.stop(
          "a deleted row would remove a link that another row holds; name the table's key with --fields edge=NAME");
    }
  }

  /** Notes the first value of a key, as far as there is room, and tells whether this is another. */
  private boolean differs(long key, long value) {
    if (latest.size() < MOST) {
      latest.putIfAbsent(key, value);
    }
    return latest.getOrDefault(key, value) != value;
  }
}
