package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.mode;
import static io.github.atomicwrites.operations.Disk.modeOf;
import static io.github.atomicwrites.operations.Disk.setMode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.SymlinkPolicy;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a batch publishes, when, and under each setting. */
class BatchTest {
  private final Spy spy = new Spy();
  private final AtomicWriter writer = spy.builder().build();
  @TempDir Path directory;
  private Path a;
  private Path b;

  @BeforeEach
  void createOneOfTwo() throws IOException {
    a = Files.writeString(directory.resolve("a"), "old");
    b = directory.resolve("b");
  }

  @Test
  void nothingIsVisibleBeforeTheCommit() throws IOException {
    try (WriteBatch batch = writer.batch()) {
      batch.writeString(b, "text");
      batch.write(a, new byte[] {'x'});
      batch.write(directory.resolve("c"), out -> out.write(new byte[] {'y', 'z'}));
      assertThat(contentsOf(directory)).containsExactly("a=old");
      assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();

      List<WriteResult> results = batch.commit();

      assertThat(results)
          .extracting(WriteResult::target)
          .containsExactly(b, a, directory.resolve("c"));
      assertThat(results).extracting(WriteResult::size).containsExactly(4L, 1L, 2L);
      assertThat(leftoversIn(directory)).isEmpty();
    }
    assertThat(contentsOf(directory)).containsExactly("a=x", "b=text", "c=yz");
  }

  @Test
  void closingDiscardsAndEndsTheBatch() throws IOException {
    WriteBatch batch = writer.batch();
    batch.writeString(a, "new");
    batch.close();
    batch.close();

    assertThatThrownBy(batch::commit).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> batch.writeString(b, "new")).isInstanceOf(IllegalStateException.class);
    assertThat(contentsOf(directory)).containsExactly("a=old");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void emptyBatchCommitsOnceAndDoesNothing() throws IOException {
    try (WriteBatch batch = writer.batch()) {
      assertThat(batch.commit()).isEmpty();
      assertThatThrownBy(batch::commit).isInstanceOf(IllegalStateException.class);
    }
    assertThat(spy.calls).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "FULL, syncFile syncFile replace replace syncDirectory",
    "FILE, syncFile syncFile replace replace",
    "NONE, replace replace"
  })
  @DisabledOnOs(OS.WINDOWS)
  void syncsAllThenRenamesAll(FsyncPolicy policy, String calls) throws IOException {
    List<WriteResult> results = commit(spy.builder().fsync(policy), a, b);
    assertThat(String.join(" ", spy.kinds())).isEqualTo(calls);
    assertThat(results).extracting(WriteResult::durability).containsOnly(policy);
  }

  @Test
  void fileSyncsOverlap() throws IOException {
    CompletableFuture<Boolean> allSyncing = new CompletableFuture<>();
    spy.before =
        call -> {
          if (spy.paths("syncFile").size() >= 4) {
            allSyncing.complete(true);
          }
          allSyncing.orTimeout(1, TimeUnit.MINUTES).join();
        };
    Path[] files =
        IntStream.range(0, 32).mapToObj(i -> directory.resolve("f" + i)).toArray(Path[]::new);
    assertThat(commit(spy.builder(), files)).hasSize(32).allMatch(WriteResult::written);
  }

  @Test
  void eachDirectoryIsSyncedOnceNewParentsIncluded() throws IOException {
    Path sub = directory.resolve("sub");
    commit(
        spy.builder().createDirectories(true),
        a,
        sub.resolve("deep/1"),
        b,
        sub.resolve("deep/2"),
        sub.resolve("3"));
    assertThat(spy.paths("syncDirectory"))
        .containsExactlyInAnyOrder(directory, sub, sub.resolve("deep"));
  }

  @ParameterizedTest
  @CsvSource({
    "REPLACE, a=new b=new, true",
    "IF_CHANGED, a=new b=new, true",
    "SKIP, a=old b=new, false"
  })
  void heedsTheOverwriteMode(OverwriteMode mode, String contents, boolean written)
      throws IOException {
    assertThat(commit(spy.builder().overwrite(mode), a, b))
        .extracting(WriteResult::written)
        .containsExactly(written, true);
    assertThat(String.join(" ", contentsOf(directory))).isEqualTo(contents);
  }

  @Test
  void unchangedFilesAreNeitherSyncedNorRenamed() throws IOException {
    Files.writeString(a, "new");
    assertThat(commit(spy.builder().overwrite(OverwriteMode.IF_CHANGED), a))
        .noneMatch(WriteResult::written);
    assertThat(spy.calls).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "REPLACE, second, false, true",
    "IF_CHANGED, second, false, true",
    "SKIP, first, true, false"
  })
  void secondWriteToOneTargetEndsAsTwoWritesWould(
      OverwriteMode mode, String content, boolean first, boolean second) throws IOException {
    try (WriteBatch batch = spy.builder().overwrite(mode).build().batch()) {
      batch.writeString(b, "first");
      batch.writeString(directory.resolve("./b"), "second");
      assertThat(batch.commit()).extracting(WriteResult::written).containsExactly(first, second);
    }
    assertThat(b).hasContent(content);
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void secondWriteCanRestoreTheOldContent() throws IOException {
    try (WriteBatch batch = spy.builder().overwrite(OverwriteMode.IF_CHANGED).build().batch()) {
      batch.writeString(a, "new");
      batch.writeString(a, "old");
      assertThat(batch.commit()).noneMatch(WriteResult::written);
    }
    assertThat(a).hasContent("old");
  }

  @Test
  void heedsTempDirSuffixAndCharset() throws IOException {
    List<Path> staged = new ArrayList<>();
    commit(
        spy.builder()
            .tempDir(Path.of("staging"))
            .tempSuffix(".part")
            .charset(Charset.forName("UTF-16LE"))
            .validator(staged::add),
        a,
        b);

    assertThat(staged)
        .hasSize(2)
        .allSatisfy(
            temp ->
                assertThat(temp.toString())
                    .startsWith(directory.resolve("staging").toString())
                    .endsWith(".part"));
    assertThat(b).hasBinaryContent(new byte[] {'n', 0, 'e', 0, 'w', 0});
    assertThat(directory.resolve("staging")).isEmptyDirectory();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsOrSetsPermissions() throws IOException {
    setMode(a, "rwx------");
    commit(spy.builder(), a);
    assertThat(modeOf(a)).isEqualTo("rwx------");
    commit(spy.builder().permissions(mode("rw-r-----")), a, b);
    assertThat(List.of(modeOf(a), modeOf(b))).containsOnly("rw-r-----");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void heedsTheSymlinkPolicy() throws IOException {
    Files.createSymbolicLink(b, a);
    assertThatThrownBy(() -> commit(spy.builder().symlinks(SymlinkPolicy.REJECT), b))
        .hasMessageContaining("REJECT");
    commit(spy.builder(), b);
    assertThat(b).isSymbolicLink();
    assertThat(a).hasContent("new");
    commit(spy.builder().symlinks(SymlinkPolicy.REPLACE), b);
    assertThat(Files.isSymbolicLink(b)).isFalse();
  }

  @Test
  void saysWhichFileWasWrittenInPlace() throws IOException {
    spy.refuseRenamesTo(a);
    assertThat(commit(spy.builder().inPlaceFallback(true), b, a))
        .extracting(WriteResult::atomic)
        .containsExactly(true, false);
    assertThat(contentsOf(directory)).containsExactly("a=new", "b=new");
  }

  static List<WriteResult> commit(AtomicWriter.Builder settings, Path... targets)
      throws IOException {
    try (WriteBatch batch = settings.build().batch()) {
      for (Path target : targets) {
        batch.writeString(target, "new");
      }
      return batch.commit();
    }
  }
}
