package io.github.atomicwrites.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.IoBiConsumer;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ends that take a second writer, or a rename that does something else than it was asked. */
class HardEndsTest {
  @TempDir Path directory;

  private final List<Path> synced = new ArrayList<>();
  private Path unsyncable;

  private final AtomicWriter makingParents =
      AtomicWriter.builder()
          .createDirectories(true)
          .committer(
              new ForwardingCommitter(Committer.platform()) {
                @Override
                public boolean syncDirectory(Path path) throws IOException {
                  if (path.equals(unsyncable)) {
                    throw new IOException("Input/output error");
                  }
                  synced.add(path);
                  return super.syncDirectory(path);
                }
              })
          .build();

  @Test
  void writeSyncsTheParentsThatASlowerWriteHasMade() throws IOException {
    try (PendingFile slow = makingParents.open(directory.resolve("a/b/slow"))) {
      makingParents.writeString(directory.resolve("a/b/quick"), "text");

      assertThat(synced)
          .containsExactlyInAnyOrder(directory, directory.resolve("a"), directory.resolve("a/b"));
      slow.commit();
    }
  }

  @Test
  void writingAgainSyncsTheParentWhoseSyncFailed() throws IOException {
    Path target = directory.resolve("a/file");
    unsyncable = directory;
    assertThatExceptionOfType(NotDurableException.class)
        .isThrownBy(() -> makingParents.writeString(target, "first"));
    unsyncable = null;
    synced.clear();

    makingParents.writeString(target, "second");

    assertThat(synced).containsExactlyInAnyOrder(directory, target.getParent());
  }

  @Test
  void parentsThatAreDurableAreNotSyncedAgain() throws IOException {
    Path target = directory.resolve("a/b/file");
    makingParents.writeString(target, "first");
    synced.clear();

    makingParents.writeString(target, "second");

    assertThat(synced).containsExactly(target.getParent());
  }

  @Test
  void emulatedRenameThatRemovedTheTargetKeepsTheOnlyCopy() throws IOException {
    Path target = Files.writeString(directory.resolve("file"), "old");
    AtomicWriter writer = failingAfter((source, to) -> Files.delete(to));

    assertThatExceptionOfType(IncompleteCommitException.class)
        .isThrownBy(() -> writer.writeString(target, "new"))
        .satisfies(
            e -> {
              assertThat(e.unknown()).isTrue();
              assertThat(e.kept().get(target)).hasContent("new");
            });
  }

  @Test
  void moveWhoseFileIsUnderNeitherNameIsUnknown() throws IOException {
    Path source = Files.writeString(directory.resolve("source"), "new");
    AtomicWriter writer = failingAfter((from, to) -> Files.delete(Files.move(from, to)));

    assertThatExceptionOfType(IncompleteCommitException.class)
        .isThrownBy(() -> writer.move(source, directory.resolve("file")))
        .matches(IncompleteCommitException::unknown);
  }

  private static AtomicWriter failingAfter(IoBiConsumer<Path, Path> effect) {
    return AtomicWriter.builder()
        .committer(
            new ForwardingCommitter(Committer.platform()) {
              @Override
              public void replace(Path source, Path target) throws IOException {
                effect.accept(source, target);
                throw new IOException("Input/output error");
              }
            })
        .build();
  }
}
