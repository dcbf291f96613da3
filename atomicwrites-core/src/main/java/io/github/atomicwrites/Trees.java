package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Walks that never follow a symbolic link. */
final class Trees {
  private Trees() {}

  /** Acts on each entry of a directory, in constant memory. */
  static void forEachEntry(Path directory, IoConsumer<Path> action) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        action.accept(entry);
      }
    } catch (DirectoryIteratorException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /** Deletes a file or a tree if it exists, and fails rather than enter a mount. */
  static void delete(Path path) throws IOException {
    try {
      Files.deleteIfExists(path);
    } catch (DirectoryNotEmptyException e) {
      // A mount point fails above, as busy.
      if (!Files.isWritable(path) || !Files.isReadable(path) || !Files.isExecutable(path)) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      }
      forEachEntry(path, Trees::delete);
      Files.deleteIfExists(path);
    }
  }
}
