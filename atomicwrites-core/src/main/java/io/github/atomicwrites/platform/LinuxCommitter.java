package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.natives.Linux;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;

/** Renames with {@code renameat2}, and reads a directory sync's errors by number. */
final class LinuxCommitter extends UnixCommitter {
  static final Committer INSTANCE = new LinuxCommitter();

  private LinuxCommitter() {}

  @Override
  public String name() {
    return "linux";
  }

  @Override
  public void syncFile(Path file) throws IOException {
    int descriptor;
    try {
      descriptor = Linux.open(file);
    } catch (AccessDeniedException unreadable) {
      super.syncFile(file);
      return;
    }
    try {
      Linux.fsync(descriptor, file);
    } finally {
      Linux.close(descriptor);
    }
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
  void renameExclusively(Path source, Path target) throws IOException {
    Linux.rename(source, target, Linux.RENAME_NOREPLACE);
  }

  @Override
  void swap(Path first, Path second) throws IOException {
    Linux.rename(first, second, Linux.RENAME_EXCHANGE);
  }
}
