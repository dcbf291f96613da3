package io.github.atomicwrites;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.OpenFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The opt-in fallback that copies staged content over a target that cannot be renamed over. */
final class InPlace {
  private static final int CHUNK = 64 << 10;

  private InPlace() {}

  /**
   * Returns whether it is known in advance to be needed. If it is not allowed, that is an error.
   */
  static boolean isForeseen(Settings settings, Target target) throws IOException {
    Stat old = target.file();
    if (old == null || settings.createOnly()) {
      return false;
    } else if (old.mountPoint() && !settings.inPlaceFallback) {
      throw Failures.of(
          Errno.EBUSY,
          target.given,
          "the file is a mount point, which no rename can replace",
          Failures.MOUNT_REMEDY);
    }
    return settings.inPlaceFallback && (old.mountPoint() || !Files.isWritable(target.directory()));
  }

  /** Returns whether it is allowed, and a way round this failure of a rename. */
  static boolean remedies(Settings settings, Target target, IOException e) {
    return settings.inPlaceFallback
        && (target.found() == null || target.file() != null)
        && (e instanceof AtomicMoveNotSupportedException
            || e instanceof AccessDeniedException
            || Errno.of(e) == Errno.EBUSY
            || Errno.of(e) == Errno.EPERM);
  }

  /** Until the copy is synced, the staged content stays under a name that sweeps leave alone. */
  static void overwrite(Operation operation, StagedFile file, @Nullable Target source)
      throws IOException {
    Settings settings = operation.settings;
    Target target = file.target;
    if (source != null) {
      Source.checkReadable(source.path, target.given);
      Source.checkRemovable(operation, source, file.stat(), target.given);
    }
    file.inPlace = true;
    Backups backups = Backups.prepare(operation, target, source, false);
    Path kept = file.keep(operation);
    OpenFile open = null;
    boolean creating = false;
    try {
      operation.directories.syncChanged();
      if (target.found() != null && !settings.createOnly()) {
        open = operation.hold(OpenFile.open(target.path, Set.of(WRITE, NOFOLLOW_LINKS)));
      }
      backups.rotate();
      operation.directories.syncChanged();
      if (open == null) {
        creating = true;
        open = operation.hold(createPrivate(target.path));
        operation.directories.changed(target.directory());
      }
    } catch (IOException | RuntimeException e) {
      // A network file system can create the file and lose the reply.
      if (creating
          && !(e instanceof FileAlreadyExistsException)
          && !Files.notExists(target.path, NOFOLLOW_LINKS)) {
        throw brokenOff(target, kept, e);
      }
      file.release();
      throw e;
    }
    try {
      Metadata metadata = new Metadata(settings, target, target.path);
      if (file.stat().mode() != Stat.NO_MODE && (creating || source != null)) {
        Stat model = target.host.statFollowing(kept);
        metadata.copy(kept, model, target.host.statFollowing(target.path), settings.mode);
      } else {
        metadata.applyPermissions();
      }
      copy(kept, open);
      operation.syncFile(target.path, target);
      operation.directories.syncChanged();
    } catch (IOException | RuntimeException e) {
      throw brokenOff(target, kept, e);
    }
    file.release();
    Cleanup.logging(file);
    operation.directories.changed(file.directory);
    settings.events.downgrade(
        WriteListener.Downgrade.IN_PLACE,
        target.given,
        target.directory(),
        "a file could not be renamed over and was overwritten in place, which is not atomic");
  }

  /** Whoever opens a file keeps that access, so no one else may until it has its metadata. */
  private static OpenFile createPrivate(Path path) throws IOException {
    var ownerOnly = PosixFilePermissions.asFileAttribute(Stat.permissionsOf(0600));
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? OpenFile.open(path, Set.of(WRITE, CREATE_NEW), ownerOnly)
        : OpenFile.open(path, Set.of(WRITE, CREATE_NEW));
  }

  private static IOException brokenOff(Target target, Path kept, Exception cause) {
    return new IncompleteCommitException(
        target.given, List.of(), Map.of(target.given, kept), false, cause);
  }

  /**
   * Truncates last, so that the old blocks are reused and a full disk is less likely to stop it.
   */
  private static void copy(Path from, OpenFile to) throws IOException {
    try (to;
        InputStream in = Files.newInputStream(from)) {
      byte[] chunk = new byte[CHUNK];
      long position = 0;
      for (int count; (count = in.read(chunk)) >= 0; ) {
        for (ByteBuffer bytes = ByteBuffer.wrap(chunk, 0, count); bytes.hasRemaining(); ) {
          position += to.write(bytes, position);
        }
      }
      to.truncate(position);
    }
  }
}
