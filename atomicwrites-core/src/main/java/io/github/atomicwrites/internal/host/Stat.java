package io.github.atomicwrites.internal.host;

import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file's metadata at one moment.
 *
 * @param kind what it is
 * @param mode its permission, set-id and sticky bits, or {@link #NO_MODE}
 * @param uid its owner
 * @param gid its group
 * @param device its device, or 0 if unknown
 * @param inode its number on that device, or 0 if unknown
 * @param size its length in bytes
 * @param mountPoint whether something is known to be mounted on it
 */
public record Stat(
    Kind kind, int mode, int uid, int gid, long device, long inode, long size, boolean mountPoint) {
  /** The mode on a file system without POSIX permissions. */
  public static final int NO_MODE = -1;

  /** The kinds of file that the library tells apart. */
  public enum Kind {
    FILE,
    DIRECTORY,
    SYMLINK,
    SPECIAL
  }

  /** Returns the permissions as mode bits. */
  public static int modeOf(Set<PosixFilePermission> permissions) {
    return permissions.stream().mapToInt(Stat::bit).sum();
  }

  /** Returns the permission bits of a mode as a set. */
  public static Set<PosixFilePermission> permissionsOf(int mode) {
    Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
    permissions.removeIf(permission -> (mode & bit(permission)) == 0);
    return permissions;
  }

  @SuppressWarnings("EnumOrdinal") // The constants are declared in the order of the mode's bits.
  private static int bit(PosixFilePermission permission) {
    return 0400 >> permission.ordinal();
  }

  /** Returns this with another mode. */
  public Stat withMode(int newMode) {
    return new Stat(kind, newMode, uid, gid, device, inode, size, mountPoint);
  }

  /** Returns this with another group. */
  public Stat withGid(int newGid) {
    return new Stat(kind, mode, uid, newGid, device, inode, size, mountPoint);
  }

  /** Returns whether this is a regular file. */
  public boolean isFile() {
    return kind == Kind.FILE;
  }

  /** Returns whether this is a directory. */
  public boolean isDirectory() {
    return kind == Kind.DIRECTORY;
  }

  /** Returns whether this is a symbolic link. */
  public boolean isSymlink() {
    return kind == Kind.SYMLINK;
  }

  /**
   * Returns whether both are known to describe one file. The size guards against reused numbers.
   */
  public boolean isSameFile(@Nullable Stat other) {
    return other != null
        && inode != 0
        && inode == other.inode
        && device == other.device
        && size == other.size;
  }
}
