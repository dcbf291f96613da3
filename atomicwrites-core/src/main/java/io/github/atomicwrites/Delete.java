package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Errno;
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
          if (target.found() == null || !remove(settings, target)) {
            return false;
          }
          operation.directories.changed(target.directory());
          operation.directories.syncPublished(given);
          return true;
        });
  }

  /** As with a rename, an error does not prove that nothing happened. */
  private static boolean remove(Settings settings, Target target) throws IOException {
    try {
      return Retry.when(
          target.host::mayBeInUse, settings, target.given, () -> target.host.delete(target.path));
    } catch (IOException e) {
      if (target.host.mayBeInUse(e)) {
        String problem = "still blocked: " + Errno.reason(e);
        String remedy =
            "Another program probably has it open. Close that, or check the permissions.";
        IOException blocked = Failures.of(Errno.EACCES, target.given, problem, remedy);
        blocked.initCause(e);
        throw blocked;
      } else if (e instanceof AccessDeniedException) {
        throw e;
      }
      try {
        target.refresh();
      } catch (IOException second) {
        e.addSuppressed(second);
        throw new IncompleteCommitException(target.given, List.of(), Map.of(), true, e);
      }
      if (target.found() != null) {
        throw e;
      }
      return true;
    }
  }
}
