package io.github.atomicwrites.field;

import static io.github.atomicwrites.ProbeReport.Status.ATOMIC;
import static io.github.atomicwrites.ProbeReport.Status.NOT_ATOMIC;
import static io.github.atomicwrites.field.Disk.assertRefused;
import static io.github.atomicwrites.field.Disk.link;
import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.old;
import static io.github.atomicwrites.field.Disk.orphan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.ProbeReport;
import io.github.atomicwrites.WriteListener;
import io.github.atomicwrites.testing.Mount;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of network and object-store mounts, in a real FUSE file system. */
@Tag("system")
class FuseTest {
  @TempDir Path directory;

  private Fuse mount(String quirks, String... options) throws IOException {
    return Fuse.quirky(directory.resolve("mount"), quirks, options);
  }

  @EachFlavor
  void withoutRenameAWriteFailsClearlyAndSoDoesTheProbe(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("no-rename")) {
      Path target = old(fuse.root.resolve("file"));

      assertRefused(
              AtomicMoveNotSupportedException.class,
              target,
              () -> flavor.writer().writeString(target, "new"))
          .withMessageContaining("no rename");
      ProbeReport report = flavor.writer().probe(fuse.root);

      assertThat(report.status()).isEqualTo(NOT_ATOMIC);
      assertThat(report.reason().orElseThrow()).contains("no rename");
      assertThat(target).hasContent("old");
      assertThat(names(fuse.root)).containsExactly("file");
    }
  }

  @EachFlavor
  void withoutRenameTheFallbackCreatesAndReplaces(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("no-rename,no-link")) {
      Path target = fuse.root.resolve("file");
      AtomicWriter writer = flavor.builder().inPlaceFallback(true).build();

      for (Route route : Route.values()) {
        assertThat(route.write(writer, target, route.name()).atomic()).isFalse();
        assertThat(target).hasContent(route.name());
      }
      assertThat(names(fuse.root)).containsExactly("file");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"copy-rename", "copy-rename,keep-times", "copy-rename,by-name"})
  void aRenameThatIsADeleteAndACopyIsNotAtomic(String quirks) throws IOException {
    try (Fuse fuse = mount(quirks)) {
      for (Flavor flavor : Flavor.values()) {
        ProbeReport report = flavor.writer().probe(fuse.root);

        assertThat(report.status()).as("%s", report).isEqualTo(NOT_ATOMIC);
        assertThat(fuse.root).isEmptyDirectory();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "subtype=s3fs, s3fs",
    "subtype=rclone, rclone",
    "subtype=gcsfuse, gcsfuse",
    "fsname=mountpoint-s3, mountpoint-s3",
    "fsname=blobfuse2, blobfuse"
  })
  void aKnownEmulatorIsNotAtomicHoweverWellItBehaves(String option, String name)
      throws IOException {
    try (Fuse fuse = mount("none", "-o", option)) {
      Path below = Files.createDirectory(fuse.root.resolve("below"));

      ProbeReport report =
          AtomicWriter.create().probe(link(directory.resolve("link"), below.toString()));

      assertThat(report.status()).isEqualTo(NOT_ATOMIC);
      assertThat(report.reason().orElseThrow()).contains(name + " emulates a rename");
    }
  }

  @EachFlavor
  void whereAnOpenFileCannotBeRenamedWritesAndProbesWork(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("busy-source,busy-target")) {
      Path target = old(fuse.root.resolve("file"));

      for (Route route : Route.values()) {
        assertThat(route.write(flavor.writer(), target, route.name()).atomic()).isTrue();
        assertThat(target).hasContent(route.name());
      }
      flavor.writer().copy(target, target);
      flavor.builder().backups(1).build().updateString(target, text -> "updated");

      assertThat(target).hasContent("updated");
      assertThat(flavor.writer().probe(fuse.root).reason()).isEmpty();
    }
  }

  /** The kernel hands a freed device number and mount id to the next mount. */
  @Test
  void aMountIsNotTakenForTheLocalOneThatWasThereBefore() throws IOException {
    AtomicWriter writer = AtomicWriter.create();
    try (Mount local = Mount.tmpfs(directory.resolve("mount"), "1m")) {
      writer.writeString(local.root().resolve("file"), "local");
    }
    Files.delete(directory.resolve("mount"));

    try (Fuse fuse = mount("busy-source")) {
      assertThat(writer.writeString(fuse.root.resolve("file"), "new").target()).hasContent("new");
    }
  }

  @EachFlavor
  void withoutAnExclusiveRenameCreateOnlyWorksThroughALink(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("no-flags")) {
      AtomicWriter writer = flavor.builder().overwrite(OverwriteMode.FAIL).build();
      Path contested = fuse.root.resolve("contested");

      writer.writeString(fuse.root.resolve("file"), "new");
      try (PendingFile pending = writer.open(contested)) {
        pending.prepare();
        old(contested);
        assertRefused(FileAlreadyExistsException.class, contested, pending::commit);
      }

      assertThat(fuse.root.resolve("file")).hasContent("new");
      assertThat(contested).hasContent("old");
      assertThat(writer.probe(fuse.root).reason()).isEmpty();
      assertThat(names(fuse.root)).containsExactly("contested", "file");
    }
  }

  @EachFlavor
  void withoutLinksAsWellCreateOnlyIsRefused(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("no-flags,no-link")) {
      AtomicWriter writer = flavor.builder().overwrite(OverwriteMode.SKIP).build();
      Path target = fuse.root.resolve("file");

      assertRefused(
              AtomicMoveNotSupportedException.class,
              target,
              () -> writer.writeString(target, "new"))
          .withMessageContaining("neither an exclusive rename nor hard links");

      assertThat(writer.probe(fuse.root).status()).isEqualTo(NOT_ATOMIC);
      assertThat(flavor.writer().probe(fuse.root).status()).isEqualTo(ATOMIC);
      assertThat(fuse.root).isEmptyDirectory();
    }
  }

  @EachFlavor
  void aDirectoryThatCannotBeSyncedIsReportedEachTimeAndLoggedOnce(Flavor flavor) throws Exception {
    try (Fuse fuse = mount("no-dir-sync");
        Warnings warnings = new Warnings()) {
      Downgrades downgrades = new Downgrades();
      AtomicWriter writer = flavor.builder().listener(downgrades).build();

      for (Route route : Route.values()) {
        assertThat(route.write(writer, fuse.root.resolve("file"), "new").durability())
            .isEqualTo(FsyncPolicy.FILE);
      }

      assertThat(writer.probe(fuse.root).durability()).isEqualTo(FsyncPolicy.FILE);
      assertThat(downgrades.kinds)
          .hasSize(Route.values().length)
          .containsOnly(WriteListener.Downgrade.DIRECTORY_SYNC);
      assertThat(warnings.about(fuse.root)).hasSize(1);
    }
  }

  @EachFlavor
  void aFullDiskThatShowsOnlyAtTheCloseFailsTheWrite(Flavor flavor) throws IOException {
    try (Fuse fuse = mount("full-at-close")) {
      old(directory.resolve("mount.backing/file"));
      Path target = fuse.root.resolve("file");
      AtomicWriter writer = flavor.builder().fsync(FsyncPolicy.NONE).build();

      for (Route route : List.of(Route.BYTES, Route.STREAM, Route.PENDING, Route.BATCH)) {
        assertRefused(FileSystemException.class, target, () -> route.write(writer, target, "new"))
            .withMessageContaining("No space left");
      }

      assertThat(target).hasContent("old");
      assertThat(names(fuse.root)).containsExactly("file");
    }
  }

  @Test
  void anUnrelatedMountThatHangsHasNoEffect() throws IOException {
    Path root = directory;
    // A fresh JVM, so that loading the library is covered too.
    try (Fuse fuse = mount("none");
        Child child = Child.start();
        Closeable hung = fuse.hang()) {
      Child.Task work =
          () -> {
            for (Flavor flavor : Flavor.values()) {
              AtomicWriter writer = flavor.builder().tempDir(Path.of(".staging")).build();
              Path orphan = orphan(root);

              assertThat(writer.writeString(root.resolve("file"), "new").written()).isTrue();
              assertThat(writer.probe(root).reason()).isEmpty();
              assertThat(writer.sweep(root, Duration.ZERO)).containsExactly(orphan);
            }
          };

      assertTimeoutPreemptively(Duration.ofMinutes(1), () -> child.run(work));
    }
  }
}
