package io.github.atomicwrites;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;

/** The fifth step, publish: one rename, with backups around it and the opt-in copy in place. */
final class Publish {
  private Publish() {}

  /** Returns false if create-only found a rival's file and the mode is SKIP. */
  static boolean run(Operation operation, StagedFile file) throws IOException {
    try {
      if (file.inPlace || !rename(operation, file)) {
        InPlace.overwrite(operation, file);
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
  private static boolean rename(Operation operation, StagedFile file) throws IOException {
    Target target = file.target;
    Backups backups = Backups.prepare(operation, target, true);
    try {
      Rename rename = new Rename(operation, file.path(), file.stat(), target);
      if (rename.publish(failure -> file.rescue(operation, failure))) {
        file.renamed();
      }
    } catch (IncompleteCommitException e) {
      throw backups.keepingPrevious(e);
    } catch (IOException e) {
      if (InPlace.remedies(operation.settings, target, e)) {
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
