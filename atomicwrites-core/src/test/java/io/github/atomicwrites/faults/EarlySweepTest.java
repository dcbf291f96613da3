package io.github.atomicwrites.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.WriteResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small write's temp file has its name before its lock, and until then looks like an orphan. */
@Tag("system")
class EarlySweepTest {
  private static final String HOLD_UP_THE_LOCK = "fcntl:delay_enter=2s:when=1";

  private final AtomicWriter writer = AtomicWriter.create();

  @TempDir Path directory;

  @Test
  void aWriteOutlivesTheRemovalOfItsFirstTempFile() throws Exception {
    Path target = writer.writeString(directory.resolve("file"), "old").target();
    FutureTask<WriteResult> write = new FutureTask<>(() -> writer.writeString(target, "new"));
    FutureTask<List<Path>> sweep =
        new FutureTask<>(
            () -> {
              List<Path> removed = List.of();
              while (removed.isEmpty() && !write.isDone()) {
                removed = writer.sweep(directory, Duration.ZERO);
              }
              return removed;
            });

    new Thread(sweep).start();
    try {
      Strace.trace(directory, List.of(HOLD_UP_THE_LOCK), write);
    } finally {
      write.cancel(false); // Ends the sweeps if the write never ran.
    }

    assertThat(sweep.get()).singleElement().asString().endsWith(".tmp");
    assertThat(write.get().written()).isTrue();
    assertThat(target).hasContent("new");
    try (Stream<Path> left = Files.list(directory)) {
      assertThat(left).containsExactly(target);
    }
  }
}
