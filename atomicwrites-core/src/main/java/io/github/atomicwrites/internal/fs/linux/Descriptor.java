package io.github.atomicwrites.internal.fs.linux;

import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.PathBytes;
import io.github.atomicwrites.internal.fs.nio.NioSystem;
import io.github.atomicwrites.internal.support.Threads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file descriptor. Every one is close-on-exec.
 *
 * @param number its number
 */
record Descriptor(int number) implements AutoCloseable {
  static final Descriptor WORKING_DIRECTORY = new Descriptor(Abi.AT_FDCWD);
  static final byte[] ITSELF = {0};

  // These two are not in the headers that Abi is checked against.
  static final int STATX_MNT_ID_UNIQUE = 0x4000;
  private static final int ZFS_SUPER_MAGIC = 0x2fc12fc1;

  static final int ALL_FIELDS = Abi.STATX_BASIC_STATS | Abi.STATX_MNT_ID | STATX_MNT_ID_UNIQUE;

  /** From Linux 6.13, reading a time makes the next one finer, and so syncs have more to write. */
  static final int ALL_BUT_TIMES = ALL_FIELDS & ~(Abi.STATX_MTIME | Abi.STATX_CTIME);

  /** Returns the exception for a call's negative result. */
  static FileSystemException failure(long result, Path file, @Nullable Path other) {
    return ErrorKind.ofNumber((int) -result).exception(file, other, (int) -result);
  }

  /** Returns a descriptor's number or an error, as {@link SystemCall#call} does. */
  long open(byte[] name, int flags, int mode) {
    return SystemCall.OPENAT.call(number, name, flags | Abi.O_CLOEXEC, mode);
  }

  /** Returns a path that leads to the open file, from this process alone. */
  Path procPath() {
    return Path.of("/proc/self/fd/" + number);
  }

  /** Returns {@link #procPath} for a system call. */
  byte[] procBytes() {
    return PathBytes.of(procPath());
  }

  /** Fills a {@code struct statx} for a name in the directory, or for {@link #ITSELF}. */
  long statx(byte[] name, int fields, ByteBuffer into, int flags) {
    int how = Abi.AT_SYMLINK_NOFOLLOW | Abi.AT_EMPTY_PATH | flags;
    return SystemCall.STATX.call(number, name, how, fields, new SystemCall.Out(into));
  }

  /** Describes the open file without {@code statx}. */
  FileStatus statusByJdk() throws IOException {
    return NioSystem.read(procPath());
  }

  static FileStatus parse(ByteBuffer statx) {
    int mode = statx.getChar(Abi.STX_MODE);
    long major = Integer.toUnsignedLong(statx.getInt(Abi.STX_DEV_MAJOR));
    long minor = Integer.toUnsignedLong(statx.getInt(Abi.STX_DEV_MINOR));
    return new FileStatus(
        switch (mode & 0170000) {
          case 0100000 -> FileStatus.Kind.FILE;
          case 0040000 -> FileStatus.Kind.DIRECTORY;
          case 0120000 -> FileStatus.Kind.SYMLINK;
          default -> FileStatus.Kind.SPECIAL;
        },
        mode & 07777,
        statx.getInt(Abi.STX_UID),
        statx.getInt(Abi.STX_GID),
        (minor & 0xff) | (major << 8) | ((minor & ~0xff) << 12), // As the JDK's stat gives it.
        statx.getLong(Abi.STX_INO),
        statx.getLong(Abi.STX_SIZE),
        TimeUnit.SECONDS.toNanos(statx.getLong(Abi.STX_MTIME)) + statx.getInt(Abi.STX_MTIME + 8),
        (statx.getLong(Abi.STX_ATTRIBUTES) & Abi.STATX_ATTR_MOUNT_ROOT) != 0);
  }

  boolean isOnLocalFileSystem() {
    ByteBuffer statfs = Abi.struct(Abi.SIZEOF_STATFS);
    SystemCall.FSTATFS.call(number, new SystemCall.Out(statfs));
    return switch (statfs.getInt(0)) {
      case Abi.EXT4_SUPER_MAGIC,
          Abi.XFS_SUPER_MAGIC,
          Abi.BTRFS_SUPER_MAGIC,
          Abi.F2FS_SUPER_MAGIC,
          Abi.TMPFS_MAGIC,
          Abi.OVERLAYFS_SUPER_MAGIC,
          ZFS_SUPER_MAGIC ->
          true;
      default -> false;
    };
  }

  long sync() throws IOException {
    return Threads.offCarrier(() -> SystemCall.FSYNC.call(number));
  }

  long lock(int command, int type, long start, long length) {
    // The zeros after the type say SEEK_SET, and a length of 0 says to the end.
    ByteBuffer flock =
        Abi.struct(Abi.SIZEOF_FLOCK)
            .putLong(0, type)
            .putLong(8, start)
            .putLong(16, length == Long.MAX_VALUE ? 0 : length);
    return SystemCall.FCNTL.call(number, command, new SystemCall.In(flock));
  }

  /** Closes a descriptor that has no error to report. */
  @Override
  public void close() {
    SystemCall.CLOSE.call(number);
  }
}
