package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.ReadOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words for ops, in any case. */
public final class OpWords {
  /** Words that say what an edge is just as well as what happens to it. */
  private static final Set<String> ALSO_LABELS = Set.of("friend", "follow", "up", "link");

  private static final Pattern LIKE_A_REMOVAL =
      Pattern.compile(
          "(?i)un(?!directed|known|cle|i|der).+|dis(con|abl).*|.*(remov|delet|expir|revok).*"
              + "|drop.*|cancel.*|inactive|offline|failed");

  private static final int REMEMBERED = 8;

  private final Map<String, Op> words = new HashMap<>();
  private final Set<String> given;
  private final long[] packedWords = new long[REMEMBERED];
  private final Op[] packedOps = new Op[REMEMBERED];
  private int packedCount;

  OpWords(ReadOptions options) {
    put(Op.ADD, "add added + +1 1 insert inserted create created friend follow up add_edge");
    put(Op.REMOVE, "remove removed - -1 delete deleted del unfriend unfollow down remove_edge");
    put(Op.REMOVE, "delete_edge \u2212 \u22121");
    put(Op.ADD_VERTEX, "add_vertex add_node");
    put(Op.REMOVE_VERTEX, "remove_vertex remove_node delete_vertex delete_node");
    words.putAll(options.ops());
    given = options.ops().keySet();
  }

  /** The op that the word stands for, in any case; null if it is unknown. */
  public @Nullable Op find(String word) {
    Op op = words.get(word);
    return op != null ? op : words.get(word.strip().toLowerCase(Locale.ROOT));
  }

  /** The same for a value of a row. An input has few words, so the first ones are remembered. */
  public @Nullable Op find(Row row, int column) {
    long packed = row.packed(column);
    for (int i = 0; i < packedCount; i++) {
      if (packedWords[i] == packed) {
        return packedOps[i];
      }
    }
    Op op = find(row.text(column));
    if (op != null && packed != Row.NOT_PACKED && packedCount < REMEMBERED) {
      packedWords[packedCount] = packed;
      packedOps[packedCount++] = op;
    }
    return op;
  }

  /** The op of a word that could not just as well be a number. */
  public @Nullable Op findWord(String word) {
    Op op = find(word);
    return op != null && Numbers.isNumeric(word) && !given.contains(word) ? null : op;
  }

  /** Whether the word shows that its column holds ops. */
  public boolean isTelling(String word) {
    return findWord(word) != null && !ALSO_LABELS.contains(word.toLowerCase(Locale.ROOT));
  }

  /** Whether an unknown word must not be taken for a kind of edge and added. */
  public static boolean soundsLikeRemoval(String word) {
    return word.length() < 40 && LIKE_A_REMOVAL.matcher(word).matches();
  }

  private void put(Op op, String list) {
    for (String word : list.split(" ", -1)) {
      words.put(word, op);
    }
  }
}
