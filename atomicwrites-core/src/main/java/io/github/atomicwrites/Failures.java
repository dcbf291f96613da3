package io.github.atomicwrites;

import static java.util.stream.Collectors.joining;

import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Words errors: which file, what went wrong, that the target is unchanged, and what to do. */
final class Failures {
  static final String UNCHANGED = "The target is unchanged.";
  static final String ACCEPT_IN_PLACE =
      "accept writes that are not atomic with inPlaceFallback (in-place-fallback).";
  static final String MOUNT_REMEDY =
      "If the file alone is mounted, mount its directory instead, or " + ACCEPT_IN_PLACE;

  private Failures() {}

  /** Returns the JDK's exception for the error, in the library's words. */
  static FileSystemException of(Errno errno, Path target, String problem, String remedy) {
    return errno.exception(target, null, (problem + ". " + UNCHANGED + " " + remedy).strip());
  }

  /** Returns a failure that has a cause, whose suppressed exceptions it takes over. */
  static FileSystemException of(IOException cause, Path target, String problem, String remedy) {
    FileSystemException failure = of(errno(cause), target, problem, remedy);
    failure.initCause(cause);
    Stream.of(cause.getSuppressed()).forEach(failure::addSuppressed);
    return failure;
  }

  /** Restates a failure that came before anything was published, unless that was already done. */
  static IOException explain(Path target, IOException e) {
    String problem = Errno.reason(e);
    if (e instanceof NotDurableException
        || e instanceof IncompleteCommitException
        || problem.contains(UNCHANGED)) {
      return e;
    }
    String place = e instanceof FileSystemException named ? place(target, named) : "";
    return of(e, target, problem + place, remedy(errno(e)));
  }

  /** A rename or link is refused by its directories, so those say more than a temp name. */
  private static String place(Path target, FileSystemException e) {
    if (e.getFile() == null) {
      return "";
    } else if (e.getOtherFile() == null) {
      boolean same = e.getFile().equals(target.toAbsolutePath().toString());
      return same ? "" : " (at " + e.getFile() + ")";
    }
    String separator = target.getFileSystem().getSeparator();
    return Stream.of(e.getFile(), e.getOtherFile())
        .map(
            file ->
                file.lastIndexOf(separator) > 0
                    ? file.substring(0, file.lastIndexOf(separator))
                    : file)
        .distinct()
        .collect(joining(" or ", " (in the directory ", ")"));
  }

  static FileSystemException exists(Path target) {
    return of(Errno.EEXIST, target, "the file exists", remedy(Errno.EEXIST));
  }

  private static String remedy(Errno errno) {
    return switch (errno) {
      case EEXIST -> "Choose another name, or the overwrite mode REPLACE or SKIP.";
      case ENOSPC, EDQUOT -> "Free some space: the old and the new content must both fit.";
      case EROFS -> "Mount the file system read-write, or write somewhere else.";
      case EACCES, EPERM ->
          "Check the owners, permissions and flags of the file and its directory.";
      case EBUSY -> MOUNT_REMEDY;
      case EXDEV -> "Write to a file system that can rename atomically; a probe shows which can.";
      case ENOENT, ENOTDIR, ELOOP -> "Check each directory and link in the path.";
      case ENAMETOOLONG -> "Use a shorter name or path.";
      case EMFILE -> "Close some files, or raise the process's limit on them.";
      case EIO, ESTALE -> "Check the storage, then write again.";
      default -> "A probe of the directory shows whether it can be written atomically.";
    };
  }

  private static Errno errno(IOException e) {
    return e instanceof AtomicMoveNotSupportedException ? Errno.EXDEV : Errno.of(e);
  }
}
