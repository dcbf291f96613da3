package io.github.atomicwrites.internal.natives;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.util.Set;

/**
 * The C library of 64-bit Linux. Every symbol here is in both glibc and musl; newer calls go
 * through {@code syscall}. On these two architectures variadic integers are passed like any other.
 */
final class LibC {
  static final boolean ARM = System.getProperty("os.arch", "").equals("aarch64");

  private LibC() {}

  static void load() {
    String architecture = System.getProperty("os.arch", "");
    if (!Set.of("amd64", "x86_64", "aarch64").contains(architecture)) {
      throw new UnsupportedOperationException("no binding for " + architecture);
    }
    Native.register(LibC.class, Platform.C_LIBRARY_NAME);
  }

  static int errno() {
    return Native.getLastError();
  }

  static native int open(byte[] path, int flags, int mode);

  static native int close(int descriptor);

  static native int dup(int descriptor);

  static native long pwrite(int descriptor, long address, long count, long position);

  static native int fsync(int descriptor);

  static native int sync_file_range(int descriptor, long offset, long count, int flags);

  static native int fcntl(int descriptor, int command, byte[] lock);

  static native int linkat(int fromDirectory, byte[] from, int toDirectory, byte[] to, int flags);

  static native long listxattr(byte[] path, byte[] names, long size);

  static native long flistxattr(int descriptor, byte[] names, long size);

  static native long getxattr(byte[] path, byte[] name, byte[] value, long size);

  static native int setxattr(byte[] path, byte[] name, byte[] value, long size, int flags);

  static native int removexattr(byte[] path, byte[] name);

  /** The shape of {@code renameat2}. */
  static native long syscall(long number, long fromAt, byte[] from, long toAt, byte[] to, long how);

  /** The shape of {@code statx}. */
  static native long syscall(long number, long at, byte[] path, long how, long mask, byte[] result);
}
