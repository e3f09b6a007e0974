package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which of a row's values means what. A role with no column has the position -1. */
public final class Layout {
  public int op = -1;
  public int source = -1;
  public int target = -1;
  public int time = -1;
  public int until = -1;
  public int weight = -1;
  public int graph = -1;

  /** A column such as {@code type}, which may hold ops or merely say what kind of edge this is. */
  public int label = -1;

  /** The time of day, where the time column holds only the date. */
  public int clock = -1;

  /** Each edge stands for both of its directions. */
  public boolean symmetric;

  /** Sources and targets are numbered apart, so that equal numbers are different vertices. */
  public boolean bipartite;

  /** The columns in this order. */
  public static Layout of(List<Role> columns) {
    Layout layout = new Layout();
    for (int i = 0; i < columns.size(); i++) {
      layout.set(columns.get(i), i);
    }
    return layout;
  }

  /** The columns in this order. */
  public static Layout of(Role... columns) {
    return of(List.of(columns));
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
      case SKIPPED -> {}
    }
  }

  /** Whether both the source and the target have a column. */
  public boolean hasEnds() {
    return source >= 0 && target >= 0;
  }

  /** Whether anything is read from this column. */
  public boolean uses(int column) {
    return column == label
        || column == clock
        || Arrays.stream(Role.values()).anyMatch(role -> get(role) == column);
  }

  /** Such as {@code source='from', target='to'}; columns with no name go by their number. */
  public String describe(List<String> names) {
    List<String> parts = new ArrayList<>();
    for (Role role : Role.values()) {
      int column = get(role);
      if (column >= 0) {
        boolean named = column < names.size();
        String name = named ? Excerpts.quote(names.get(column)) : "column " + (column + 1);
        parts.add(role.word() + "=" + name);
      }
    }
    return String.join(", ", parts);
  }
}
