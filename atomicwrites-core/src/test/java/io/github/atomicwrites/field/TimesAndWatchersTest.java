package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.old;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What caches, build tools and watchers learn of a write. */
class TimesAndWatchersTest {
  @TempDir Path root;

  /** The quick write comes at the last moment at which the other waits for its caller. */
  @Test
  void aWriteThatWasHeldUpDoesNotTurnTheTimeBack() throws Exception {
    Operation.forEach(
        Operation.arrangeAll(root),
        (flavor, operation, directory) -> {
          if (!operation.replaces() || operation == Operation.CONDITIONAL) {
            return;
          }
          Path target = directory.resolve("n");
          AtomicReference<FileTime> quick = new AtomicReference<>();
          Operation.Pause overtake =
              () -> {
                awaitALaterTime(directory);
                flavor.writer().writeString(target, "quick");
                quick.set(Files.getLastModifiedTime(target));
              };

          operation.run(
              flavor.builder().validator(temp -> overtake.reached()), directory, overtake);

          assertThat(target).hasContent("11");
          assertThat(Files.getLastModifiedTime(target)).isGreaterThanOrEqualTo(quick.get());
        });
  }

  @EachFlavor
  void norDoesAnUnsyncedOneThatIsOvertakenAfterItsLastByte(Flavor flavor) throws IOException {
    Path target = old(root.resolve("file"));
    AtomicWriter writer = flavor.builder().fsync(FsyncPolicy.NONE).build();
    AtomicReference<FileTime> quick = new AtomicReference<>();

    writer.write(
        target,
        out -> {
          out.write('1');
          out.flush();
          awaitALaterTime(root);
          quick.set(Files.getLastModifiedTime(writer.writeString(target, "quick").target()));
        });

    assertThat(target).hasContent("1");
    assertThat(Files.getLastModifiedTime(target)).isGreaterThanOrEqualTo(quick.get());
  }

  @EachFlavor
  void aTimeThatTheCallerSetIsKept(Flavor flavor) throws IOException {
    Path target = old(root.resolve("file"));
    FileTime chosen = FileTime.from(Instant.parse("2001-02-03T04:05:06Z"));
    AtomicWriter overtaken =
        flavor.builder().validator(temp -> flavor.writer().writeString(target, "quick")).build();

    overtaken.writeFile(
        target, temp -> Files.setLastModifiedTime(Files.writeString(temp, "new"), chosen));
    assertThat(Files.getLastModifiedTime(target)).isEqualTo(chosen);

    overtaken.move(Files.setLastModifiedTime(old(root.resolve("source")), chosen), target);
    assertThat(Files.getLastModifiedTime(target)).isEqualTo(chosen);
  }

  @EachFlavor
  @EnabledOnOs(OS.LINUX)
  void unchangedBytesOrTextRaiseNoEvent(Flavor flavor) throws Exception {
    Path target = root.resolve("file");
    AtomicWriter writer = flavor.builder().overwrite(OverwriteMode.IF_CHANGED).backups(1).build();
    writer.updateString(target, text -> "same"); // This makes the lock files.
    Map<String, IoConsumer<Path>> writes =
        Map.of(
            "bytes",
            file -> writer.write(file, "same".getBytes(UTF_8)),
            "string",
            file -> writer.writeString(file, "same"),
            "stream",
            file -> writer.writeText(file, out -> out.write("same")),
            "update",
            file -> writer.updateString(file, Optional::orElseThrow),
            "batch",
            file -> {
              try (WriteBatch batch = writer.batch()) {
                batch.writeString(file, "same");
                assertThat(batch.commit().get(0).written()).isFalse();
              }
            });

    for (var write : writes.entrySet()) {
      try (WatchService watcher = root.getFileSystem().newWatchService()) {
        root.register(watcher, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
        write.getValue().accept(target);
        Path marker = Files.createFile(root.resolve("after " + write.getKey()));

        assertThat(watcher.take().pollEvents().get(0).context()).isEqualTo(marker.getFileName());
      }
    }
  }

  /** Waits for the file system's clock to tick. */
  private static void awaitALaterTime(Path directory) throws IOException {
    Path clock = directory.resolve("clock");
    FileTime start = Files.getLastModifiedTime(old(clock));
    while (Files.getLastModifiedTime(old(clock)).toMillis() <= start.toMillis() + 1) {
      Thread.onSpinWait();
    }
  }
}
