package io.github.atomicwrites.internal.natives;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.github.atomicwrites.internal.io.Errno;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Linux system calls, with paths for arguments and the JDK's exceptions for errors. */
public final class Linux {
  public static final int RENAME_NOREPLACE = 1;
  public static final int RENAME_EXCHANGE = 2;

  private static final int SYS_RENAMEAT2 = LibC.ARM ? 276 : 316;
  private static final int SYS_STATX = LibC.ARM ? 291 : 332;
  private static final int O_RDONLY = 0;
  private static final int O_WRONLY = 1;
  private static final int O_RDWR = 2;
  private static final int O_CREAT = 0x40;
  private static final int O_EXCL = 0x80;
  private static final int O_CLOEXEC = 0x80000;
  private static final int O_NOFOLLOW = LibC.ARM ? 0x8000 : 0x20000;
  private static final int O_PATH = 0x200000;
  private static final int O_TMPFILE = LibC.ARM ? 0x404000 : 0x410000;
  private static final int AT_FDCWD = -100;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;
  private static final int AT_SYMLINK_FOLLOW = 0x400;
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int SYNC_FILE_RANGE_WRITE = 2;
  private static final int STATX_BASIC_STATS_AND_MNT_ID = 0x17ff;
  private static final int STATX_SIZE = 256;
  private static final int F_OFD_SETLK = 37;
  private static final int FLOCK_SIZE = 32;
  private static final byte F_WRLCK = 1;
  private static final byte F_UNLCK = 2;
  private static final int EAGAIN = 11;

  private static final byte[] NO_BYTES = {};
  private static final byte[] EMPTY_PATH = {0};

  private static final ThreadLocal<ByteBuffer> STATX =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(STATX_SIZE).order(ByteOrder.LITTLE_ENDIAN));

  private Linux() {}

  /** Opens a file or directory for reading. */
  public static int open(Path path) throws IOException {
    byte[] bytes = PathBytes.of(path);
    return (int) call(path, () -> LibC.open(bytes, O_RDONLY | O_CLOEXEC, 0));
  }

  /** Opens a file for writing, never through a final link, or creates one that must be new. */
  public static int openForWriting(Path path, boolean create) throws IOException {
    byte[] bytes = PathBytes.of(path);
    int flags = O_WRONLY | O_NOFOLLOW | O_CLOEXEC | (create ? O_CREAT | O_EXCL : 0);
    return (int) call(path, () -> LibC.open(bytes, flags, 0666));
  }

  /** Creates a file without a name, which gets what a plain create in the directory would. */
  public static int openUnnamed(Path directory, int mode) throws IOException {
    byte[] bytes = PathBytes.of(directory);
    int flags = O_TMPFILE | O_RDWR | O_CLOEXEC;
    return (int) call(directory, () -> LibC.open(bytes, flags, mode));
  }

  /** Opens a name without reading or following it, which leaves this process's locks alone. */
  public static int openPath(Path path) throws IOException {
    byte[] bytes = PathBytes.of(path);
    return (int) call(path, () -> LibC.open(bytes, O_PATH | O_NOFOLLOW | O_CLOEXEC, 0));
  }

  /** Writes some bytes of a buffer that has an array, and returns how many. */
  public static int write(int descriptor, ByteBuffer bytes, long position, Path path)
      throws IOException {
    int count = bytes.remaining();
    // Given the array itself, JNA would copy all of it, and then copy it back over the caller's.
    long memory = Native.malloc(count);
    if (memory == 0) {
      throw new OutOfMemoryError("no native memory for a write of " + count + " bytes");
    }
    try {
      new Pointer(memory).write(0, bytes.array(), bytes.arrayOffset() + bytes.position(), count);
      int written = (int) call(path, () -> LibC.pwrite(descriptor, memory, count, position));
      bytes.position(bytes.position() + written);
      return written;
    } finally {
      Native.free(memory);
    }
  }

  /** Throws what closing the descriptor would, and leaves it open. */
  public static void flush(int descriptor, Path path) throws IOException {
    if (LibC.close((int) call(path, () -> LibC.dup(descriptor))) < 0) {
      throw Errno.onLinux(LibC.errno(), path, null);
    }
  }

  /** Starts writing a file's dirty pages. It does not wait, so errors are left for the sync. */
  public static void startWriteBack(int descriptor) {
    LibC.sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
  }

  /** Closes a descriptor that has nothing left to report. */
  public static void close(int descriptor) {
    LibC.close(descriptor);
  }

  /** Syncs an open file or directory. */
  public static void fsync(int descriptor, Path path) throws IOException {
    call(path, () -> LibC.fsync(descriptor));
  }

  /** Tries to write-lock a whole file until this descriptor, and no other, is closed. */
  public static boolean tryLock(int descriptor) {
    return setLock(descriptor, F_WRLCK, 0, 0) == 0;
  }

  /** The same for a range. Returns what unlocks it, or null if it is taken. */
  public static @Nullable Closeable tryLock(int descriptor, long start, long length, Path path)
      throws IOException {
    try {
      call(path, () -> setLock(descriptor, F_WRLCK, start, length));
    } catch (IOException e) {
      if (LibC.errno() == EAGAIN || Errno.of(e) == Errno.EACCES) {
        return null;
      }
      throw e;
    }
    return () -> call(path, () -> setLock(descriptor, F_UNLCK, start, length));
  }

  private static int setLock(int descriptor, byte type, long start, long length) {
    ByteBuffer flock = ByteBuffer.allocate(FLOCK_SIZE).order(ByteOrder.LITTLE_ENDIAN);
    flock.putLong(type).putLong(start).putLong(length); // The zeros after the type say SEEK_SET.
    return LibC.fcntl(descriptor, F_OFD_SETLK, flock.array());
  }

  /** Gives a new name to the file that a path, such as one in {@code /proc}, leads to. */
  public static void linkFollowing(Path existing, Path name) throws IOException {
    byte[] from = PathBytes.of(existing);
    byte[] to = PathBytes.of(name);
    call(name, () -> LibC.linkat(AT_FDCWD, from, AT_FDCWD, to, AT_SYMLINK_FOLLOW));
  }

  /** Calls {@code renameat2}. */
  public static void rename(Path source, Path target, int flags) throws IOException {
    byte[] from = PathBytes.of(source);
    byte[] to = PathBytes.of(target);
    if (LibC.syscall(SYS_RENAMEAT2, AT_FDCWD, from, AT_FDCWD, to, flags) < 0) {
      throw Errno.onLinux(LibC.errno(), source, target);
    }
  }

  /**
   * Returns the {@code struct statx} of a path, or null if there is no such file. This thread's
   * next call reuses the buffer.
   */
  public static @Nullable ByteBuffer statx(Path path, boolean follow) throws IOException {
    return statx(AT_FDCWD, PathBytes.of(path), follow ? 0 : AT_SYMLINK_NOFOLLOW, path);
  }

  /** Returns the {@code struct statx} of an open file, in the same buffer. */
  public static @Nullable ByteBuffer statx(int descriptor, Path path) throws IOException {
    return statx(descriptor, EMPTY_PATH, AT_EMPTY_PATH, path);
  }

  @SuppressWarnings("ByteBufferBackingArray") // It was allocated above.
  private static @Nullable ByteBuffer statx(int at, byte[] bytes, int how, Path path)
      throws IOException {
    ByteBuffer result = STATX.get();
    if (LibC.syscall(SYS_STATX, at, bytes, how, STATX_BASIC_STATS_AND_MNT_ID, result.array())
        == 0) {
      return result;
    }
    int errno = LibC.errno();
    if (Errno.ENOENT.isOnLinux(errno)) {
      return null;
    }
    throw Errno.onLinux(errno, path, null);
  }

  /** Returns whether both files are known to have no extended attribute. */
  public static boolean lackAttributes(int descriptor, Path other) {
    return LibC.flistxattr(descriptor, NO_BYTES, 0) == 0
        && LibC.listxattr(PathBytes.of(other), NO_BYTES, 0) == 0;
  }

  /** Returns the names of a file's extended attributes, with one character for each byte. */
  public static List<String> attributeNames(Path file) throws IOException {
    byte[] path = PathBytes.of(file);
    byte[] names = read(file, buffer -> LibC.listxattr(path, buffer, buffer.length));
    return names.length == 0 ? List.of() : List.of(new String(names, ISO_8859_1).split("\0", 0));
  }

  /** Returns the value of an extended attribute. */
  public static byte[] attribute(Path file, String name) throws IOException {
    byte[] path = PathBytes.of(file);
    return read(file, buffer -> LibC.getxattr(path, terminated(name), buffer, buffer.length));
  }

  /** Sets an extended attribute. */
  public static void setAttribute(Path file, String name, byte[] value) throws IOException {
    byte[] path = PathBytes.of(file);
    call(file, () -> LibC.setxattr(path, terminated(name), value, value.length, 0));
  }

  /** Removes an extended attribute. */
  public static void removeAttribute(Path file, String name) throws IOException {
    byte[] path = PathBytes.of(file);
    call(file, () -> LibC.removexattr(path, terminated(name)));
  }

  private interface SizedRead {
    long into(byte[] buffer);
  }

  /** Asks for the size and then for the bytes, and again if they grew in between. */
  private static byte[] read(Path file, SizedRead read) throws IOException {
    while (true) {
      byte[] buffer = new byte[(int) call(file, () -> read.into(NO_BYTES))];
      long length = buffer.length == 0 ? 0 : read.into(buffer);
      if (length >= 0) {
        return length == buffer.length ? buffer : Arrays.copyOf(buffer, (int) length);
      }
      int errno = LibC.errno();
      if (!Errno.ERANGE.isOnLinux(errno)) {
        throw Errno.onLinux(errno, file, null);
      }
    }
  }

  private static long call(Path file, LongSupplier call) throws IOException {
    while (true) {
      long result = call.getAsLong();
      if (result >= 0) {
        return result;
      }
      int errno = LibC.errno();
      if (!Errno.EINTR.isOnLinux(errno)) {
        throw Errno.onLinux(errno, file, null);
      }
    }
  }

  private static byte[] terminated(String name) {
    return (name + '\0').getBytes(ISO_8859_1);
  }
}
