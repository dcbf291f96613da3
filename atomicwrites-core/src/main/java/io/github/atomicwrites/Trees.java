package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Host;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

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

  /**
   * Deletes a file or a tree, and fails rather than enter a mount.
   *
   * @return whether it existed
   */
  static boolean delete(Path path) throws IOException {
    Host host = Host.of(path, false);
    try {
      return host.delete(path);
    } catch (DirectoryNotEmptyException e) {
      // A mount point fails above, as busy.
      if (path.getFileSystem().supportedFileAttributeViews().contains("posix")
          && !(Files.isWritable(path) && Files.isReadable(path) && Files.isExecutable(path))) {
        host.setMode(path, 0700);
      }
      forEachEntry(path, Trees::delete);
      return host.delete(path);
    }
  }
}
