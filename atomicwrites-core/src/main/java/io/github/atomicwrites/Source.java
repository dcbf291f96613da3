package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Checks of the file that a copy or a move starts from. Its errors name that file. */
final class Source {
  private static final int STICKY = 01000;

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

  /** A copy in place is no way round a source that cannot be removed afterwards. */
  static void checkRemovable(Operation operation, Target source, Stat file, Path target)
      throws IOException {
    if (file.mountPoint()
        || !Files.isWritable(source.directory())
        || isAnothers(operation, source, file)) {
      throw Failures.of(
          file.mountPoint() ? Errno.EBUSY : Errno.EACCES,
          target,
          "the source " + source.given + " cannot be removed from its directory",
          "Use copy, which leaves the source.");
    }
  }

  /** In a sticky directory, only its owner, the file's and root may remove a file. */
  private static boolean isAnothers(Operation operation, Target source, Stat file)
      throws IOException {
    Stat directory = source.host.statFollowing(source.directory());
    if (directory.mode() == Stat.NO_MODE || (directory.mode() & STICKY) == 0) {
      return false;
    }
    try (StagedFile sample = StagedFile.sample(operation, source, source.directory())) {
      int user = source.host.statFollowing(sample.path()).uid();
      return user != 0 && user != file.uid() && user != directory.uid();
    }
  }

  private static IOException unusable(Path source, Path target, IOException e) {
    String problem = "cannot be the source of " + target + ": " + Errno.reason(e);
    return Failures.of(e, source, problem, "Name a file that exists and can be read.");
  }
}
