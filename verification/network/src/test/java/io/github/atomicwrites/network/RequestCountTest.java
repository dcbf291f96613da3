package io.github.atomicwrites.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On NFS a write's cost is its round trips, which a saving on local disks can add to. */
@Tag("system")
class RequestCountTest {
  private static final int WRITES = 50;

  @ParameterizedTest
  @CsvSource({"NFS_3, 14", "NFS_4, 28"})
  void replacementMakesTheDocumentedRequests(Share share, int documented) throws Exception {
    long made =
        new Site(share, true)
            .askFirst(
                m -> {
                  AtomicWriter writer = m.writer();
                  writer.write(m.path("f"), new byte[4096]);
                  long before = requestsOn(share.onClient(1));
                  for (int i = 0; i < WRITES; i++) {
                    writer.write(m.path("f"), new byte[4096]);
                  }
                  return requestsOn(share.onClient(1)) - before;
                });
    // A few depend on when the client's caches expire.
    assertThat((double) made / WRITES).isBetween(documented - 2.0, documented + 0.75);
  }

  private static long requestsOn(Path mountPoint) throws IOException {
    try (Stream<String> lines = Files.lines(Path.of("/proc/self/mountstats"))) {
      return lines
          .dropWhile(line -> !line.contains(" mounted on " + mountPoint + " "))
          .dropWhile(line -> !line.contains("per-op statistics"))
          .takeWhile(line -> !line.startsWith("device "))
          .filter(line -> line.contains(":"))
          .mapToLong(line -> Long.parseLong(line.strip().split(" ", -1)[1]))
          .sum();
    }
  }
}
