package io.github.atomicwrites.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.io.Backoff;
import io.github.atomicwrites.internal.io.Names;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Finds and opens the one lock file of a target, however the target is spelled. */
final class LockFile {
  /** How long another user's new lock file may take to get its permissions. */
  private static final Duration CREATION_GRACE = Duration.ofSeconds(1);

  private static final Set<PosixFilePermission> EVERYONE =
      PosixFilePermissions.fromString("rw-rw-rw-");

  /** What a directory makes of a name in another letter case. */
  private enum OtherCase {
    ANOTHER_FILE,
    SAME_FILE,
    /** One file on disk, but on FUSE the kernel keeps separate locks for each spelling. */
    ALIAS
  }

  private LockFile() {}

  /** Returns the target's lock file, supposing that its directory tells letter cases apart. */
  static Path exact(Path target) {
    return target.resolveSibling(Names.lock(target));
  }

  /** Returns the lock file that all spellings of the target share. The exact one must exist. */
  static Path shared(Path target, Path exact) throws IOException {
    return switch (otherCase(exact)) {
      case ANOTHER_FILE -> exact;
      case SAME_FILE -> target.resolveSibling(Names.caselessLock(target));
      case ALIAS -> {
        Path directory = requireNonNull(target.getParent()).toRealPath();
        yield asListed(directory, deviceOf(directory)).resolve(Names.caselessLock(target));
      }
    };
  }

  /** Returns what stands for the lock file in this JVM, under any path to its directory. */
  static String key(Path lockFile) throws IOException {
    Path directory = requireNonNull(lockFile.getParent());
    Object identity = Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    return (identity == null ? directory.toRealPath() : identity) + "/" + lockFile.getFileName();
  }

  /** Creates it only if it is absent: sticky directories refuse O_CREAT on another user's file. */
  static Lockable open(Path lockFile, boolean nativeCalls) throws IOException {
    Backoff grace = new Backoff(CREATION_GRACE, UpdateLock.LONGEST_PAUSE);
    while (true) {
      try {
        if (Files.notExists(lockFile, NOFOLLOW_LINKS)) {
          Files.createFile(lockFile);
        }
        shareWithOtherUsers(lockFile);
        return new Lockable(lockFile, false, nativeCalls);
      } catch (FileAlreadyExistsException | AccessDeniedException | NoSuchFileException e) {
        if (grace.remainingNanos() <= 0 || !Files.exists(lockFile, NOFOLLOW_LINKS)) {
          throw e;
        }
        grace.pause();
      }
    }
  }

  /** Runs at every use, to finish the work of a creator that died. */
  private static void shareWithOtherUsers(Path lockFile) throws IOException {
    BasicFileAttributes attributes = attributesOf(lockFile);
    if (!attributes.isRegularFile()) {
      throw new FileSystemException(lockFile.toString(), null, "its lock is not a regular file");
    }
    var view = Files.getFileAttributeView(lockFile, PosixFileAttributeView.class, NOFOLLOW_LINKS);
    try {
      if (view != null
          && attributes.size() == 0
          && !view.readAttributes().permissions().containsAll(EVERYONE)) {
        view.setPermissions(EVERYONE);
      }
    } catch (FileSystemException notOursOrNoModesThere) {
      // Opening it will show whether that matters.
    }
  }

  private static OtherCase otherCase(Path lockFile) throws IOException {
    String upper = String.valueOf(lockFile.getFileName()).toUpperCase(Locale.ROOT);
    Object other;
    try {
      other = attributesOf(lockFile.resolveSibling(upper)).fileKey();
    } catch (NoSuchFileException e) {
      return OtherCase.ANOTHER_FILE;
    }
    boolean same = Objects.equals(other, attributesOf(lockFile).fileKey());
    return same ? OtherCase.SAME_FILE : OtherCase.ALIAS;
  }

  /** Spells each name on the device as its directory lists it. */
  private static Path asListed(Path path, Object device) throws IOException {
    Path parent = path.getParent();
    if (parent == null || !deviceOf(parent).equals(device)) {
      return path;
    }
    Path directory = asListed(parent, device);
    String name = String.valueOf(path.getFileName());
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        if (name.equalsIgnoreCase(String.valueOf(entry.getFileName()))) {
          return entry;
        }
      }
    } catch (DirectoryIteratorException e) {
      throw requireNonNull(e.getCause());
    }
    return directory.resolve(path.getFileName());
  }

  private static Object deviceOf(Path directory) throws IOException {
    return Files.getAttribute(directory, "unix:dev");
  }

  private static BasicFileAttributes attributesOf(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
  }
}
