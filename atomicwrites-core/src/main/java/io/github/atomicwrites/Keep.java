package io.github.atomicwrites;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gives content that may be the only good copy a name that sweeps leave alone. */
final class Keep {
  private Keep() {}

  /** Returns the new name. A failure never removes the content. */
  static Path rename(Operation operation, Path temp, Path directory, Target target)
      throws IOException {
    Path kept = directory.resolve(Names.kept());
    try {
      Files.move(temp, kept, ATOMIC_MOVE);
    } catch (IOException noRenameThereOrReplyLost) {
      if (!Files.exists(kept, NOFOLLOW_LINKS)) {
        copy(operation, temp, kept, target);
      }
    }
    return kept;
  }

  private static void copy(Operation operation, Path temp, Path kept, Target target)
      throws IOException {
    try {
      Files.copy(temp, kept, COPY_ATTRIBUTES);
      operation.syncFile(kept, target);
    } catch (IOException | RuntimeException e) {
      if (Files.exists(temp, NOFOLLOW_LINKS)) {
        Cleanup.after(e, () -> Files.deleteIfExists(kept));
      }
      throw e;
    }
    Cleanup.logging(() -> Files.deleteIfExists(temp));
  }
}
