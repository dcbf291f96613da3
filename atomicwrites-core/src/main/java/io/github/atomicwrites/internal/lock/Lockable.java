package io.github.atomicwrites.internal.lock;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.atomicwrites.internal.io.Channels;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.Linux;
import io.github.atomicwrites.internal.natives.Natives;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that is open to be write-locked. The JDK's locks are dropped when the process closes any
 * descriptor of the file, so on Linux they belong to this descriptor instead. The two kinds exclude
 * each other.
 */
final class Lockable implements Closeable {
  private final Path path;
  private int descriptor = -1;
  private @Nullable FileChannel channel;

  /** Opens the file itself, or creates one that must be new. */
  Lockable(Path path, boolean create, boolean nativeCalls) throws IOException {
    this.path = path;
    if (nativeCalls && Natives.linuxServes(path)) {
      descriptor = Linux.openForWriting(path, create);
    } else {
      channel =
          create ? FileChannel.open(path, CREATE_NEW, WRITE) : Channels.openItself(path, WRITE);
    }
  }

  /** Returns what unlocks the range, or null if it is taken. */
  @Nullable Closeable tryLock(long start, long length) throws IOException {
    if (channel == null) {
      try {
        return Linux.tryLock(descriptor, start, length, path);
      } catch (IOException e) {
        if (!Errno.of(e).meansUnsupported()) {
          throw e;
        }
        channel = Channels.openItself(path, WRITE); // Some sandboxes have only the older kind.
      }
    }
    try {
      FileLock lock = channel.tryLock(start, length, false);
      return lock == null ? null : lock::release;
    } catch (OverlappingFileLockException heldByTheApplication) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    if (descriptor >= 0) {
      Linux.close(descriptor);
      descriptor = -1;
    }
    if (channel != null) {
      channel.close();
    }
  }
}
