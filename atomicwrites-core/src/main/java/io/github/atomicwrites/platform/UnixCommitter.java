package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** Adds to the portable committer the two renames that Linux and macOS each spell their own way. */
abstract class UnixCommitter extends ForwardingCommitter {
  UnixCommitter() {
    super(PortableCommitter.INSTANCE);
  }

  abstract void renameExclusively(Path source, Path target) throws IOException;

  abstract void swap(Path first, Path second) throws IOException;

  @Override
  public final void create(Path source, Path target) throws IOException {
    try {
      renameExclusively(source, target);
    } catch (FileSystemException e) {
      if (!Errno.of(e).meansUnsupported()) {
        throw e;
      }
      super.create(source, target);
    }
  }

  @Override
  public final void exchange(Path first, Path second) throws IOException {
    try {
      swap(first, second);
    } catch (FileSystemException e) {
      throw PortableCommitter.lacking("exchange", first, second, e);
    }
  }
}
