package io.github.atomicwrites.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.ProbeReport;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** A default writer on the paths of other providers. */
class OtherProvidersTest {
  private FileSystem files;

  @AfterEach
  void closeFileSystem() throws IOException {
    files.close();
  }

  private Path inMemory(Configuration configuration) {
    files = Jimfs.newFileSystem(configuration);
    return files.getPath("").toAbsolutePath();
  }

  @Nested
  class JimfsWithBasicAttributes extends OperationsContract {
    @Override
    Path root(Path temp) {
      return inMemory(Configuration.windows());
    }
  }

  @Nested
  class JimfsWithPosixAttributes extends OperationsContract {
    @Override
    Path root(Path temp) {
      return inMemory(Configuration.osX().toBuilder().setAttributeViews("posix").build());
    }

    @Test
    void permissionsAreKept() throws IOException {
      Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rwxr-x---"));

      writer.writeString(target, "new");

      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
          .isEqualTo("rwxr-x---");
    }

    @Test
    void aNewFileGetsWhatAPlainCreateGives() throws IOException {
      writer.writeFile(file("b"), path -> Files.writeString(path, "new"));
      writer.writeString(file("c"), "new");

      assertThat(Files.getPosixFilePermissions(file("b")))
          .isEqualTo(Files.getPosixFilePermissions(file("c")))
          .isEqualTo(Files.getPosixFilePermissions(target));
    }

    @Test
    void aGroupThatCannotBeKeptPassesNoAccessOn() throws IOException {
      var group = files.getUserPrincipalLookupService().lookupPrincipalByGroupName("other");
      Files.setAttribute(target, "posix:group", group);
      Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-rw----"));

      writer.writeString(target, "new");

      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
          .isEqualTo("rw-------");
    }
  }

  @Nested
  class JimfsWithUnixAttributes extends JimfsWithPosixAttributes {
    @Override
    Path root(Path temp) {
      return inMemory(Configuration.unix().toBuilder().setAttributeViews("unix", "user").build());
    }
  }

  /** An archive has no links of either kind. */
  @Nested
  class Zip extends OperationsContract {
    @Override
    Path root(Path temp) throws IOException {
      files = FileSystems.newFileSystem(temp.resolve("archive.zip"), Map.of("create", "true"));
      return files.getPath("/");
    }

    @Test
    @Override
    void createOnlyMakesANewFile() throws IOException {
      assertThatExceptionOfType(AtomicMoveNotSupportedException.class)
          .isThrownBy(() -> in(OverwriteMode.FAIL).writeString(file("b"), "new"));

      assertThat(content()).containsExactly("a=old");
    }

    @Test
    @Override
    void aDirectoryIsPublishedAgainAndAgain() throws IOException {
      assertThatExceptionOfType(FileSystemException.class).isThrownBy(() -> publish("1"));

      assertThat(content()).containsExactly("a=old");
    }

    @Test
    @Override
    void theProbeShowsThePortableCommitter() throws IOException {
      ProbeReport report = writer.probe(directory);

      assertThat(report.status()).as("%s", report).isEqualTo(ProbeReport.Status.NOT_ATOMIC);
      assertThat(report.committer()).isEqualTo("portable");
      assertThat(content()).containsExactly("a=old");
    }
  }
}
