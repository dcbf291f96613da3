package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Refusals;
import io.github.atomicwrites.internal.host.Stat;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes a temp directory on demand, so that it serves everyone who may write in its parent. */
final class RelativeTempDir {
  private RelativeTempDir() {}

  /** The target's directory must exist. */
  static void make(Operation operation, Target target, Path directory) throws IOException {
    Path parent = directory.getParent();
    if (parent == null || directory.equals(target.directory())) {
      return;
    }
    if (!Files.isDirectory(directory)) {
      make(operation, target, parent);
      if (!Files.isDirectory(directory)) { // A name such as ".." comes with its parent.
        operation.directories.make(directory);
        inherit(operation.settings, target, parent, directory);
      }
    }
    if (!Files.isWritable(directory) && Files.isWritable(parent)) {
      awaitRival(operation.settings, target, directory);
    }
  }

  /** What is refused is no loss to the target, and a rival who made it first sets the same. */
  private static void inherit(Settings settings, Target target, Path parent, Path directory)
      throws IOException {
    Stat model = target.host.statFollowing(parent);
    if (model.mode() == Stat.NO_MODE) {
      return;
    }
    Stat made = target.host.statFollowing(directory);
    try {
      new Metadata(settings, target, directory)
          .quietly()
          .copy(parent, model.withMode(model.mode() | 0700), made, Stat.NO_MODE);
    } catch (IOException e) {
      Refusals.tolerate(e, "", what -> {});
    }
  }

  /** Another user may have just made it, and be about to open it up. */
  private static void awaitRival(Settings settings, Target target, Path directory)
      throws IOException {
    try {
      Retry.when(
          AccessDeniedException.class::isInstance,
          settings,
          target.given,
          () -> {
            if (!Files.isWritable(directory)) {
              throw new AccessDeniedException(directory.toString());
            }
            return true;
          });
    } catch (AccessDeniedException stillShut) {
      // The attempt to stage there reports it.
    }
  }
}
