package io.github.atomicwrites;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PendingFileTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void theStreamTheWriterAndTheChannelShareOnePosition(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");
    try (PendingFile file = flavor.writer().open(target)) {
      SeekableByteChannel channel = file.channel();
      file.outputStream().write('?');
      file.writer().write("bc");
      channel.write(ByteBuffer.wrap("-defgh".getBytes(UTF_8), 1, 5));
      assertThat(channel.position()).isEqualTo(8);
      channel.position(0);
      file.writer().write("a");
      ByteBuffer read = ByteBuffer.allocate(2);
      assertThat(channel.read(read)).isEqualTo(2);
      assertThat(read.array()).isEqualTo("bc".getBytes(UTF_8));
      assertThat(channel.position(7).truncate(5).position()).isEqualTo(5);
      assertThat(channel.read(read.clear())).isEqualTo(-1);
      channel.write(ByteBuffer.allocateDirect(1).put((byte) '!').flip());
      assertThat(channel.size()).isEqualTo(6);

      assertThat(file.commit().size()).isEqualTo(6);
    }
    assertThat(target).hasContent("abcde!");
  }

  @ParameterizedTest
  @EnumSource
  void neitherPreparingNorClosingCommits(Flavor flavor) throws IOException {
    Path target = Files.writeString(directory.resolve("file"), "old");
    try (PendingFile file = flavor.writer().open(target)) {
      file.writer().append("new").close();
      file.outputStream().close();
      file.channel().close();
      file.prepare();
      file.prepare();
      assertThat(target).hasContent("old");
    }
    assertThat(target).hasContent("old");
    assertThat(Folder.names(directory)).containsExactly("file");
  }

  @ParameterizedTest
  @EnumSource
  void useAfterTheCommitIsRefusedAndChangesNothing(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");
    try (PendingFile file = flavor.writer().open(target)) {
      file.writer().write("new");
      file.commit();

      assertThatThrownBy(file::commit)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining(target.toString());
      assertThatThrownBy(file::prepare).isInstanceOf(IllegalStateException.class);
      assertThatThrownBy(() -> file.outputStream().write(1))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("has ended");
      assertThatThrownBy(() -> file.writer().write("x")).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> file.channel().truncate(0)).isInstanceOf(IOException.class);
    }
    assertThat(target).hasContent("new");
  }

  @ParameterizedTest
  @EnumSource
  void keptContentOutlivesASweepAndCanBePublished(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");
    Path kept;
    try (PendingFile file = flavor.writer().open(target)) {
      file.writer().write("new");
      kept = file.keep();
    }
    assertThat(flavor.writer().sweep(directory, Duration.ZERO)).isEmpty();
    assertThat(target).doesNotExist();

    flavor.writer().move(kept, target);

    assertThat(target).hasContent("new");
    assertThat(Folder.names(directory)).containsExactly("file");
  }

  @Test
  void aPreparedSkipIsJudgedAgainAtTheCommit() throws IOException {
    Path target = Files.writeString(directory.resolve("file"), "same");
    try (PendingFile file =
        AtomicWriter.builder().overwrite(OverwriteMode.IF_CHANGED).build().open(target)) {
      file.writer().write("same");
      file.prepare();
      Files.writeString(target, "other");

      assertThat(file.commit().written()).isTrue();
    }
    assertThat(target).hasContent("same");
  }
}
