package dev.linchpin.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdOrderTest {
  @Test
  void numbersComeByValueAndThenTextsByCodeUnits() {
    List<String> numbers =
        List.of("-9223372036854775808", "-10", "-9", "0", "9", "10", "9223372036854775807");
    List<String> texts =
        List.of(
            "",
            "+1",
            "-",
            "-0",
            "-9223372036854775809",
            "007",
            "1.5",
            "9223372036854775808",
            "B",
            "a",
            "\ud83d\ude00",
            "\uff21");
    List<String> ids = Stream.concat(numbers.stream(), texts.stream()).toList();
    for (int i = 0; i < ids.size(); i++) {
      for (int j = 0; j < ids.size(); j++) {
        assertThat(Integer.signum(BlockCutForest.compareIds(ids.get(i), ids.get(j))))
            .as("%s and %s", ids.get(i), ids.get(j))
            .isEqualTo(Integer.compare(i, j));
      }
    }
  }
}
