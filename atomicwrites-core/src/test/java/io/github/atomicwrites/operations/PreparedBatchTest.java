package io.github.atomicwrites.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreparedBatchTest {
  private final List<String> synced = new CopyOnWriteArrayList<>();
  private final AtomicWriter writer =
      AtomicWriter.builder()
          .overwrite(OverwriteMode.FAIL)
          .committer(
              new ForwardingCommitter(Committer.platform()) {
                @Override
                public void syncFile(Path file) throws IOException {
                  synced.add(Files.readString(file));
                  super.syncFile(file);
                }
              })
          .build();

  @TempDir Path directory;

  @Test
  void preparingSyncsOnceAndPublishesNothing() throws IOException {
    try (WriteBatch batch = writer.batch()) {
      batch.writeString(directory.resolve("a"), "a");
      batch.prepare();
      assertThat(synced).containsExactly("a");
      assertThat(directory.resolve("a")).doesNotExist();
      batch.commit();
    }
    assertThat(synced).containsExactly("a");
    assertThat(directory.resolve("a")).hasContent("a");
  }

  @Test
  void aWriteAfterPreparingIsSyncedToo() throws IOException {
    try (WriteBatch batch = writer.batch()) {
      batch.prepare();
      batch.writeString(directory.resolve("a"), "a");
      batch.commit();
    }
    assertThat(synced).containsExactly("a");
  }

  @Test
  void commitOrKeepKeepsAllThatWasPreparedEvenIfNothingIsPublished() throws IOException {
    try (WriteBatch batch = writer.batch()) {
      batch.writeString(directory.resolve("a"), "a");
      batch.writeString(directory.resolve("b"), "b");
      batch.prepare();
      Files.writeString(directory.resolve("b"), "rival");
      var failure = catchThrowableOfType(IncompleteCommitException.class, batch::commitOrKeep);

      assertThat(failure.published()).isEmpty();
      assertThat(failure.kept().values()).map(Files::readString).containsExactly("a", "b");
    }
  }

  @Test
  void keptFilesAreSyncedAndOutliveTheBatchAndASweep() throws IOException {
    Path target = directory.resolve("a");
    Map<Path, Path> kept;
    try (WriteBatch batch = writer.batch()) {
      batch.writeString(target, "a");
      kept = batch.keep();
      assertThatIllegalStateException().isThrownBy(batch::commit);
    }
    assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();
    assertThat(synced).containsExactly("a");
    assertThat(kept.get(target)).hasContent("a");
    assertThat(target).doesNotExist();
  }
}
