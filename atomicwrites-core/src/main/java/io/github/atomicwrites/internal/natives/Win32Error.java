package io.github.atomicwrites.internal.natives;

import io.github.atomicwrites.internal.io.Errno;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Win32 errors and their Unix counterparts, through which all platforms throw the same types. */
enum Win32Error {
  INVALID_FUNCTION(1, Errno.ENOSYS),
  FILE_NOT_FOUND(2, Errno.ENOENT),
  PATH_NOT_FOUND(3, Errno.ENOENT),
  ACCESS_DENIED(5, Errno.EACCES),
  NOT_SAME_DEVICE(17, Errno.EXDEV),
  WRITE_PROTECT(19, Errno.EROFS),
  SHARING_VIOLATION(32, Errno.EACCES),
  LOCK_VIOLATION(33, Errno.EACCES),
  HANDLE_DISK_FULL(39, Errno.ENOSPC),
  NOT_SUPPORTED(50, Errno.ENOTSUP),
  FILE_EXISTS(80, Errno.EEXIST),
  INVALID_PARAMETER(87, Errno.EINVAL),
  DISK_FULL(112, Errno.ENOSPC),
  CALL_NOT_IMPLEMENTED(120, Errno.ENOSYS),
  INVALID_LEVEL(124, Errno.ENOTSUP),
  ALREADY_EXISTS(183, Errno.EEXIST),
  FILENAME_EXCED_RANGE(206, Errno.ENAMETOOLONG),
  DIRECTORY(267, Errno.ENOTDIR),
  DELETE_PENDING(303, Errno.EACCES),
  IO_DEVICE(1117, Errno.EIO),
  USER_MAPPED_FILE(1224, Errno.EACCES),
  DISK_QUOTA_EXCEEDED(1295, Errno.EDQUOT);

  final int code;
  private final Errno errno;

  Win32Error(int code, Errno errno) {
    this.code = code;
    this.errno = errno;
  }

  static FileSystemException exception(int code, Path file, @Nullable Path other) {
    for (Win32Error error : values()) {
      if (error.code == code) {
        return error.errno.exception(file, other, error.errno.text() + " (ERROR_" + error + ")");
      }
    }
    return Errno.OTHER.exception(file, other, "Windows error " + code);
  }
}
