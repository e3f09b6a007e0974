package dev.linchpin.connectors.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.flink.internal.output.JsonBuffer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class EventSlicerTest {
  private static final String MORE = ",\"more\":true}";

  @Property(tries = 200)
  void theSlicesFitAndJoinUpToTheList(
      @ForAll @Size(min = 1, max = 200)
          List<@StringLength(max = 9) @Chars({'a', '"', '\\', ',', ']', '}', 'é'}) String> members,
      @ForAll @IntRange(min = 130, max = 400) int room)
      throws IOException {
    String head = "{\"vertices\":[\"a\"],\"answer\":{\"id\":7,\"members\":[";
    String list =
        members.stream()
            .map(member -> new JsonBuffer().text(member).toString())
            .collect(Collectors.joining(","));
    List<String> slices = slices(head + list + "]}}", room);

    StringBuilder joined = new StringBuilder();
    for (int i = 0; i < slices.size(); i++) {
      String slice = slices.get(i);
      String tail = i + 1 < slices.size() ? "]}" + MORE : "]}}";
      assertThat(slice.getBytes(UTF_8).length).isLessThanOrEqualTo(room);
      assertThat(slice).startsWith(head).endsWith(tail);
      joined.append(i == 0 ? "" : ",").append(slice, head.length(), slice.length() - tail.length());
    }
    assertThat(joined.toString()).isEqualTo(list);
  }

  @Test
  void anItemThatIsTooLongIsCutItself() throws IOException {
    assertThat(slices("{\"answer\":[{\"v\":1,\"sides\":[10,11,12,13,14]},{\"v\":2}]}", 52))
        .containsExactly(
            "{\"answer\":[{\"v\":1,\"sides\":[10,11,12]}]" + MORE,
            "{\"answer\":[{\"v\":1,\"sides\":[13,14]}]" + MORE,
            "{\"answer\":[{\"v\":2}]}");
  }

  @Test
  void anAnswerIsCutAndNotTheLongerListOfItsQuestion() throws IOException {
    String head = "{\"vertices\":[100,200,300,400,500,600,700,800],\"answer\":[";
    assertThat(slices(head + "11,12,13,14,15,16,17,18]}", head.length() + 1 + 10 + MORE.length()))
        .containsExactly(head + "11,12,13]" + MORE, head + "14,15,16]" + MORE, head + "17,18]}");
  }

  @Test
  void textIsNeverCut() throws IOException {
    assertThat(slices("{\"vertex\":\"" + "x".repeat(100) + "\",\"into\":[1,2]}", 90)).isEmpty();
    assertThat(slices("{\"members\":[\"a\",\"" + "x".repeat(100) + "\"]}", 90)).isEmpty();
  }

  private static List<String> slices(String event, int room) throws IOException {
    return EventSlicer.of(event.getBytes(UTF_8), room).stream()
        .map(slice -> new String(slice, UTF_8))
        .toList();
  }
}
