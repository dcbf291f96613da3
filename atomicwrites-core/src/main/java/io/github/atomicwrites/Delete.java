package io.github.atomicwrites;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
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
          if (target.found() == null || !remove(target)) {
            return false;
          }
          operation.directories.changed(target.directory());
          operation.directories.syncPublished(given);
          return true;
        });
  }

  /** As with a rename, an error does not prove that nothing happened. */
  private static boolean remove(Target target) throws IOException {
    try {
      return Files.deleteIfExists(target.path);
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
      return true;
    }
  }
}
