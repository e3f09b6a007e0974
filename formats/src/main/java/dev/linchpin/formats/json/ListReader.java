package dev.linchpin.formats.json;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a document of any size an element at a time, where a {@code *} leads into it. Each element
 * makes a record with the values that stand above its list.
 */
final class ListReader implements RecordReader.Step {
  /** An object or a list that is being read, and the text that leads up to its next value. */
  private record Level(char closer, StringBuilder start) {}

  private final JsonValues values;
  private final JsonDecoder json;
  private final ReadOptions options;
  private final List<String> path;
  private final List<Level> levels = new ArrayList<>();
  private boolean sawElement;

  ListReader(JsonValues values, JsonDecoder json, ReadOptions options) {
    this.values = values;
    this.json = json;
    this.options = options;
    path = options.listPath().subList(0, options.listPath().indexOf("*"));
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    for (int next; (next = values.peekToken()) >= 0; ) {
      if (levels.isEmpty()) {
        sawElement = false;
        enter(next);
        continue;
      }
      Level level = levels.get(levels.size() - 1);
      if (next == level.closer()) {
        values.takeToken();
        levels.remove(levels.size() - 1);
        if (levels.isEmpty() && !sawElement && !path.isEmpty()) {
          throw BadRecord.ofFile("the JSON has nothing in %q", String.join(".", path));
        }
        continue;
      }
      String name = level.closer() == '}' ? values.nextName() : "";
      String key = level.closer() == '}' ? Excerpts.json(name) + ":" : "";
      if (levels.size() > path.size()) {
        values.next();
        sawElement = true;
        json.decode(around(key + values.text()), handler);
        return true;
      }
      if (name.equalsIgnoreCase(path.get(levels.size() - 1))) {
        level.start().append(key);
        enter(values.peekToken());
      } else {
        values.next();
        keep(level, name, key);
      }
    }
    BadRecord.failFileIf(!levels.isEmpty(), JsonValues.CUT_OFF);
    return false;
  }

  private void enter(int opener) throws IOException, BadRecord {
    boolean isList = opener == '[' && levels.size() == path.size();
    values.expect(isList ? '[' : '{');
    levels.add(new Level(isList ? ']' : '}', new StringBuilder(isList ? "[" : "{")));
  }

  /** Keeps a value beside the list if it may be read. */
  private void keep(Level level, String name, String key) throws BadRecord {
    boolean named =
        options.namesGiven().stream()
            .anyMatch(given -> List.of(given.split("\\.", -1)).contains(name));
    if (!named && (!ColumnNames.mayHaveRole(name) || options.ignoresColumn(name))) {
      return;
    }
    if (sawElement) {
      throw BadRecord.ofFile(
          "%q comes after the list, too late to count; move it above; or, to leave it out, give --ignore-columns %w",
          name, name);
    }
    if (level.start().length() > Limits.RECORD_BYTES || values.isOverlong()) {
      throw BadRecord.ofFile(Limits.RECORD_TOO_LONG);
    }
    level.start().append(key).append(values.text()).append(',');
  }

  private String around(String element) {
    StringBuilder record = new StringBuilder();
    levels.forEach(level -> record.append(level.start()));
    record.append(element);
    for (int i = levels.size() - 1; i >= 0; i--) {
      record.append(levels.get(i).closer());
    }
    return record.toString();
  }
}
