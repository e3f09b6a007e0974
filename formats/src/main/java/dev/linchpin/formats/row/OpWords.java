package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.ReadOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The words for ops, in any case: ours, and those of Flink, Delta and databases. */
public final class OpWords {
  /** What a word says of its row. */
  public enum Verb {
    ADD(
        Op.ADD,
        "add added + +1 1 insert inserted create created friend follow up add_edge +i i c load"),
    REMOVE(
        Op.REMOVE,
        "remove removed - -1 delete deleted del unfriend unfollow down remove_edge delete_edge -d d \u2212 \u22121"),
    ADD_VERTEX(Op.ADD_VERTEX, "add_vertex add_node"),
    REMOVE_VERTEX(Op.REMOVE_VERTEX, "remove_vertex remove_node delete_vertex delete_node"),
    /** The row as it is now, with no word of what it was. */
    UPDATE(Op.ADD, "u update updated upsert"),
    OLD_ROW(Op.REMOVE, "-u update_before update_preimage"),
    NEW_ROW(Op.ADD, "+u update_after update_postimage");

    final Op op;
    private final String words;

    Verb(Op op, String words) {
      this.op = op;
      this.words = words;
    }

    public boolean isOfVertex() {
      return this == ADD_VERTEX || this == REMOVE_VERTEX;
    }
  }

  // Words that are ops only in a column that is known to hold ops.
  private static final Set<String> TERSE = Set.of("1", "+1", "-1", "i", "c", "u", "d", "load");
  // Words that say what an edge is just as well as what happens to it.
  private static final Set<String> ALSO_LABELS =
      Set.of("friend", "follow", "up", "link", "update", "updated");

  private static final Pattern LIKE_A_REMOVAL =
      Pattern.compile(
          "(?i)un(?!directed|known|cle|i|der).+|dis(con|abl).*|.*(remov|delet|expir|revok).*"
              + "|drop.*|cancel.*|inactive|offline|failed");

  private final Map<String, Verb> words = new HashMap<>();
  private final Set<String> given;

  OpWords(ReadOptions options) {
    for (Verb verb : Verb.values()) {
      Stream.of(verb.words.split(" ", -1)).forEach(word -> words.put(word, verb));
    }
    options.ops.forEach((word, op) -> words.put(word, Verb.valueOf(op.name())));
    given = options.ops.keySet();
  }

  /** What a value of an op column stands for; null if it is unknown. */
  public @Nullable Verb find(String word) {
    Verb verb = words.get(word);
    return verb != null ? verb : words.get(normal(word));
  }

  /** The same in a column that may hold other things, so that a number or a letter is no op. */
  public @Nullable Verb findWord(String word) {
    Verb verb = find(word);
    return verb != null && TERSE.contains(normal(word)) && !isGiven(word) ? null : verb;
  }

  /** The op of a value in a column whose name says nothing, where capitals may be a database's. */
  public @Nullable Op opOfUnnamed(String word) {
    Verb verb = word.length() == 1 && "IUD".contains(word) ? find(word) : findWord(word);
    return verb == null ? null : verb.op;
  }

  /** Whether the word shows that its column holds ops. */
  public boolean isDistinctive(String word) {
    return findWord(word) != null && !ALSO_LABELS.contains(normal(word));
  }

  /** Whether an unknown word must not be taken for a kind of edge and added. */
  public static boolean soundsLikeRemoval(String word) {
    return word.length() < 40 && LIKE_A_REMOVAL.matcher(word).matches();
  }

  boolean isGiven(String word) {
    return given.contains(normal(word));
  }

  private static String normal(String word) {
    return word.strip().toLowerCase(Locale.ROOT);
  }
}
