package io.github.atomicwrites.spring;

import static io.github.atomicwrites.spring.testing.Folders.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.spring.AtomicFileException.State;
import io.github.atomicwrites.spring.testing.Faults;
import io.github.atomicwrites.spring.testing.Faults.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchAcrossDirectoriesTest {
  private final Faults faults = new Faults();
  private AtomicFileTemplate template;
  private Path first;
  private Path second;
  private List<Path> targets;

  @BeforeEach
  void directories(@TempDir Path temp) throws IOException {
    first = Files.createDirectory(temp.toRealPath().resolve("first"));
    second = Files.createDirectory(first.resolveSibling("second"));
    targets =
        List.of(first.resolve("a"), second.resolve("a"), first.resolve("b"), second.resolve("b"));
    AtomicWriter writer = AtomicWriter.builder().committer(faults).build();
    template =
        AtomicFileTemplate.builder(writer)
            .directory("first", first, writer)
            .directory("second", second, writer.mutate().overwrite(OverwriteMode.FAIL).build())
            .build();
  }

  @Test
  void theResultsAreInTheOrderOfTheWrites() {
    assertThat(writeAll()).extracting(WriteResult::target).isEqualTo(targets);
  }

  @Test
  void aSwallowedFailureInOneDirectoryPublishesNothingInAnother() throws IOException {
    Path taken = Files.createFile(second.resolve("taken"));
    Throwable failure =
        catchThrowable(
            () ->
                template.batch(
                    batch -> {
                      batch.writeString(first.resolve("a"), "new");
                      assertThatThrownBy(() -> batch.writeString(taken, "new"));
                    }));
    assertThat(failure).isInstanceOf(FileExistsException.class);
    assertThat(names(first)).isEmpty();
  }

  @Test
  void aFailureBeforeTheFirstRenameLeavesNothing() {
    faults.fail(Call.SYNC_FILE, first);
    assertThat(failure().state()).isEqualTo(State.UNCHANGED);
    assertThat(names(first)).isEmpty();
    assertThat(names(second)).isEmpty();
  }

  @Test
  void aFailedFileSyncInALaterDirectoryLeavesNothing() {
    faults.fail(Call.SYNC_FILE, second);
    assertThat(failure().state()).isEqualTo(State.UNCHANGED);
    assertThat(names(first)).isEmpty();
    assertThat(names(second)).isEmpty();
  }

  @Test
  void aRivalInALaterDirectoryIsFoundBeforeTheFirstRename() {
    assertThatThrownBy(
            () ->
                template.batch(
                    batch -> {
                      batch.writeString(first.resolve("a"), "new");
                      batch.writeString(second.resolve("a"), "new");
                      batch.prepare();
                      Files.createFile(second.resolve("a"));
                    }))
        .isInstanceOf(FileExistsException.class);
    assertThat(names(first)).isEmpty();
  }

  @Test
  void aFailedFirstRenameInALaterDirectoryKeepsItsFiles() {
    faults.fail(Call.RENAME, second.resolve("a"));
    IncompleteCommitException partial = partial();
    assertThat(partial.published()).containsExactly(first.resolve("a"), first.resolve("b"));
    assertKept(partial, second.resolve("a"), second.resolve("b"));
  }

  @Test
  void aStopInTheFirstDirectoryKeepsTheFilesOfTheLaterOnes() {
    faults.fail(Call.RENAME, first.resolve("b"));
    assertKept(partial(), first.resolve("b"), second.resolve("a"), second.resolve("b"));
  }

  @Test
  void aCallbackThatCommitsOrKeepsLosesNothing() {
    faults.fail(Call.RENAME, first.resolve("a"));
    Throwable failure =
        catchThrowable(
            () ->
                template.batch(
                    batch -> {
                      batch.writeString(first.resolve("a"), "new");
                      batch.writeString(second.resolve("a"), "new");
                      assertThatThrownBy(batch::keep)
                          .isInstanceOf(UnsupportedOperationException.class);
                      batch.commitOrKeep();
                    }));
    assertKept(
        (IncompleteCommitException) failure.getCause(), first.resolve("a"), second.resolve("a"));
  }

  @Test
  void aSkippingDirectoryWhoseSyncFailedCountsAsPublished() {
    AtomicWriter writer =
        AtomicWriter.builder().committer(faults).overwrite(OverwriteMode.SKIP).build();
    template = AtomicFileTemplate.builder(writer).directory("first", first, writer).build();
    faults.fail(Call.SYNC_DIRECTORY, first);
    faults.fail(Call.RENAME, second.resolve("a"));
    assertThat(partial().published()).contains(first.resolve("a"));
  }

  @Test
  void aStopPartwayThroughALaterDirectoryListsAllThatWasPublished() {
    faults.fail(Call.RENAME, second.resolve("b"));
    IncompleteCommitException partial = partial();
    assertThat(partial.published())
        .containsExactly(first.resolve("a"), first.resolve("b"), second.resolve("a"));
    assertThat(partial.kept().get(second.resolve("b"))).hasContent("new");
  }

  @Test
  void aFailedDirectorySyncDoesNotHoldTheOtherDirectoriesBack() {
    faults.fail(Call.SYNC_DIRECTORY, first);
    assertThat(failure().state()).isEqualTo(State.PUBLISHED);
    assertThat(targets).allSatisfy(target -> assertThat(target).hasContent("new"));
  }

  private static void assertKept(IncompleteCommitException partial, Path... unpublished) {
    assertThat(partial.kept()).containsOnlyKeys(unpublished);
    assertThat(partial.kept().values()).allSatisfy(kept -> assertThat(kept).hasContent("new"));
  }

  private IncompleteCommitException partial() {
    AtomicFileException failure = failure();
    assertThat(failure.state()).isEqualTo(State.PARTIAL);
    return (IncompleteCommitException) failure.getCause();
  }

  private AtomicFileException failure() {
    return catchThrowableOfType(AtomicFileException.class, this::writeAll);
  }

  private List<WriteResult> writeAll() {
    return template.batch(
        batch -> {
          for (Path target : targets) {
            batch.writeString(target, "new");
          }
        });
  }
}
