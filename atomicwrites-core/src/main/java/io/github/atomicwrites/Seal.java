package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The fourth step, seal: the overwrite mode, metadata, the validator, and the file's sync. */
final class Seal {
  private Seal() {}

  /** Makes a filled file ready for its rename, or returns false if the write is a skip. */
  static boolean unlessSkipped(Operation operation, StagedFile file) throws IOException {
    if (!isWanted(operation.settings, file)) {
      return false;
    }
    finish(operation, file);
    sync(operation, file);
    return true;
  }

  /** Looks at the target again, since it may have changed while the file was filled. */
  static boolean isWanted(Settings settings, StagedFile file) throws IOException {
    file.inspect();
    file.target.refresh();
    return file.target.allowsFile() && !isUnchanged(settings, file);
  }

  static void finish(Operation operation, StagedFile file) throws IOException {
    if (!file.inPlace) {
      Metadata.apply(operation, file);
    }
    // The name comes before the sync, because Btrfs does not sync a file that has none.
    validate(operation, file.named(operation.settings));
  }

  /** Makes a sealed file follow what the last look at its target has found. */
  static void renew(Operation operation, StagedFile file) throws IOException {
    if (Metadata.reapply(operation, file)) {
      sync(operation, file);
    }
  }

  static void validate(Operation operation, Path content) throws IOException {
    if (operation.settings.validator != null) {
      operation.lend(content, operation.settings.validator);
    }
  }

  static void sync(Operation operation, StagedFile file) throws IOException {
    operation.syncFile(file.path(), file.target);
  }

  static boolean isUnchanged(Settings settings, StagedFile file) {
    Stat old = file.target.file();
    if (settings.overwrite != OverwriteMode.IF_CHANGED
        || old == null
        || old.size() != file.size()
        || (settings.hasPermissions()
            && old.mode() != Stat.NO_MODE
            && old.mode() != settings.mode)) {
      return false;
    }
    try {
      return Files.mismatch(file.path(), file.target.path) < 0;
    } catch (IOException unreadableOrGone) {
      return false; // What cannot be shown to be equal is replaced.
    }
  }
}
