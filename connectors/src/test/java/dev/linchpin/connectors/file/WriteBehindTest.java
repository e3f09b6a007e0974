package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.linchpin.core.testkit.Seeds;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WriteBehindTest {
  @Test
  void afterADrainTheStreamHoldsEverythingInOrder() throws IOException {
    Random random = Seeds.random();
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    ByteArrayOutputStream found = new ByteArrayOutputStream();
    try (WriteBehind behind = new WriteBehind(/* syncs= */ true)) {
      for (int checkpoint = 0; checkpoint < 5; checkpoint++) {
        for (int i = 0; i < 200; i++) {
          byte[] lines = new byte[1 + random.nextInt(1 << random.nextInt(17))];
          random.nextBytes(lines);
          expected.writeBytes(lines);
          behind.write(lines, found);
        }
        behind.drain();
        assertThat(found.toByteArray()).isEqualTo(expected.toByteArray());
      }
    }
  }

  @Test
  void aFailedWriteFailsEveryLaterDrainSoNoCheckpointPassesIt() throws IOException {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    try (WriteBehind behind = new WriteBehind(/* syncs= */ false)) {
      behind.write(new byte[] {1}, full);
      assertThatIOException().isThrownBy(behind::drain).withMessage("No space left on device");
      behind.write(new byte[] {2}, new ByteArrayOutputStream());
      assertThatIOException().isThrownBy(behind::drain).withMessage("No space left on device");
    }
  }
}
