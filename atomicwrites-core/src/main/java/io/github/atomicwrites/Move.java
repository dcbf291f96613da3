package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.SourceTakenException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Publishes a file of the caller's as if it had been staged. */
final class Move {
  private final Operation operation;
  private final Target source;
  private final Target target;
  private final StagedFile file;
  private boolean published;

  private Move(Operation operation, Target source, Target target) {
    this.operation = operation;
    this.source = source;
    this.target = target;
    this.file = StagedFile.existing(source, target);
  }

  static WriteResult run(Settings settings, Path source, Path given) throws IOException {
    return Operation.run(
        settings,
        given,
        operation -> {
          Target from = Source.toMove(operation, source, given);
          // A link takes the place of a link, and never of the file behind it.
          Target to =
              from.file() == null
                  ? Target.itself(operation, given)
                  : Target.resolve(operation, given);
          return new Move(operation, from, to).run();
        });
  }

  private WriteResult run() throws IOException {
    boolean regular = file.stat().isFile();
    if (!target.allowsFile()
        || isOntoItself()
        || (regular && Seal.isUnchanged(operation.settings, file))) {
      return Result.skipped(target);
    }
    file.inPlace = regular && InPlace.isForeseen(operation.settings, target);
    if (!file.inPlace) {
      checkSameMount();
    }
    Seal.validate(operation, source.path);
    if (regular) {
      applyPermissions();
      Seal.sync(operation, file);
    }
    if (!publish()) {
      return Result.skipped(target);
    }
    removeSourceIfLeft();
    return Result.written(file, operation.directories.syncPublished(target.given));
  }

  /** Includes a link moved onto the file that it leads to, which would destroy that file. */
  private boolean isOntoItself() throws IOException {
    if (!source.path.getFileSystem().equals(target.path.getFileSystem())) {
      return false;
    }
    return file.stat().isSameFile(target.found())
        || file.stat().isSameFile(target.host.stat(target.given.toAbsolutePath()))
        || (target.file() != null && leadsToTarget());
  }

  private boolean leadsToTarget() throws IOException {
    try {
      return Files.isSameFile(source.path, target.path);
    } catch (IOException e) {
      return switch (Errno.of(e)) {
        case ENOENT, ENOTDIR, ELOOP, EACCES, ENAMETOOLONG -> false; // The link leads nowhere.
        default -> throw e;
      };
    }
  }

  private void checkSameMount() throws IOException {
    try {
      Staging.makeParents(operation, target);
      if (source.path.getFileSystem().equals(target.path.getFileSystem())
          && target.host.sameMount(source.directory(), target.directory())) {
        return;
      }
    } catch (IOException e) {
      throw Staging.explain(operation.settings, target, e);
    }
    throw Failures.of(
        Errno.EXDEV,
        target.given,
        "the source " + source.given + " is not on the same mount as " + target.directory(),
        "Use copy, and then delete the source.");
  }

  private void applyPermissions() throws IOException {
    int before = file.stat().mode();
    if (operation.settings.hasPermissions() && before != operation.settings.mode) {
      operation.hold(
          () -> {
            if (!published && before != Stat.NO_MODE) {
              source.host.setMode(source.path, before);
            }
          });
      new Metadata(operation.settings, target, source.path).applyPermissions();
    }
  }

  private boolean publish() throws IOException {
    try {
      published = Publish.run(operation, file, source);
      return published;
    } catch (IncompleteCommitException e) {
      published = !e.published().isEmpty();
      throw e;
    } catch (SourceTakenException e) {
      withdrawLink();
      throw e;
    }
  }

  /** Movers to different targets can all link. The one that unlinks the source has won. */
  private void withdrawLink() throws IncompleteCommitException {
    try {
      if (file.stat().isSameFile(target.host.stat(target.path))) {
        Files.deleteIfExists(target.path);
        operation.directories.changed(target.directory());
      }
    } catch (IOException e) {
      throw underBothNames(e);
    }
  }

  /** A copy in place leaves the source, and so does a link whose unlink failed. */
  private void removeSourceIfLeft() throws IncompleteCommitException {
    try {
      if (file.inPlace
          || (!file.isRenamed() && file.stat().isSameFile(source.host.stat(source.path)))) {
        Files.delete(source.path); // If a rival has taken it, this move has not won.
      }
    } catch (IOException e) {
      throw underBothNames(e);
    }
  }

  private IncompleteCommitException underBothNames(IOException cause) {
    return new IncompleteCommitException(
        target.given, List.of(target.given), Map.of(), false, cause);
  }
}
