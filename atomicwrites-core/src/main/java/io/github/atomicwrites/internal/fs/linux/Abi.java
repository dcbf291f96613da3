package io.github.atomicwrites.internal.fs.linux;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;

/** The kernel's constants, under the names of its headers, against which a test checks them. */
final class Abi {
  static final boolean ARM = System.getProperty("os.arch", "").equals("aarch64");

  static final int EPERM = 1;
  static final int ENOENT = 2;
  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int EACCES = 13;
  static final int EISDIR = 21;
  static final int ENOSYS = 38;

  static final int O_RDONLY = 0;
  static final int O_WRONLY = 1;
  static final int O_RDWR = 2;
  static final int O_CREAT = 0x40;
  static final int O_EXCL = 0x80;
  static final int O_CLOEXEC = 0x80000;
  static final int O_PATH = 0x200000;
  static final int O_DIRECTORY = ARM ? 0x4000 : 0x10000;
  static final int O_NOFOLLOW = ARM ? 0x8000 : 0x20000;
  static final int O_TMPFILE = ARM ? 0x404000 : 0x410000;

  static final int AT_FDCWD = -100;
  static final int AT_SYMLINK_NOFOLLOW = 0x100;
  static final int AT_REMOVEDIR = 0x200;
  static final int AT_SYMLINK_FOLLOW = 0x400;
  static final int AT_EMPTY_PATH = 0x1000;
  static final int AT_STATX_FORCE_SYNC = 0x2000;

  static final int RENAME_NOREPLACE = 1;
  static final int RENAME_EXCHANGE = 2;
  static final int SYNC_FILE_RANGE_WRITE = 2;

  static final int F_SETLK = 6;
  static final int F_OFD_GETLK = 36;
  static final int F_OFD_SETLK = 37;
  static final int F_RDLCK = 0;
  static final int F_WRLCK = 1;
  static final int F_UNLCK = 2;
  static final int SIZEOF_FLOCK = 32;

  static final int STATX_MTIME = 0x40;
  static final int STATX_CTIME = 0x80;
  static final int STATX_BASIC_STATS = 0x7ff;
  static final int STATX_MNT_ID = 0x1000;
  static final int STATX_ATTR_MOUNT_ROOT = 0x2000;
  static final int SIZEOF_STATX = 256;
  static final int STX_MASK = 0;
  static final int STX_ATTRIBUTES = 8;
  static final int STX_UID = 20;
  static final int STX_GID = 24;
  static final int STX_MODE = 28;
  static final int STX_INO = 32;
  static final int STX_SIZE = 40;
  static final int STX_MTIME = 112;
  static final int STX_DEV_MAJOR = 136;
  static final int STX_DEV_MINOR = 140;
  static final int STX_MNT_ID = 144;

  static final int SIZEOF_STATFS = 120;
  static final int EXT4_SUPER_MAGIC = 0xEF53;
  static final int XFS_SUPER_MAGIC = 0x58465342;
  static final int BTRFS_SUPER_MAGIC = 0x9123683E;
  static final int F2FS_SUPER_MAGIC = 0xF2F52010;
  static final int TMPFS_MAGIC = 0x01021994;
  static final int OVERLAYFS_SUPER_MAGIC = 0x794c7630;

  private Abi() {}

  /** Returns room for a structure of the kernel's. */
  static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(LITTLE_ENDIAN);
  }
}
