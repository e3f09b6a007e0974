package dev.linchpin.connectors.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which of a row's values means what. A role with no column has the position -1. */
final class Layout {
  int op = -1;
  int source = -1;
  int target = -1;
  int time = -1;
  int until = -1;
  int weight = -1;
  int graph = -1;

  /** A column such as {@code type}, which may hold ops or merely say what kind of edge this is. */
  int label = -1;

  /** The time of day, where the time column holds only the date. */
  int clock = -1;

  /** Each edge stands for both of its directions. */
  boolean symmetric;

  /** Sources and targets are numbered apart, so that equal numbers are different vertices. */
  boolean bipartite;

  static Layout of(List<Role> columns) {
    Layout layout = new Layout();
    for (int i = 0; i < columns.size(); i++) {
      layout.set(columns.get(i), i);
    }
    return layout;
  }

  static Layout of(Role... columns) {
    return of(List.of(columns));
  }

  int get(Role role) {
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

  void set(Role role, int column) {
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

  boolean hasEnds() {
    return source >= 0 && target >= 0;
  }

  boolean uses(int column) {
    return column == label
        || column == clock
        || Arrays.stream(Role.values()).anyMatch(role -> get(role) == column);
  }

  /** Such as {@code source='from', target='to'}; columns with no name go by their number. */
  String describe(List<String> names) {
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
