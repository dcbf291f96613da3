package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Checks of the file that a copy or a move starts from. Its errors name that file. */
final class Source {
  private Source() {}

  static void checkReadable(Path source, Path target) throws IOException {
    try {
      if (Files.isDirectory(source)) {
        throw Errno.EISDIR.exception(source, null, Errno.EISDIR.text());
      }
      source.getFileSystem().provider().checkAccess(source, AccessMode.READ);
    } catch (IOException e) {
      throw unusable(source, target, e);
    }
  }

  /** Resolves a regular file or a symbolic link, which must exist. */
  static Target toMove(Operation operation, Path source, Path target) throws IOException {
    Target resolved = Target.itself(operation, source);
    if (resolved.found() == null) {
      throw unusable(source, target, new NoSuchFileException(source.toString()));
    }
    resolved.refuseUnlessFileOrLink();
    return resolved;
  }

  private static IOException unusable(Path source, Path target, IOException e) {
    String problem = "cannot be the source of " + target + ": " + Errno.reason(e);
    return Failures.of(e, source, problem, "Name a file that exists and can be read.");
  }
}
