package io.github.atomicwrites.field;

import static io.github.atomicwrites.ProbeReport.Status.ATOMIC;
import static io.github.atomicwrites.ProbeReport.Status.FAILED;
import static io.github.atomicwrites.ProbeReport.Status.NOT_ATOMIC;
import static io.github.atomicwrites.field.Disk.inParallel;
import static io.github.atomicwrites.field.Disk.old;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.ProbeReport;
import io.github.atomicwrites.WriteListener;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.FileBlockedException;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ProbeTest {
  @TempDir Path directory;

  private interface Rename {
    void run(Path source, Path target) throws IOException;
  }

  private static AtomicWriter.Builder replacingBy(Rename rename) {
    return AtomicWriter.builder()
        .committer(
            new ForwardingCommitter(Committer.platform()) {
              @Override
              public void replace(Path source, Path target) throws IOException {
                rename.run(source, target);
              }
            });
  }

  private static AtomicWriter.Builder creatingBy(Rename rename) {
    return AtomicWriter.builder()
        .committer(
            new ForwardingCommitter(Committer.platform()) {
              @Override
              public void create(Path source, Path target) throws IOException {
                rename.run(source, target);
              }
            });
  }

  private void assertVerdict(
      AtomicWriter.Builder builder, ProbeReport.Status status, String check, String reason) {
    ProbeReport report = builder.build().probe(directory);

    assertThat(report.status()).as("%s", report).isEqualTo(status);
    assertThat(report.reason().orElseThrow()).contains(reason);
    assertThat(report.checks())
        .filteredOn(each -> !each.passed())
        .extracting(ProbeReport.Check::name)
        .containsExactly(check);
    assertThat(directory).isEmptyDirectory();
  }

  @EachFlavor
  void aSoundDirectoryPassesEveryCheckAndIsLeftEmpty(Flavor flavor) {
    ProbeReport report = flavor.writer().probe(directory);

    assertThat(report.reason()).isEmpty();
    assertThat(report.status()).isEqualTo(ATOMIC);
    assertThat(report.checks())
        .allMatch(ProbeReport.Check::passed)
        .extracting(ProbeReport.Check::name)
        .containsExactly("directory", "file-system", "replace", "create-only", "sync", "clean-up");
    assertThat(report.directory()).isEqualTo(directory);
    assertThat(report.committer()).isEqualTo(flavor.committer().name());
    assertThat(report.fileSystemType()).isNotEqualTo("unknown");
    assertThat(report.duration()).isPositive();
    assertThat(directory).isEmptyDirectory();
  }

  @EachFlavor
  void settingsForTheApplicationsOwnFilesDoNotDisturbIt(Flavor flavor) {
    AtomicInteger calls = new AtomicInteger();
    WriteListener listener =
        new WriteListener() {
          @Override
          public void onStep(Step step, Path path, Duration took) {
            calls.incrementAndGet();
          }
        };

    ProbeReport report =
        flavor
            .builder()
            .overwrite(OverwriteMode.FAIL)
            .permissions(Set.of())
            .backups(3)
            .fsync(FsyncPolicy.NONE)
            .validator(temp -> calls.incrementAndGet())
            .listener(listener)
            .build()
            .probe(directory);

    assertThat(report.reason()).isEmpty();
    assertThat(report.durability()).isEqualTo(FsyncPolicy.NONE);
    assertThat(calls).hasValue(0);
  }

  @EachFlavor
  void manyProbesAndSweepsShareADirectory(Flavor flavor) throws Exception {
    Path root = directory;
    Child.Task probeAndSweep =
        () -> {
          for (int round = 0; round < 2; round++) {
            assertThat(flavor.writer().probe(root).reason()).isEmpty();
            flavor.writer().sweep(root, Duration.ZERO);
          }
        };
    AtomicBoolean first = new AtomicBoolean(true);

    try (Child other = Child.start()) {
      other.run(() -> flavor.writer().probe(root));
      inParallel(
          5,
          () -> {
            if (first.getAndSet(false)) {
              other.run(probeAndSweep);
            } else {
              probeAndSweep.run();
            }
            return first;
          });
    }

    assertThat(root).isEmptyDirectory();
  }

  @EachFlavor
  void aMissingDirectoryFailsAndIsMadeOnlyIfTheSettingsSaySo(Flavor flavor) {
    Path missing = directory.resolve("missing");

    for (Path tempDir : List.of(Path.of(""), Path.of(".staging"), directory)) {
      ProbeReport report = flavor.builder().tempDir(tempDir).build().probe(missing);

      assertThat(report.status()).isEqualTo(FAILED);
      assertThat(report.reason().orElseThrow())
          .contains("the directory " + missing + " does not exist");
      assertThat(directory).isEmptyDirectory();
    }
    assertThat(flavor.builder().createDirectories(true).build().probe(missing).reason()).isEmpty();
  }

  @EachFlavor
  void aFileInPlaceOfTheDirectoryFails(Flavor flavor) throws IOException {
    Path file = old(directory.resolve("file"));

    ProbeReport report = flavor.writer().probe(file);

    assertThat(report.status()).isEqualTo(FAILED);
    assertThat(report.reason().orElseThrow()).contains(file.toString());
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aDeleteBeforeTheRenameIsNotAtomic() {
    Rename gap =
        (source, target) -> {
          boolean existed = Files.deleteIfExists(target);
          Instant deadline = Instant.now().plusSeconds(30);
          while (existed && readerIsRunning() && Instant.now().isBefore(deadline)) {
            LockSupport.parkNanos(20_000);
          }
          Files.move(source, target);
        };

    assertVerdict(replacingBy(gap), NOT_ATOMIC, "replace", "missing");
  }

  @Test
  void aRenameThatIsMissingIsNotAtomicEvenWithTheFallback() {
    Rename missing =
        (source, target) -> {
          throw new AtomicMoveNotSupportedException(null, null, "no rename");
        };

    assertVerdict(replacingBy(missing).inPlaceFallback(true), NOT_ATOMIC, "replace", "no rename");
  }

  @Test
  void aRenameThatDoesNothingToAnExistingFileIsNotAtomic() {
    Rename idle =
        (source, target) -> {
          if (Files.exists(target)) {
            Files.delete(source);
          } else {
            Files.move(source, target);
          }
        };

    assertVerdict(replacingBy(idle), NOT_ATOMIC, "replace", "old content");
  }

  @Test
  void aRefusalToReplaceAnOpenFileIsALimitation() {
    Rename fussy =
        (source, target) -> {
          if (readerIsRunning()) {
            throw new FileBlockedException(source, target, "in use");
          }
          Committer.platform().replace(source, target);
        };

    ProbeReport report = replacingBy(fussy).retryTimeout(Duration.ZERO).build().probe(directory);

    assertThat(report.reason()).isEmpty();
    assertThat(report.limitations()).anyMatch(text -> text.contains("while a reader has it open"));
  }

  @Test
  void createOnlyThatReplacesIsNotAtomic() {
    assertVerdict(
        creatingBy(Committer.platform()::replace),
        NOT_ATOMIC,
        "create-only",
        "replaced an existing file");
  }

  @Test
  void aLackOfCreateOnlyCountsOnlyAgainstAWriterThatNeedsIt() {
    Rename missing =
        (source, target) -> {
          throw new AtomicMoveNotSupportedException(null, null, "no hard links");
        };

    ProbeReport replacing = creatingBy(missing).build().probe(directory);

    assertThat(replacing.status()).isEqualTo(ATOMIC);
    assertThat(replacing.limitations()).anyMatch(text -> text.contains("FAIL and SKIP"));
    assertVerdict(
        creatingBy(missing).overwrite(OverwriteMode.SKIP),
        NOT_ATOMIC,
        "create-only",
        "no hard links");
  }

  @Test
  void aFailingSyncOrABrokenCommitterFails() {
    Committer failingFile =
        new ForwardingCommitter(Committer.platform()) {
          @Override
          public void syncFile(Path file) throws IOException {
            throw new IOException("Input/output error");
          }
        };
    Committer brokenDirectory =
        new ForwardingCommitter(Committer.platform()) {
          @Override
          public boolean syncDirectory(Path synced) {
            throw new IllegalStateException("broken");
          }
        };

    assertVerdict(
        AtomicWriter.builder().committer(failingFile), FAILED, "sync", "Input/output error");
    assertVerdict(AtomicWriter.builder().committer(brokenDirectory), FAILED, "sync", "broken");
  }

  @Test
  void aDirectoryThatCannotBeSyncedIsALimitationAndIsNotLoggedByEachProbe() throws Exception {
    Committer unsyncable =
        new ForwardingCommitter(Committer.platform()) {
          @Override
          public boolean syncDirectory(Path synced) {
            return false;
          }
        };

    try (Warnings warnings = new Warnings()) {
      ProbeReport report = AtomicWriter.builder().committer(unsyncable).build().probe(directory);

      assertThat(report.status()).isEqualTo(ATOMIC);
      assertThat(report.durability()).isEqualTo(FsyncPolicy.FILE);
      assertThat(report.limitations()).anyMatch(text -> text.contains("cannot be synced"));
      assertThat(warnings.about(directory)).isEmpty();
    }
  }

  @Test
  void anotherProviderIsProbedWithThePortableCommitter() throws IOException {
    try (FileSystem memory = Jimfs.newFileSystem(Configuration.unix())) {
      ProbeReport report = AtomicWriter.create().probe(memory.getPath("/work"));

      assertThat(report.reason()).isEmpty();
      assertThat(report.committer()).isEqualTo(Committer.portable().name());
    }
  }

  /** Its thread lives a moment longer than its work. */
  private static boolean readerIsRunning() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().endsWith("ProbeWrites$Reader"));
  }
}
