package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Role;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a row's values means what. A role with no column has the position -1. */
public final class Layout {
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

  /** Whether the label's name is like that of an op column, so that letters are ops too. */
  boolean labelIsOpLike;

  /** The column that says whether the row is deleted. */
  public int marker = -1;

  /**
   * A column that is left out and may be the table's key, so that an update may change the ends.
   */
  public int key = -1;

  /** The record around the row says what happened to it, so none of its columns is an op. */
  public boolean opsAreKnown;

  /** Rows with no ends are the graph's nodes, as in Neo4j's exports. */
  public boolean listsNodesToo;

  /** The path of the object that holds the ends, with its dot. */
  public String parent = "";

  StatusColumns.Watched[] watched = {};

  /** The time of day, where the time column holds only the date. */
  public int clock = -1;

  /** Each edge stands for both of its directions. */
  public boolean symmetric;

  /** Sources and targets are numbered apart, so that equal numbers are different vertices. */
  public boolean bipartite;

  /** Each row is a vertex, in the source's column. */
  public boolean listsVertices;

  /** The ends were paired by the make of their names alone. */
  public boolean endsByMake;

  /** The ends were paired by names that could as well be ids, so they do not show a header. */
  public boolean endsInDoubt;

  /** Other records of the input may have the fields that this one lacks. */
  public boolean mayLackFields;

  /** The columns' names, if they have any. */
  public List<String> names = List.of();

  /** The column of each condition's field. */
  public int[] tested = {};

  // For an id that is made of several columns. The role's own column is the first of them.
  private final Map<Role, int[]> parts = new EnumMap<>(Role.class);
  private int @Nullable [] columnsRead;

  /** The columns in this order. */
  public static Layout of(Role... columns) {
    Layout layout = new Layout();
    for (int i = 0; i < columns.length; i++) {
      layout.set(columns[i], i);
    }
    return layout;
  }

  /** The position of the role's column, or -1. */
  public int get(Role role) {
    return switch (role) {
      case OP -> op;
      case SOURCE -> source;
      case TARGET -> target;
      case TIME -> time;
      case UNTIL -> until;
      case WEIGHT -> weight;
      case GRAPH -> graph;
      case EDGE -> edge;
      case SKIPPED -> -1;
    };
  }

  /** Gives a role its column; -1 takes it away. */
  public void set(Role role, int column) {
    switch (role) {
      case OP -> op = column;
      case SOURCE -> source = column;
      case TARGET -> target = column;
      case TIME -> time = column;
      case UNTIL -> until = column;
      case WEIGHT -> weight = column;
      case GRAPH -> graph = column;
      case EDGE -> edge = column;
      case SKIPPED -> {}
    }
  }

  /** Whether both the source and the target have a column. */
  public boolean hasEnds() {
    return source >= 0 && target >= 0;
  }

  /** Gives a role one column, or several that make one id. */
  public void set(Role role, int[] columns) {
    set(role, columns[0]);
    if (columns.length > 1) {
      parts.put(role, columns);
    }
  }

  /** The columns that a role is read from. */
  public IntStream columns(Role role) {
    return Arrays.stream(parts.getOrDefault(role, new int[] {get(role)})).filter(c -> c >= 0);
  }

  /** The columns of all roles and conditions, of a layout that no longer changes. */
  public int[] columnsRead() {
    if (columnsRead == null) {
      columnsRead =
          IntStream.concat(
                  Arrays.stream(Role.values()).flatMapToInt(this::columns), Arrays.stream(tested))
              .toArray();
    }
    return columnsRead;
  }

  /** The columns that are looked at beside those, of which some may be -1. */
  public IntStream columnsWatched() {
    return IntStream.concat(
        IntStream.of(label, clock, marker), Stream.of(watched).mapToInt(each -> each.column));
  }

  /** Null unless the role's id is made of several columns. */
  public int @Nullable [] parts(Role role) {
    return parts.get(role);
  }

  boolean joinsEnds() {
    return !parts.isEmpty() && (parts.containsKey(Role.SOURCE) || parts.containsKey(Role.TARGET));
  }

  /** The same roles and conditions, each read from another column. */
  public Layout moved(IntUnaryOperator move) {
    Layout moved = new Layout();
    for (Role role : Role.values()) {
      if (get(role) >= 0) {
        moved.set(role, columns(role).map(move).toArray());
      }
    }
    moved.tested = Arrays.stream(tested).map(c -> c < 0 ? c : move.applyAsInt(c)).toArray();
    moved.mayLackFields = mayLackFields;
    moved.opsAreKnown = opsAreKnown;
    moved.marker = marker < 0 ? marker : move.applyAsInt(marker);
    return moved;
  }

  /** The same with the source and the target exchanged. */
  public Layout reversed() {
    Layout reversed = moved(column -> column);
    reversed.set(Role.SOURCE, columns(Role.TARGET).toArray());
    reversed.set(Role.TARGET, columns(Role.SOURCE).toArray());
    return reversed;
  }

  /** Empty if the column has no name. */
  public String name(int column) {
    return column >= 0 && column < names.size() ? names.get(column) : "";
  }

  /** The column that is called {@code id}, as most tables' keys are; or -1. */
  public int columnNamedId() {
    for (int column = 0; column < names.size(); column++) {
      if (names.get(column).equalsIgnoreCase("id")) {
        return column;
      }
    }
    return -1;
  }

  /** Whether anything is read from this column. */
  public boolean uses(int column) {
    return column == label
        || column == clock
        || column == marker
        || isNamed(column)
        || Arrays.stream(Role.values()).anyMatch(role -> get(role) == column);
  }

  /** Whether the user named this column in a condition, or as a part of an id. */
  public boolean isNamed(int column) {
    return column >= 0
        && Stream.concat(Stream.<int[]>of(tested), parts.values().stream())
            .flatMapToInt(Arrays::stream)
            .anyMatch(each -> each == column);
  }

  /** Such as {@code source='from', target='to'}; columns with no name go by their number. */
  public String describe(List<String> labels) {
    return Arrays.stream(Role.values())
            .filter(role -> get(role) >= 0)
            .map(
                role ->
                    columns(role)
                        .mapToObj(
                            c ->
                                c < labels.size() && !labels.get(c).isEmpty()
                                    ? Excerpts.quote(labels.get(c))
                                    : "column " + (c + 1))
                        .collect(Collectors.joining("+", role.word() + "=", "")))
            .collect(Collectors.joining(", "))
        + (label < 0 ? "" : ", op or kind of edge=" + Excerpts.quote(labels.get(label)))
        + (marker < 0 ? "" : ", deletion marker=" + Excerpts.quote(labels.get(marker)));
  }
}
