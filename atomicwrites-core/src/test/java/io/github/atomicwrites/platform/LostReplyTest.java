package io.github.atomicwrites.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteResult;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An NFS client that misses the reply to a link sends it again, and is told that it exists. */
@DisabledOnOs(OS.WINDOWS)
class LostReplyTest {
  private static final Committer SENDS_TWICE =
      new ForwardingCommitter(Committer.portable()) {
        @Override
        public void create(Path source, Path target) throws IOException {
          Files.createLink(target, source);
          super.create(source, target);
        }
      };

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"FAIL, true", "FAIL, false", "SKIP, true", "SKIP, false"})
  void aLinkThatTookEffectIsAWrite(OverwriteMode mode, boolean nativeCalls) throws IOException {
    Path target = directory.resolve("target");

    WriteResult result =
        builder(mode, SENDS_TWICE).nativeCalls(nativeCalls).build().writeString(target, "new");

    assertThat(result.written()).isTrue();
    assertThat(result.durability()).isEqualTo(FsyncPolicy.FULL);
    assertThat(target).hasContent("new");
    assertThat(files()).containsExactly(target);
  }

  @Test
  void aMoveDoesNotTakeARivalsLinkForItsOwn() throws IOException {
    Path source = Files.writeString(directory.resolve("source"), "new");
    Path target = directory.resolve("target");

    assertThatExceptionOfType(FileAlreadyExistsException.class)
        .isThrownBy(() -> builder(OverwriteMode.FAIL, SENDS_TWICE).build().move(source, target));

    assertThat(files()).containsExactlyInAnyOrder(source, target);
  }

  @Test
  void aRivalsEqualFileIsNotTakenForOurs() throws IOException {
    Path target = directory.resolve("target");
    Committer outrun =
        new ForwardingCommitter(Committer.portable()) {
          @Override
          public void create(Path source, Path name) throws IOException {
            super.create(source, Files.copy(source, name));
          }
        };

    assertThatExceptionOfType(FileAlreadyExistsException.class)
        .isThrownBy(() -> builder(OverwriteMode.FAIL, outrun).build().writeString(target, "new"));

    assertThat(files()).containsExactly(target);
  }

  private static AtomicWriter.Builder builder(OverwriteMode mode, Committer committer) {
    return AtomicWriter.builder().overwrite(mode).committer(committer);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }
}
