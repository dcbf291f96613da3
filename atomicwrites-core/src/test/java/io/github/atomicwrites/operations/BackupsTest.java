package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.mode;
import static io.github.atomicwrites.operations.Disk.modeOf;
import static io.github.atomicwrites.operations.Disk.named;
import static io.github.atomicwrites.operations.Disk.namesIn;
import static io.github.atomicwrites.operations.Disk.setMode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Feature;
import com.google.common.jimfs.Jimfs;
import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackupsTest {
  private final Spy spy = new Spy();
  private final AtomicWriter writer = spy.builder().backups(3).build();
  @TempDir Path directory;
  @TempDir Path scratch;
  private Path file;
  private Path backup;

  @BeforeEach
  void nameFiles() {
    file = directory.resolve("file");
    backup = directory.resolve("file.bak");
  }

  @ParameterizedTest
  @EnumSource
  void keepsTheLastVersionsNewestFirst(Way way) throws IOException {
    way.write(writer, file, "1", scratch);
    assertThat(contentsOf(directory)).containsExactly("file=1");
    for (int version = 2; version <= 5; version++) {
      way.write(writer, file, "" + version, scratch);
    }
    assertThat(contentsOf(directory))
        .containsExactly("file=5", "file.bak=4", "file.bak.2=3", "file.bak.3=2");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void gapIsFilledBeforeAnOlderBackupIsDropped() throws IOException {
    writeVersions(4);
    Files.delete(directory.resolve("file.bak.2"));
    writer.writeString(file, "5");
    assertThat(contentsOf(directory))
        .containsExactly("file=5", "file.bak=4", "file.bak.2=3", "file.bak.3=1");
  }

  @Test
  void backupsBeyondTheCountAreLeftAlone() throws IOException {
    writeVersions(4);
    writer.mutate().backups(1).build().writeString(file, "5");
    assertThat(contentsOf(directory))
        .containsExactly("file=5", "file.bak=4", "file.bak.2=2", "file.bak.3=1");
  }

  @Test
  void targetAndNewestBackupAreWholeAroundEveryCall() throws IOException {
    writeVersions(4);
    Set<String> states = new HashSet<>();
    spy.before = call -> states.add(Files.readString(file) + Files.readString(backup));
    spy.after = spy.before;
    writer.writeString(file, "5");
    assertThat(states).containsExactlyInAnyOrder("43", "53", "54");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void readerNeverMissesThemWhileWritersRace() throws Exception {
    AtomicWriter quick = AtomicWriter.builder().backups(3).fsync(FsyncPolicy.NONE).build();
    quick.write(file, new byte[20_000]);
    quick.write(file, new byte[20_000]);
    Task.whileRepeating(
        () ->
            assertThat(List.of(Files.readAllBytes(file).length, Files.readAllBytes(backup).length))
                .containsOnly(20_000),
        () -> {
          Task.onThreads(
              4,
              thread -> {
                for (int i = 0; i < 100; i++) {
                  quick.write(file, new byte[20_000]);
                }
              });
          return true;
        });
    assertThat(namesIn(directory)).startsWith("file", "file.bak", "file.bak.2");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void backupIsTheOldFileItself() throws IOException {
    Files.writeString(file, "1");
    Object inode = Files.getAttribute(file, "unix:ino");
    writer.writeString(file, "2");
    assertThat(Files.getAttribute(backup, "unix:ino")).isEqualTo(inode);
  }

  @Test
  void backupIsSyncedBeforeItsRenameAndTheDirectoryAfter() throws IOException {
    Files.writeString(file, "1");
    writer.writeString(file, "2");
    assertThat(spy.kinds())
        .containsExactly("syncFile", "syncFile", "replace", "replace", "syncDirectory");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void failureUpToTheRenameUsesUpNoBackup(int failingCall) throws IOException {
    List<String> before = writeVersions(4);
    spy.fail(call -> spy.calls.size() == failingCall);

    assertThatThrownBy(() -> writer.writeString(file, "5")).hasMessageContaining("unchanged");

    assertThat(contentsOf(directory)).isEqualTo(before);
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void skipRefusalAndDeleteUseUpNoBackup() throws IOException {
    List<String> before = writeVersions(4);
    writer.mutate().overwrite(OverwriteMode.IF_CHANGED).build().writeString(file, "4");
    writer.mutate().overwrite(OverwriteMode.SKIP).build().writeString(file, "5");
    assertThatThrownBy(
            () -> writer.mutate().overwrite(OverwriteMode.FAIL).build().writeString(file, "5"))
        .isInstanceOf(FileAlreadyExistsException.class);
    try (PendingFile abandoned = writer.open(file)) {
      abandoned.prepare();
    }
    assertThat(contentsOf(directory)).isEqualTo(before);

    writer.delete(file);
    writer.writeString(file, "4");
    assertThat(contentsOf(directory)).isEqualTo(before);
  }

  @Test
  void failedRotationKeepsThePreviousVersion() throws IOException {
    writeVersions(2);
    spy.fail(call -> call.is("replace", backup));

    var failure =
        catchThrowableOfType(IncompleteCommitException.class, () -> writer.writeString(file, "3"));
    writer.sweep(directory, Duration.ZERO);

    assertThat(failure.published()).containsExactly(file);
    assertThat(failure.kept().get(backup)).hasContent("2");
    assertThat(contentsOf(directory)).contains("file=3", "file.bak=1");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void renamesThatLoseTheirRepliesStillRotate() throws IOException {
    writeVersions(4);
    spy.after =
        call -> {
          if (call.kind().equals("replace")) {
            throw new NoSuchFileException(call.path().toString());
          }
        };
    writer.writeString(file, "5");
    assertThat(contentsOf(directory))
        .containsExactly("file=5", "file.bak=4", "file.bak.2=3", "file.bak.3=2");
  }

  @Test
  void renameWithAnUnknownResultKeepsThePreviousVersion() throws IOException {
    writeVersions(2);
    spy.after =
        call -> {
          if (call.is("replace", file)) {
            AtomicWriter.create().writeString(file, "a rival's");
            throw new IOException("the reply was lost");
          }
        };
    var failure =
        catchThrowableOfType(IncompleteCommitException.class, () -> writer.writeString(file, "3"));

    assertThat(failure.unknown()).isTrue();
    assertThat(failure.kept().get(backup)).hasContent("2");
    assertThat(backup).hasContent("1");
  }

  @Test
  void directoryInABackupsPlaceIsRefusedFirst() throws IOException {
    Files.writeString(file, "1");
    Files.createDirectory(backup);
    assertThatThrownBy(() -> writer.writeString(file, "2"))
        .hasMessageContainingAll("file.bak", "directory");
    assertThat(file).hasContent("1");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void nameWithNoRoomForTheSuffixIsRefusedFirst() throws IOException {
    Path longest = Files.writeString(directory.resolve("n".repeat(255)), "1");
    assertThatThrownBy(() -> writer.writeString(longest, "2")).hasMessageContaining("shorter name");
    assertThat(longest).hasContent("1");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linkInABackupsPlaceIsReplacedNotFollowed() throws IOException {
    Files.writeString(file, "1");
    Path elsewhere = Files.writeString(scratch.resolve("elsewhere"), "mine");
    Files.createSymbolicLink(backup, elsewhere);
    writer.writeString(file, "2");
    assertThat(contentsOf(directory)).containsExactly("file=2", "file.bak=1");
    assertThat(elsewhere).hasContent("mine");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void backupLiesBesideTheFileThatALinkLeadsTo() throws IOException {
    Files.writeString(file, "1");
    writer
        .mutate()
        .tempDir(Path.of("staging"))
        .build()
        .writeString(Files.createSymbolicLink(scratch.resolve("link"), file), "2");
    assertThat(contentsOf(directory)).containsExactly("file=2", "file.bak=1");
    assertThat(namesIn(scratch)).containsExactly("link");
    assertThat(directory.resolve("staging")).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @DisabledOnOs(OS.WINDOWS)
  void backupIsAsPrivateAsTheOriginalLinkedOrCopied(boolean inPlace) throws IOException {
    setMode(Files.writeString(file, "secret"), "rw-------");
    if (inPlace) {
      spy.refuseRenamesTo(file);
    }
    spy.after =
        call -> {
          for (Path temp : named(directory, ".atomicwrites-")) {
            if (Files.size(temp) == "secret".length()) {
              assertThat(modeOf(temp)).isEqualTo("rw-------");
            }
          }
        };

    WriteResult result =
        writer
            .mutate()
            .inPlaceFallback(true)
            .permissions(mode("rw-r--r--"))
            .build()
            .writeString(file, "new");

    assertThat(result.atomic()).isEqualTo(!inPlace);
    assertThat(contentsOf(directory)).containsExactly("file=new", "file.bak=secret");
    assertThat(modeOf(backup)).isEqualTo("rw-------");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  @EnabledOnOs(OS.LINUX)
  void namesThatTheLocaleCannotDecodeKeepTheirBytes(String locale) throws Exception {
    String latin1 = "cd \"$0\" && name=$(printf 'caf\\351') && ";
    Shell.run("sh", "-c", latin1 + "printf old > $name && ln -s $name link", directory);
    try (Child child = Child.worker(true, "env", "LC_ALL=" + locale)) {
      child.ask("backups", 1);
      assertThat(child.ask("write", directory.resolve("link"), "new")).isEqualTo("done");
    }
    assertThat(Shell.run("sh", "-c", latin1 + "cat $name $name.bak", directory))
        .isEqualTo("newold");
  }

  @Test
  void copiesWhereThereAreNoHardLinks() throws IOException {
    Configuration noLinks =
        Configuration.unix().toBuilder()
            .setAttributeViews("unix")
            .setSupportedFeatures(Feature.FILE_CHANNEL)
            .build();
    try (FileSystem system = Jimfs.newFileSystem(noLinks)) {
      for (int version = 1; version <= 4; version++) {
        writer.writeString(system.getPath("file"), "" + version);
      }
      assertThat(contentsOf(system.getPath("/work")))
          .containsExactly("file=4", "file.bak=3", "file.bak.2=2", "file.bak.3=1");
      assertThat(leftoversIn(system.getPath("/work"))).isEmpty();
    }
  }

  private List<String> writeVersions(int count) throws IOException {
    for (int version = 1; version <= count; version++) {
      writer.writeString(file, "" + version);
    }
    spy.calls.clear();
    return contentsOf(directory);
  }
}
