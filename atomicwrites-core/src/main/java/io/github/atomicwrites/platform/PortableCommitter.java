package io.github.atomicwrites.platform;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.OpenFile;
import io.github.atomicwrites.internal.io.SourceTakenException;
import io.github.atomicwrites.internal.natives.Natives;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Syncs and publishes with the JDK alone. */
final class PortableCommitter implements Committer {
  static final Committer INSTANCE = new PortableCommitter();

  private PortableCommitter() {}

  @Override
  public String name() {
    return "portable";
  }

  @Override
  public void syncFile(Path file) throws IOException {
    try (OpenFile open = openToSync(file)) {
      open.force();
    }
  }

  private static OpenFile openToSync(Path file) throws IOException {
    Set<String> views = file.getFileSystem().supportedFileAttributeViews();
    if (views.contains("dos") && !views.contains("posix")) {
      // Windows flushes only through a handle that may write. Such an open empties a zip entry.
      return OpenFile.open(file, Set.of(WRITE));
    }
    try {
      return OpenFile.open(file, Set.of(READ));
    } catch (AccessDeniedException unreadable) {
      if (!views.contains("unix")) {
        throw unreadable;
      }
      return Files.isWritable(file) ? OpenFile.open(file, Set.of(WRITE)) : openAsOwner(file);
    }
  }

  /** Lends the owner read access for the open, and takes it back before the sync. */
  private static OpenFile openAsOwner(Path file) throws IOException {
    int mode = (Integer) Files.getAttribute(file, "unix:mode") & 07777;
    Files.setAttribute(file, "unix:mode", mode | 0400);
    OpenFile open = null;
    try (Closeable restore = () -> Files.setAttribute(file, "unix:mode", mode)) {
      open = OpenFile.open(file, Set.of(READ));
    } catch (IOException e) {
      if (open != null) {
        Cleanup.after(e, open);
      }
      throw e;
    }
    return open;
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    if (!directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return false;
    }
    OpenFile open;
    try {
      open = OpenFile.open(directory, Set.of(READ));
    } catch (AccessDeniedException | UnsupportedOperationException e) {
      return false;
    } catch (FileSystemException e) {
      // Other providers refuse to open a directory, each in its own words.
      if (!Natives.isNative(directory)
          && Errno.of(e) != Errno.EIO
          && Files.isDirectory(directory)) {
        return false;
      }
      throw e;
    }
    try (open) {
      open.force();
      return true;
    } catch (IOException e) {
      return rethrowUnlessUnsyncable(e);
    }
  }

  /** Returns false for the errors with which file systems decline to sync any directory. */
  static boolean rethrowUnlessUnsyncable(IOException e) throws IOException {
    Errno errno = Errno.of(e);
    if (errno.meansUnsupported() || errno == Errno.EBADF) {
      return false;
    }
    throw e;
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    try {
      // ATOMIC_MOVE alone replaces on the default file system, but not on every provider.
      Files.move(source, target, ATOMIC_MOVE, REPLACE_EXISTING);
    } catch (FileSystemException e) {
      Errno errno = Errno.of(e);
      if (errno == Errno.ENOSYS || errno == Errno.ENOTSUP) {
        throw unsupported(source, target, "the file system has no rename", e);
      }
      throw e;
    }
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    String lack = "the file system has neither an exclusive rename nor hard links";
    try {
      Files.createLink(target, source);
    } catch (UnsupportedOperationException e) {
      throw unsupported(source, target, lack, e);
    } catch (FileSystemException e) {
      Errno errno = Errno.of(e);
      if (errno == Errno.EXDEV) {
        throw unsupported(source, target, errno.text(), e);
      }
      throw errno == Errno.EPERM || errno.meansUnsupported()
          ? unsupported(source, target, lack, e)
          : e;
    }
    if (!Files.deleteIfExists(source)) {
      throw new SourceTakenException(source);
    }
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    throw unsupported(first, second, "the portable committer has no atomic exchange", null);
  }

  /** Restates a failure if it says that the file system lacks the call. */
  static IOException lacking(String call, Path source, Path target, FileSystemException e) {
    return Errno.of(e).meansUnsupported()
        ? unsupported(source, target, "the file system has no " + call, e)
        : e;
  }

  static IOException unsupported(Path source, Path target, String why, @Nullable Exception cause) {
    IOException failure = Errno.EXDEV.exception(source, target, why);
    failure.initCause(cause);
    return failure;
  }
}
