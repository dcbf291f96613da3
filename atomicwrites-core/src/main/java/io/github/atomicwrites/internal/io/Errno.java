package io.github.atomicwrites.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The system errors that the library acts on. The JDK reveals an error's text but not its number,
 * so they are told apart by the texts of glibc, musl and macOS.
 */
public enum Errno {
  EPERM(1, "Operation not permitted"),
  ENOENT(2, "No such file or directory"),
  EINTR(4, "Interrupted system call"),
  EIO(5, "Input/output error", "I/O error"),
  EBADF(9, "Bad file descriptor"),
  EACCES(13, "Permission denied"),
  EBUSY(16, "Device or resource busy", "Resource busy"),
  EEXIST(17, "File exists"),
  EXDEV(18, "Invalid cross-device link", "Cross-device link"),
  ENOTDIR(20, "Not a directory"),
  EISDIR(21, "Is a directory"),
  EINVAL(22, "Invalid argument"),
  EMFILE(24, "Too many open files", "No file descriptors available"),
  ENOSPC(28, "No space left on device", "There is not enough space on the disk"),
  EROFS(30, "Read-only file system"),
  ERANGE(34, "Numerical result out of range"),
  ENAMETOOLONG(36, "File name too long", "Filename too long"),
  ENOSYS(38, "Function not implemented"),
  ELOOP(40, "Too many levels of symbolic links", "Symbolic link loop"),
  ENODATA(61, "No data available"),
  ENOTSUP(95, "Operation not supported", "Not supported"),
  ESTALE(116, "Stale file handle", "Stale NFS file handle"),
  EDQUOT(122, "Disk quota exceeded", "Disc quota exceeded", "Quota exceeded"),
  /** Any error that is not listed. */
  OTHER(-1, "Unknown error");

  /** Up to here, macOS and Linux agree on the numbers that are listed. */
  private static final int LAST_SHARED_NUMBER = 34;

  private final int linuxNumber;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> texts;

  Errno(int linuxNumber, String... texts) {
    this.linuxNumber = linuxNumber;
    this.texts = List.of(texts);
  }

  /** Returns the error behind an exception of the JDK's or of {@link #exception}. */
  public static Errno of(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return ENOENT;
    } else if (failure instanceof FileAlreadyExistsException) {
      return EEXIST;
    } else if (failure instanceof AccessDeniedException) {
      return EACCES;
    }
    String reason = reason(failure);
    return Stream.of(values())
        .filter(errno -> errno.texts.stream().anyMatch(text -> tells(reason, text)))
        .findFirst()
        .orElse(OTHER);
  }

  /** For an extended attribute, the JDK puts words of its own first. */
  private static boolean tells(String reason, String text) {
    return reason.startsWith(text) || reason.endsWith(": " + text);
  }

  /** Returns what went wrong, without the file names. */
  public static String reason(IOException failure) {
    String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    if (reason != null) {
      return reason;
    } else if (failure instanceof NoSuchFileException) {
      return ENOENT.text();
    } else if (failure instanceof FileAlreadyExistsException) {
      return EEXIST.text();
    }
    return failure instanceof AccessDeniedException ? EACCES.text() : failure.toString();
  }

  /** Returns the exception for a Linux error number. */
  public static FileSystemException onLinux(int number, Path file, @Nullable Path other) {
    return withLinuxNumber(number).numbered(number, file, other);
  }

  /** Returns the exception for a macOS error number. */
  public static FileSystemException onMacOs(int number, Path file, @Nullable Path other) {
    Errno errno =
        switch (number) {
          case 45, 102 -> ENOTSUP;
          case 62 -> ELOOP;
          case 63 -> ENAMETOOLONG;
          case 69 -> EDQUOT;
          case 70 -> ESTALE;
          case 78 -> ENOSYS;
          case 93 -> ENODATA;
          default -> number <= LAST_SHARED_NUMBER ? withLinuxNumber(number) : OTHER;
        };
    return errno.numbered(number, file, other);
  }

  private static Errno withLinuxNumber(int number) {
    return Stream.of(values()).filter(errno -> errno.isOnLinux(number)).findFirst().orElse(OTHER);
  }

  private FileSystemException numbered(int number, Path file, @Nullable Path other) {
    return exception(file, other, this == OTHER ? "System error " + number : text());
  }

  /** Returns whether this is the error with that number on Linux. */
  public boolean isOnLinux(int number) {
    return linuxNumber == number;
  }

  /** Returns whether the error says that a file system lacks the call or one of its flags. */
  public boolean meansUnsupported() {
    return this == EINVAL || this == ENOSYS || this == ENOTSUP;
  }

  /** Returns the error's usual text. */
  public String text() {
    return texts.get(0);
  }

  /** Returns an exception of the JDK's type for this error. */
  public FileSystemException exception(Path file, @Nullable Path other, String reason) {
    String first = file.toString();
    String second = other == null ? null : other.toString();
    return switch (this) {
      case ENOENT -> new NoSuchFileException(first, second, reason);
      case EEXIST -> new FileAlreadyExistsException(first, second, reason);
      case EACCES, EPERM -> new AccessDeniedException(first, second, reason);
      case EXDEV -> new AtomicMoveNotSupportedException(first, second, reason);
      default -> new FileSystemException(first, second, reason);
    };
  }
}
