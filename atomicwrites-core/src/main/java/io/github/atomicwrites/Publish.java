package io.github.atomicwrites;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import org.jspecify.annotations.Nullable;

/** The fifth step, publish: one rename, with backups around it and the opt-in copy in place. */
final class Publish {
  private Publish() {}

  /** Returns false if create-only found a rival's file and the mode is SKIP. */
  static boolean run(Operation operation, StagedFile file) throws IOException {
    return run(operation, file, null);
  }

  /** The same, with the source if the file is the caller's. */
  static boolean run(Operation operation, StagedFile file, @Nullable Target source)
      throws IOException {
    try {
      if (file.inPlace || !rename(operation, file, source)) {
        InPlace.overwrite(operation, file, source);
      }
      return true;
    } catch (FileAlreadyExistsException e) {
      if (operation.settings.overwrite == OverwriteMode.SKIP) {
        return false;
      }
      throw operation.settings.createOnly() ? Failures.exists(file.target.given) : e;
    }
  }

  /** Returns false if the rename is impossible and a copy in place is allowed instead. */
  private static boolean rename(Operation operation, StagedFile file, @Nullable Target source)
      throws IOException {
    Target target = file.target;
    Backups backups = Backups.prepare(operation, target, source, true);
    try {
      Rename rename = new Rename(operation, file.path(), file.stat(), target, source != null);
      if (rename.publish(failure -> file.rescue(operation, failure))) {
        file.renamed();
      }
    } catch (IncompleteCommitException e) {
      throw backups.keepingPrevious(e);
    } catch (IOException e) {
      if (file.stat().isFile() && InPlace.remedies(operation.settings, target, e)) {
        return false;
      }
      throw e;
    }
    operation.directories.changed(target.directory());
    operation.directories.changed(file.directory);
    backups.rotateAfterPublishing();
    return true;
  }
}
