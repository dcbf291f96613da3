package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.platform.FileBlockedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Removes a file and syncs its directory. */
final class Delete {
  private Delete() {}

  static boolean run(Settings settings, Path given) throws IOException {
    return Operation.run(
        settings,
        given,
        operation -> {
          Target target = Target.itself(operation, given);
          target.refuseUnlessFileOrLink();
          if (target.found() == null) {
            return false;
          }
          // A file that vanished just now is synced away too: NFS may have sent the unlink twice.
          boolean removed = remove(settings, target);
          operation.directories.changed(target.directory());
          operation.directories.syncPublished(given);
          return removed;
        });
  }

  /** As with a rename, an error does not prove that nothing happened. */
  private static boolean remove(Settings settings, Target target) throws IOException {
    try {
      return Retry.whileBlocked(settings, target.given, () -> unlink(target));
    } catch (AccessDeniedException e) {
      throw e;
    } catch (IOException e) {
      try {
        target.refresh();
      } catch (IOException second) {
        e.addSuppressed(second);
        throw new IncompleteCommitException(target.given, List.of(), Map.of(), true, e);
      }
      if (target.found() != null) {
        throw e;
      }
      return Errno.of(e) != Errno.ESTALE; // That is how a network mount tells of a rival's delete.
    }
  }

  private static boolean unlink(Target target) throws IOException {
    try {
      return target.host.delete(target.path);
    } catch (IOException e) {
      throw target.host.mayBeInUse(e)
          ? new FileBlockedException(target.path, target.path, Errno.reason(e))
          : e;
    }
  }
}
