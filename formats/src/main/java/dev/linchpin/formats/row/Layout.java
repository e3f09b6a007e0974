package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Role;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Which of a row's values means what. A role with no column has the position -1. */
@SuppressWarnings("EnumOrdinal") // A role is looked up for every row.
public final class Layout {
  // These are read for every row. Only set() writes them.
  public int op = -1;
  public int source = -1;
  public int target = -1;
  public int time = -1;
  public int until = -1;
  public int weight = -1;
  public int graph = -1;
  public int edge = -1;

  /** A column such as {@code type}, which may hold ops or merely say what kind of edge this is. */
  public int label = -1;

  /** The column that says whether the row is deleted. */
  public int marker = -1;

  /** A column that is left out and may be the table's key, so that an update may move the ends. */
  public int key = -1;

  /** The time of day, where the time column holds only the date. */
  public int clock = -1;

  /** When the row was last updated, where the time column only says when it was created. */
  public int updated = -1;

  /** The row is captured: the record around it says what happened, and none of its columns. */
  public boolean captured;

  /** Each edge stands for both of its directions. */
  public boolean symmetric;

  /** Sources and targets are numbered apart, so that equal numbers are different vertices. */
  public boolean bipartite;

  /** Each row is a vertex, in the source's column. */
  public boolean listsVertices;

  /** Rows with no ends are the graph's nodes, as in Neo4j's exports. */
  public boolean listsNodesToo;

  /** The two columns that were taken for the ends by the pattern of their names alone. */
  public ColumnPairMatcher.@Nullable Pair namePair;

  /** Other records of the input may have the fields that this one lacks. */
  public boolean mayLackFields;

  public List<String> names = List.of();

  /** The column of each condition's field. */
  public int[] tested = {};

  // The label's name is like that of an op column, so that letters are ops too.
  boolean labelIsOpLike;
  StatusColumns.Watched[] watched = {};
  // By role. An id may be made of several columns, of which the role's own is the first.
  private final int[][] parts =
      Stream.of(Role.values()).map(role -> new int[] {-1}).toArray(int[][]::new);
  private int @Nullable [] columnsRead;

  public static Layout of(Role... columns) {
    Layout layout = new Layout();
    IntStream.range(0, columns.length).forEach(i -> layout.set(columns[i], i));
    return layout;
  }

  /** The position of the role's column, or -1. */
  public int get(Role role) {
    return parts(role)[0];
  }

  /** Gives a role one column, or several that make one id; -1 takes it away. */
  public void set(Role role, int... columns) {
    parts[role.ordinal()] = role == Role.SKIPPED ? parts(role) : columns;
    op = get(Role.OP);
    source = get(Role.SOURCE);
    target = get(Role.TARGET);
    time = get(Role.TIME);
    until = get(Role.UNTIL);
    weight = get(Role.WEIGHT);
    graph = get(Role.GRAPH);
    edge = get(Role.EDGE);
  }

  /** The columns of the role's id, or -1 alone. */
  public int[] parts(Role role) {
    return parts[role.ordinal()];
  }

  public IntStream columns(Role... roles) {
    return Stream.of(roles).map(this::parts).flatMapToInt(IntStream::of).filter(c -> c >= 0);
  }

  public boolean hasEnds() {
    return source >= 0 && target >= 0;
  }

  /** Whether it has them, by names that could not as well be ids. */
  public boolean surelyHasEnds() {
    return hasEnds() && (namePair == null || namePair.distinctive());
  }

  /** The columns of all roles and conditions, of a layout that no longer changes. */
  public int[] columnsRead() {
    if (columnsRead == null) {
      columnsRead = IntStream.concat(columns(Role.values()), IntStream.of(tested)).toArray();
    }
    return columnsRead;
  }

  /** The columns that are looked at beside those, of which some may be -1. */
  public IntStream columnsWatched() {
    return IntStream.concat(
        IntStream.of(label, clock, updated, marker),
        Stream.of(watched).mapToInt(each -> each.column));
  }

  boolean joinsEnds() {
    return parts(Role.SOURCE).length > 1 || parts(Role.TARGET).length > 1;
  }

  /** The same roles and conditions, each read from another column. */
  public Layout moved(IntUnaryOperator move) {
    IntUnaryOperator ifAny = column -> column < 0 ? column : move.applyAsInt(column);
    Layout moved = new Layout();
    for (Role role : Role.values()) {
      moved.set(role, IntStream.of(parts(role)).map(ifAny).toArray());
    }
    moved.tested = IntStream.of(tested).map(ifAny).toArray();
    moved.marker = ifAny.applyAsInt(marker);
    moved.mayLackFields = mayLackFields;
    moved.captured = captured;
    return moved;
  }

  /** Empty if the column has no name. */
  public String name(int column) {
    return column >= 0 && column < names.size() ? names.get(column) : "";
  }

  /** The column that is called {@code id}, as most tables' keys are; or -1. */
  public int columnNamedId() {
    int column = 0;
    while (column < names.size() && !names.get(column).equalsIgnoreCase("id")) {
      column++;
    }
    return column < names.size() ? column : -1;
  }

  /** Whether anything is read from this column. */
  public boolean uses(int column) {
    return column == label
        || column == clock
        || column == updated
        || column == marker
        || ArrayUtils.contains(tested, column)
        || Stream.of(parts).anyMatch(own -> ArrayUtils.contains(own, column));
  }

  /** Whether the user named this column in a condition, or as a part of an id. */
  public boolean isNamed(int column) {
    return column >= 0
        && (ArrayUtils.contains(tested, column)
            || Stream.of(parts)
                .anyMatch(own -> own.length > 1 && ArrayUtils.contains(own, column)));
  }

  /** Such as {@code source='from', target='to'}; columns with no name go by their number. */
  public String describe(List<String> labels) {
    IntFunction<String> name = c -> c < labels.size() ? labels.get(c) : "";
    IntFunction<String> shown =
        c -> name.apply(c).isEmpty() ? "column " + (c + 1) : Excerpts.quote(name.apply(c));
    StringJoiner roles = new StringJoiner(", ");
    for (Role role : Role.values()) {
      if (get(role) >= 0) {
        roles.add(role.word() + "=" + String.join("+", columns(role).mapToObj(shown).toList()));
      }
    }
    return roles
        + (label < 0 ? "" : ", op or kind of edge=" + shown.apply(label))
        + (updated < 0 ? "" : ", time of an update=" + shown.apply(updated))
        + (marker < 0 ? "" : ", deletion marker=" + shown.apply(marker));
  }
}
