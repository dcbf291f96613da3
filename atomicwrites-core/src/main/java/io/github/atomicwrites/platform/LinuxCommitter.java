package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.Linux;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** Adds {@code renameat2} to the portable committer, and reads errors by number. */
final class LinuxCommitter extends ForwardingCommitter {
  static final Committer INSTANCE = new LinuxCommitter();

  private LinuxCommitter() {
    super(PortableCommitter.INSTANCE);
  }

  @Override
  public String name() {
    return "linux";
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    int descriptor;
    try {
      descriptor = Linux.open(directory);
    } catch (AccessDeniedException unreadable) {
      return false;
    }
    try {
      Linux.fsync(descriptor, directory);
      return true;
    } catch (IOException e) {
      return PortableCommitter.rethrowUnlessUnsyncable(e);
    } finally {
      Linux.close(descriptor);
    }
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    try {
      Linux.rename(source, target, Linux.RENAME_NOREPLACE);
    } catch (FileSystemException e) {
      if (!lacksFlag(e)) {
        throw e;
      }
      super.create(source, target);
    }
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    try {
      Linux.rename(first, second, Linux.RENAME_EXCHANGE);
    } catch (FileSystemException e) {
      throw lacksFlag(e)
          ? PortableCommitter.unsupported(first, second, "the file system has no exchange", e)
          : e;
    }
  }

  private static boolean lacksFlag(FileSystemException e) {
    return Errno.of(e).meansUnsupported();
  }
}
