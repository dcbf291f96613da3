package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.mode;
import static io.github.atomicwrites.operations.Disk.modeOf;
import static io.github.atomicwrites.operations.Disk.named;
import static io.github.atomicwrites.operations.Disk.setMode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.SymlinkPolicy;
import io.github.atomicwrites.WriteListener;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What an update reads and writes, under each setting. */
class UpdateTest {
  private final Spy spy = new Spy();
  private final AtomicWriter writer = AtomicWriter.create();
  @TempDir Path directory;
  private Path file;

  @BeforeEach
  void nameFile() {
    file = directory.resolve("file");
  }

  @Test
  void absentAndEmptyAreToldApart() throws IOException {
    List<Optional<String>> seen = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      writer.updateString(
          file,
          current -> {
            seen.add(current);
            return "";
          });
    }
    assertThat(seen).containsExactly(Optional.empty(), Optional.of(""));
  }

  @Test
  void appendsByStreaming() throws IOException {
    byte[] old = new byte[300_000];
    new Random(1).nextBytes(old);
    Files.write(file, old);

    WriteResult result =
        writer.update(
            file,
            (current, next) -> {
              try (InputStream in = current.orElseThrow();
                  next) {
                next.write(in.read());
                in.transferTo(next);
                next.write(0);
              }
            });

    assertThat(file).hasBinaryContent(Arrays.copyOf(old, old.length + 1));
    assertThat(result.size()).isEqualTo(old.length + 1);
    assertThat(result.target()).isEqualTo(file);
  }

  @Test
  void failedCallbackChangesNothingAndFreesTheLock() throws IOException {
    Files.writeString(file, "1");
    for (Exception thrown : List.of(new IOException("mine"), new IllegalStateException("mine"))) {
      assertThatThrownBy(
              () ->
                  writer.update(
                      file,
                      (current, next) -> {
                        next.write('x');
                        next.close();
                        if (thrown instanceof IOException checked) {
                          throw checked;
                        }
                        throw (RuntimeException) thrown;
                      }))
          .isSameAs(thrown);
    }
    assertThat(Worker.attempt(file)).isEqualTo("done");
    assertThat(file).hasContent("2");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void swallowedReadErrorStillFailsTheUpdate() throws IOException {
    Files.writeString(file, "old");
    assertThatThrownBy(
            () ->
                writer.update(
                    file,
                    (current, next) -> {
                      InputStream in = current.orElseThrow();
                      in.close();
                      assertThatThrownBy(in::read).isInstanceOf(IOException.class);
                    }))
        .hasMessageContaining(file.toString());
    assertThat(file).hasContent("old");
  }

  @Test
  @SuppressWarnings("NullAway")
  void nullTextIsRefused() throws IOException {
    Files.writeString(file, "old");
    assertThatThrownBy(() -> writer.updateString(file, current -> null))
        .isInstanceOf(NullPointerException.class)
        .hasMessageContaining("updated text");
    assertThat(file).hasContent("old");
  }

  @Test
  void directoryIsRefusedBeforeTheLock() throws IOException {
    Files.createDirectory(file);
    assertThatThrownBy(() -> writer.updateString(file, Worker::increment))
        .hasMessageContaining("is a directory");
    assertThat(named(directory, ".")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void replacesInEveryModeAndSkipsOnlyIfUnchanged(OverwriteMode mode) throws IOException {
    Files.writeString(file, "1");
    AtomicWriter configured = writer.mutate().overwrite(mode).build();

    assertThat(configured.updateString(file, Worker::increment).written()).isTrue();
    assertThat(configured.updateString(file, Optional::orElseThrow).written())
        .isEqualTo(mode != OverwriteMode.IF_CHANGED);
    assertThat(file).hasContent("2");
  }

  @ParameterizedTest
  @CsvSource({"FULL, syncFile replace syncDirectory", "FILE, syncFile replace", "NONE, replace"})
  @DisabledOnOs(OS.WINDOWS)
  void syncsAsThePolicySays(FsyncPolicy policy, String calls) throws IOException {
    WriteResult result = spy.builder().fsync(policy).build().updateString(file, Worker::increment);
    assertThat(String.join(" ", spy.kinds())).isEqualTo(calls);
    assertThat(result.durability()).isEqualTo(policy);
  }

  @Test
  void failedDirectorySyncIsReportedAndFreesTheLock() throws IOException {
    spy.fail(call -> call.kind().equals("syncDirectory"));
    assertThatThrownBy(() -> spy.builder().build().updateString(file, Worker::increment))
        .isInstanceOf(NotDurableException.class);
    assertThat(Worker.attempt(file)).isEqualTo("done");
    assertThat(file).hasContent("2");
  }

  @Test
  void makesAndSyncsParentsOnlyIfAsked() throws IOException {
    Path deep = directory.resolve("a/b/file");
    assertThatThrownBy(() -> writer.updateString(deep, Worker::increment))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageContaining("createDirectories");

    spy.builder().createDirectories(true).build().updateString(deep, Worker::increment);
    assertThat(deep).hasContent("1");
    assertThat(spy.paths("syncDirectory"))
        .containsExactlyInAnyOrder(directory, directory.resolve("a"), directory.resolve("a/b"));
  }

  @Test
  void stagesWhereAndAsConfigured() throws IOException {
    List<Path> staged = new ArrayList<>();
    writer
        .mutate()
        .tempDir(Path.of("staging"))
        .tempSuffix(".part")
        .validator(staged::add)
        .build()
        .updateString(file, Worker::increment);

    assertThat(staged.get(0).toString())
        .startsWith(directory.resolve("staging").toString())
        .endsWith(".part");
    assertThat(directory.resolve("staging")).isEmptyDirectory();
    assertThat(named(directory, Disk.LOCK)).hasSize(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsOrSetsPermissions() throws IOException {
    setMode(Files.writeString(file, "1"), "r--------");
    writer.updateString(file, Worker::increment);
    assertThat(modeOf(file)).isEqualTo("r--------");

    writer.mutate().permissions(mode("rw-r-----")).build().updateString(file, Worker::increment);
    assertThat(modeOf(file)).isEqualTo("rw-r-----");
    assertThat(file).hasContent("3");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void heedsTheSymlinkPolicy() throws IOException {
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    writer.mutate().overwrite(OverwriteMode.FAIL).build().updateString(link, Worker::increment);
    assertThat(link).isSymbolicLink();

    assertThatThrownBy(
            () ->
                writer
                    .mutate()
                    .symlinks(SymlinkPolicy.REJECT)
                    .build()
                    .updateString(link, Worker::increment))
        .hasMessageContaining("REJECT");

    writer.mutate().symlinks(SymlinkPolicy.REPLACE).build().updateString(link, Worker::increment);
    assertThat(contentsOf(directory)).containsExactly("file=1", "link=2");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linkToAFifoIsRefusedInsteadOfBlocking() throws IOException {
    Shell.run("mkfifo", file);
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    AtomicWriter replacing = writer.mutate().symlinks(SymlinkPolicy.REPLACE).build();
    assertThatThrownBy(new Task<>(() -> replacing.updateString(link, Worker::increment))::result)
        .hasMessageContaining("regular file");
    assertThat(link).isSymbolicLink();
  }

  @Test
  void fallsBackToWritingInPlace() throws IOException {
    Files.writeString(file, "9");
    spy.refuseRenamesTo(file);
    assertThat(
            spy.builder()
                .inPlaceFallback(true)
                .build()
                .updateString(file, Worker::increment)
                .atomic())
        .isFalse();
    assertThat(file).hasContent("10");
  }

  @Test
  void listenerHearsOfTheLockFirst() throws IOException {
    List<String> steps = new ArrayList<>();
    WriteListener listener =
        new WriteListener() {
          @Override
          public void onStep(Step step, Path path, Duration took) {
            steps.add(step.name());
          }
        };
    writer.mutate().listener(listener).build().updateString(file, Worker::increment);
    assertThat(steps).containsExactly("LOCK", "SYNC_FILE", "PUBLISH", "SYNC_DIRECTORY");
  }
}
