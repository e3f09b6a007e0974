package dev.linchpin.formats.json;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.Remarks;
import java.io.IOException;

/** Reads JSON records from lines, from one array, or from values that span lines. */
final class JsonReader implements RecordReader {
  private final Frames frames;
  private final JsonDecoder json;
  private final String description;

  JsonReader(Frames frames, JsonDecoder json, String description) {
    this.frames = frames;
    this.json = json;
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    while (frames.next()) {
      if (decode(frames, json, handler)) {
        return true;
      }
    }
    return false;
  }

  /** Hands over the changes of the current frame; false if it is blank or a comment. */
  static boolean decode(Frames frames, JsonDecoder json, ChangeHandler handler) throws BadRecord {
    byte[] bytes = frames.buffer.bytes;
    int start = frames.buffer.start;
    if (frames.ascii && !frames.isOverlong() && start < frames.end && bytes[start] == '{') {
      json.decode(bytes, start, frames.end, handler);
      return true;
    }
    String text = frames.text();
    boolean isRecord = Remarks.hasSubstance(text);
    if (isRecord) {
      json.decode(text, handler);
    }
    return isRecord;
  }

  @Override
  public long line() {
    return frames.line;
  }

  @Override
  public String excerpt() {
    return frames.excerpt();
  }
}
