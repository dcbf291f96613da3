package io.github.atomicwrites.platform;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.ReadOnlyAttribute;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Adapts the portable committer to the JDK's file system on Windows. */
final class PortableWindowsCommitter extends ForwardingCommitter {
  static final Committer INSTANCE = new PortableWindowsCommitter();

  private PortableWindowsCommitter() {
    super(PortableCommitter.INSTANCE);
  }

  @Override
  public void syncFile(Path file) throws IOException {
    ReadOnlyAttribute.liftDuring(
        file,
        () -> {
          try {
            super.syncFile(file);
          } catch (FileSystemException e) {
            // Only the open throws this type, so a failed flush is never called blocked.
            throw mayPass(file, e) ? blocked(file, file, e) : e;
          }
        });
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    refuseDirectoryLink(source, target);
    try {
      ReadOnlyAttribute.liftToRemove(target, () -> super.replace(source, target));
    } catch (FileSystemException e) {
      throw mayPass(target, e) ? refusedReplace(source, target, e) : e;
    }
  }

  /** Here a plain move is a {@code MoveFileEx} that cannot replace, and needs no hard links. */
  @Override
  public void create(Path source, Path target) throws IOException {
    // The JDK would report success if both names are one file's, and copy between volumes.
    if (Files.exists(target, NOFOLLOW_LINKS)) {
      throw Errno.EEXIST.exception(source, target, Errno.EEXIST.text());
    }
    if (!Host.of(target, false)
        .sameMount(requireNonNull(source.getParent()), requireNonNull(target.getParent()))) {
      throw Errno.EXDEV.exception(source, target, Errno.EXDEV.text());
    }
    try {
      Files.move(source, target);
    } catch (FileSystemException e) {
      throw mayPass(target, e) ? blocked(source, target, e) : e;
    }
  }

  /** Such a link is a directory to Windows, which only POSIX semantics can rename over. */
  static void refuseDirectoryLink(Path source, Path target) throws IOException {
    if (Files.isSymbolicLink(target) && Files.isDirectory(target)) {
      String why = "Windows replaces a link to a directory only on NTFS, and with native calls";
      throw PortableCommitter.unsupported(source, target, why, null);
    }
  }

  /** Windows refuses to replace a directory with the same error as a file that is in use. */
  static IOException refusedReplace(Path source, Path target, FileSystemException refusal) {
    return Files.isDirectory(target, NOFOLLOW_LINKS)
        ? Errno.EISDIR.exception(source, target, Errno.EISDIR.text())
        : blocked(source, target, refusal);
  }

  static IOException blocked(Path source, Path target, FileSystemException refusal) {
    IOException blocked = new FileBlockedException(source, target, Errno.reason(refusal));
    blocked.initCause(refusal);
    return blocked;
  }

  private static boolean mayPass(Path file, FileSystemException e) {
    return Host.of(file, false).mayBeInUse(e);
  }
}
