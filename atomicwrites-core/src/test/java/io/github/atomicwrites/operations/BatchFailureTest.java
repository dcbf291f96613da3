package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Before the first rename a batch publishes nothing, and after it says what it published. */
class BatchFailureTest {
  private final Spy spy = new Spy();
  @TempDir Path directory;
  private Path a;
  private Path b;
  private Path c;

  @BeforeEach
  void createOneOfThree() throws IOException {
    a = Files.writeString(directory.resolve("a"), "old");
    b = directory.resolve("b");
    c = directory.resolve("c");
  }

  @Test
  void failedWriteDiscardsTheBatchEvenIfItIsCaught() throws IOException {
    IOException mine = new IOException("mine");
    try (WriteBatch batch = spy.builder().build().batch()) {
      batch.writeString(a, "new");
      assertThatThrownBy(
              () ->
                  batch.write(
                      b,
                      out -> {
                        throw mine;
                      }))
          .isSameAs(mine);
      assertThatThrownBy(batch::commit).isInstanceOf(IllegalStateException.class);
      assertNothingPublished();
    }
  }

  @Test
  void missingDirectoryPublishesNothing() throws IOException {
    assertThatThrownBy(() -> BatchTest.commit(spy.builder(), a, b.resolve("file")))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageContaining("createDirectories");
    assertNothingPublished();
  }

  @Test
  void existingOrRepeatedTargetFailsCreateOnly() throws IOException {
    for (Path second : List.of(a, b)) {
      assertThatThrownBy(
              () -> BatchTest.commit(spy.builder().overwrite(OverwriteMode.FAIL), b, second))
          .isInstanceOf(FileAlreadyExistsException.class)
          .hasMessageContaining(second.toString());
      assertNothingPublished();
    }
  }

  @Test
  void failedSyncOfTheLastFilePublishesNothing() throws IOException {
    AtomicInteger syncs = new AtomicInteger();
    spy.fail(call -> syncs.incrementAndGet() == 3);
    assertThatThrownBy(() -> BatchTest.commit(spy.builder(), a, b, c))
        .hasMessageContaining("unchanged");
    assertThat(spy.kinds()).containsExactly("syncFile", "syncFile", "syncFile");
    assertNothingPublished();
  }

  @Test
  void failedFirstRenamePublishesNothing() throws IOException {
    spy.fail(call -> call.is("replace", a));
    assertThatThrownBy(() -> BatchTest.commit(spy.builder(), a, b, c))
        .isNotInstanceOf(IncompleteCommitException.class)
        .hasMessageContaining(a.toString());
    assertNothingPublished();
  }

  @Test
  void obstacleThatAppearsBeforeTheCommitPublishesNothing() throws IOException {
    try (WriteBatch batch = spy.builder().build().batch()) {
      batch.writeString(a, "new");
      batch.writeString(b, "new");
      Files.createDirectory(b);
      assertThatThrownBy(batch::commit).hasMessageContainingAll(b.toString(), "directory");
    }
    assertNothingPublished();
  }

  @Test
  void laterFailureSaysWhatWasPublishedAndKeepsTheRest() throws IOException {
    spy.fail(call -> call.is("replace", b));
    var failure =
        catchThrowableOfType(
            IncompleteCommitException.class, () -> BatchTest.commit(spy.builder(), a, b, c));

    assertThat(failure.getFile()).isEqualTo(b.toString());
    assertThat(failure.published()).containsExactly(a);
    assertThat(failure.unknown()).isFalse();
    assertThat(failure.kept()).containsOnlyKeys(b, c);
    assertThat(contentsOf(directory)).containsExactly("a=new");
    assertThat(spy.paths("syncDirectory")).containsExactly(directory);

    AtomicWriter writer = AtomicWriter.create();
    assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();
    for (var kept : failure.kept().entrySet()) {
      writer.move(kept.getValue(), kept.getKey());
    }
    assertThat(contentsOf(directory)).containsExactly("a=new", "b=new", "c=new");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void rivalThatWinsMidCommitIsASkipOrAPartialCommit() throws IOException {
    spy.before =
        call -> {
          if (call.is("create", c)) {
            Files.writeString(c, "rival");
          }
        };
    assertThat(BatchTest.commit(spy.builder().overwrite(OverwriteMode.SKIP), b, c))
        .extracting(WriteResult::written)
        .containsExactly(true, false);
    assertThat(leftoversIn(directory)).isEmpty();

    Files.delete(b);
    Files.delete(c);
    var failure =
        catchThrowableOfType(
            IncompleteCommitException.class,
            () -> BatchTest.commit(spy.builder().overwrite(OverwriteMode.FAIL), b, c));
    assertThat(failure.published()).containsExactly(b);
    assertThat(failure).hasCauseInstanceOf(FileAlreadyExistsException.class);
    assertThat(c).hasContent("rival");
  }

  @Test
  void failedDirectorySyncLeavesAllPublishedAndSyncsTheOthers() throws IOException {
    Path sub = Files.createDirectory(directory.resolve("sub"));
    spy.fail(call -> call.is("syncDirectory", directory));
    assertThatThrownBy(() -> BatchTest.commit(spy.builder(), a, sub.resolve("b")))
        .isInstanceOf(NotDurableException.class);
    assertThat(List.of(a, sub.resolve("b"))).allSatisfy(file -> assertThat(file).hasContent("new"));
    assertThat(spy.paths("syncDirectory")).containsExactlyInAnyOrder(directory, sub);
  }

  private void assertNothingPublished() throws IOException {
    assertThat(contentsOf(directory)).containsExactly("a=old");
    assertThat(leftoversIn(directory)).isEmpty();
  }
}
