package io.github.atomicwrites;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a wrapping committer and a listener see. */
class SyncOrderTest {
  @TempDir Path directory;
  private final List<String> calls = new ArrayList<>();

  private AtomicWriter.Builder recorded() {
    return AtomicWriter.builder()
        .committer(
            new ForwardingCommitter(Committer.platform()) {
              @Override
              public void syncFile(Path file) throws IOException {
                calls.add("sync " + Files.readString(file));
                super.syncFile(file);
              }

              @Override
              public void replace(Path source, Path target) throws IOException {
                calls.add("rename");
                super.replace(source, target);
              }

              @Override
              public boolean syncDirectory(Path synced) throws IOException {
                calls.add("sync /" + directory.relativize(synced).toString().replace('\\', '/'));
                super.syncDirectory(synced);
                return true;
              }
            });
  }

  @ParameterizedTest
  @CsvSource({"FULL, sync new;rename;sync /", "FILE, sync new;rename", "NONE, rename"})
  void eachPolicySyncsWhatItSays(FsyncPolicy fsync, String expected) throws IOException {
    WriteResult result =
        recorded().fsync(fsync).build().writeString(directory.resolve("file"), "new");

    assertThat(String.join(";", calls)).isEqualTo(expected);
    assertThat(result.durability()).isEqualTo(fsync);
  }

  @Test
  void newParentsAndTheTempDirectoryAreSyncedToo() throws IOException {
    recorded()
        .createDirectories(true)
        .tempDir(Path.of("t"))
        .build()
        .writeString(directory.resolve("a/b/file"), "new");

    assertThat(calls.subList(0, 2)).containsExactly("sync new", "rename");
    assertThat(calls.subList(2, calls.size()))
        .containsExactlyInAnyOrder("sync /", "sync /a", "sync /a/b", "sync /a/b/t");
  }

  @Test
  void aMoveSyncsItsContentFirstAndBothDirectoriesAfter() throws IOException {
    Path source =
        Files.writeString(Files.createDirectory(directory.resolve("in")).resolve("f"), "new");

    recorded().build().move(source, directory.resolve("file"));

    assertThat(calls).containsExactly("sync new", "rename", "sync /", "sync /in");
    assertThat(source).doesNotExist();
  }

  @Test
  void aDeleteSyncsItsDirectoryUnlessTheFileWasAbsent() throws IOException {
    Path target = Files.writeString(directory.resolve("file"), "old");

    assertThat(recorded().build().delete(target)).isTrue();
    assertThat(recorded().build().delete(target)).isFalse();

    assertThat(calls).containsExactly("sync /");
    assertThat(target).doesNotExist();
  }

  @Test
  void aSkipSyncsNothing() throws IOException {
    Path target = Files.writeString(directory.resolve("file"), "same");

    recorded().overwrite(OverwriteMode.SKIP).build().writeString(target, "new");
    recorded().overwrite(OverwriteMode.IF_CHANGED).build().writeString(target, "same");

    assertThat(calls).isEmpty();
  }

  @Test
  void aListenerHearsOfEachStepAndCannotBreakTheWrite() throws IOException {
    Path target = directory.resolve("file");
    WriteListener listener =
        new WriteListener() {
          @Override
          public void onStep(Step step, Path path, Duration took) {
            calls.add(step.name());
            throw new IllegalStateException("a faulty listener");
          }
        };

    AtomicWriter.builder().listener(listener).build().writeString(target, "new");

    assertThat(calls).containsExactly("SYNC_FILE", "PUBLISH", "SYNC_DIRECTORY");
    assertThat(target).hasContent("new");
  }
}
