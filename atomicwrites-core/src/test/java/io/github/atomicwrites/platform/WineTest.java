package io.github.atomicwrites.platform;

import static io.github.atomicwrites.platform.CommitterContract.Feature.EXCHANGE;
import static io.github.atomicwrites.platform.CommitterContract.Feature.SYMLINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.WriteListener;
import io.github.atomicwrites.internal.natives.Windows;
import io.github.atomicwrites.internal.natives.Wine;
import io.github.atomicwrites.testing.Mount;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Windows committer's own calls and buffers against Wine. */
@Tag("system")
class WineTest {
  private static Wine wine;

  @BeforeAll
  static void startWine(@TempDir Path home) throws IOException {
    wine = new Wine(home);
  }

  @AfterAll
  static void stopWine() throws IOException {
    wine.close();
  }

  @Nested
  class ByHandle extends OnWine {
    @Override
    protected Committer committer() {
      return new WindowsCommitter(wine.windows());
    }
  }

  @Nested
  class ByMoveFile extends OnWine {
    @Override
    protected Committer committer() {
      return new WindowsCommitter(wine.windowsWithoutRenameByHandle());
    }
  }

  @Test
  void aDaclSurvivesTheRoundTrip(@TempDir Path directory) throws IOException {
    Windows windows = wine.windows();
    Path original = Files.createFile(directory.resolve("original"));
    Path staged = Files.createFile(directory.resolve("staged"));
    // Wine derives a DACL from the mode, and a mode from the DACL.
    Files.setPosixFilePermissions(original, PosixFilePermissions.fromString("rwx------"));
    Files.setPosixFilePermissions(staged, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThat(windows.dacl(staged)).isNotEqualTo(windows.dacl(original));

    windows.setDacl(staged, windows.dacl(original));

    assertThat(windows.dacl(staged)).isEqualTo(windows.dacl(original));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(staged)))
        .matches("rwx...---");
  }

  abstract static class OnWine extends CommitterContract {
    /**
     * Wine hides Unix links from Win32. The contract's readers are outside it, and block nothing.
     */
    @Override
    protected Set<Feature> lacks() {
      return Set.of(EXCHANGE, SYMLINKS);
    }

    @Test
    void aWriteOutlastsAReaderThatLetsGo(@TempDir Path directory) throws IOException {
      Path target = Files.writeString(directory.resolve("target"), "old");
      Closeable reader = wine.openReader(target);
      List<String> seenAtRetries = new ArrayList<>();
      WriteListener letGoAtTheThirdRetry =
          new WriteListener() {
            @Override
            public void onRetry(Path path, int attempt, IOException cause) {
              try {
                seenAtRetries.add(Files.readString(target));
                if (attempt == 3) {
                  reader.close();
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
          };

      builder(Duration.ofMinutes(1))
          .listener(letGoAtTheThirdRetry)
          .build()
          .writeString(target, "new");

      assertThat(seenAtRetries).containsExactly("old", "old", "old");
      assertThat(target).hasContent("new");
    }

    @Test
    void aWriteGivesUpOnAReaderThatStays(@TempDir Path directory) throws IOException {
      Path target = Files.writeString(directory.resolve("target"), "old");
      AtomicWriter writer = builder(Duration.ofMillis(100)).build();

      try (Closeable reader = wine.openReader(target)) {
        assertThatThrownBy(() -> writer.writeString(target, "new"))
            .isExactlyInstanceOf(AccessDeniedException.class)
            .hasMessageContainingAll(target.toString(), "open");
      }

      assertThat(target).hasContent("old");
      assertThat(directory).isDirectoryNotContaining(file -> !file.equals(target));
    }

    @Test
    void anotherVolumeIsRefusedAndNothingIsCopied(@TempDir Path directory) throws IOException {
      Path source = Files.writeString(directory.resolve("source"), "new");
      Committer committer = committer();

      try (Mount other = Mount.tmpfs(directory.resolve("other"), "1m")) {
        assertThatExceptionOfType(AtomicMoveNotSupportedException.class)
            .isThrownBy(() -> committer.replace(source, other.root().resolve("target")));

        assertThat(other.root()).isEmptyDirectory();
      }
    }

    private AtomicWriter.Builder builder(Duration retryTimeout) throws IOException {
      return AtomicWriter.builder().committer(committer()).retryTimeout(retryTimeout);
    }
  }
}
