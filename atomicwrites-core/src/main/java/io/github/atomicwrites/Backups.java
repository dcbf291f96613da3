package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Names;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps earlier versions. All that can run out of space happens under temp names before the target
 * changes; afterwards there are only renames, so a write that fails uses up no backup.
 */
final class Backups {
  private final Operation operation;
  private final Target target;

  /** The renames to make, oldest backup first. */
  private final List<Shift> shifts = new ArrayList<>(0);

  private @Nullable StagedFile previous;

  private record Shift(Path from, Path to) {}

  private Backups(Operation operation, Target target) {
    this.operation = operation;
    this.target = target;
  }

  /**
   * Secures the target's present content, by a hard link if it is to be renamed over.
   *
   * @param source the file that is being moved to the target, which may be one of its backups
   */
  static Backups prepare(
      Operation operation, Target target, @Nullable Target source, boolean byRename)
      throws IOException {
    Backups backups = new Backups(operation, target);
    if (operation.settings.backups > 0 && !operation.settings.createOnly()) {
      backups.prepare(source, byRename);
    }
    return backups;
  }

  private void prepare(@Nullable Target source, boolean byRename) throws IOException {
    previous = duplicate(target.path, byRename);
    if (previous == null) {
      return;
    }
    int last = 1;
    while (isTaken(last, source, byRename) && last < operation.settings.backups) {
      last++;
    }
    for (int number = last; number > 2; number--) {
      shifts.add(new Shift(name(number - 1), name(number)));
    }
    // The newest backup must never be missing, so a twin of it moves down.
    StagedFile twin = last > 1 ? duplicate(name(1), true) : null;
    if (twin != null) {
      shifts.add(new Shift(twin.path(), name(2)));
    }
    shifts.add(new Shift(previous.path(), name(1)));
  }

  /** Also refuses, while nothing has changed, a name that no backup could take. */
  private boolean isTaken(int number, @Nullable Target source, boolean byRename)
      throws IOException {
    Target backup = Target.itself(operation, name(number));
    backup.refuseUnlessFileOrLink();
    Stat found = backup.found();
    if (found == null || source == null) {
      return found != null;
    }
    boolean restoring = found.isSameFile(source.found()) || backup.path.equals(source.path);
    if (restoring && !byRename) {
      throw Failures.of(
          Errno.EBUSY,
          target.given,
          "it cannot be renamed over, and its backups would shift over the source " + source.given,
          "Restore it with copy.");
    }
    return !restoring; // The rename frees that name.
  }

  private Path name(int number) {
    return Names.backup(target.path, number);
  }

  /** Returns a synced temp file with the original's content, or null if it is no regular file. */
  private @Nullable StagedFile duplicate(Path original, boolean mayLink) throws IOException {
    // A link to a file that a rival has just replaced fails as if the name were gone.
    return Retry.when(
            e -> Errno.of(e) == Errno.ENOENT || Errno.of(e) == Errno.ESTALE,
            operation.settings,
            target.given,
            () -> tryDuplicate(Target.itself(operation, original), mayLink))
        .orElse(null);
  }

  private Optional<StagedFile> tryDuplicate(Target original, boolean mayLink) throws IOException {
    Stat stat = original.file();
    if (stat == null) {
      return Optional.empty();
    }
    StagedFile twin = operation.hold(new StagedFile(target, Staging.directory(operation, target)));
    // On Windows, where files have no mode, links share the read-only flag and sharing locks.
    if (!mayLink || stat.mode() == Stat.NO_MODE || !twin.tryLinkTo(operation, original.path)) {
      twin.create(operation, false);
      target.host.protect(original.path, twin.path());
      Write.fill(operation, twin, Filler.file(original.path));
      twin.inspect();
      new Metadata(operation.settings, target, twin.path())
          .copy(original.path, stat, twin.stat(), Stat.NO_MODE);
    }
    operation.syncFile(twin.path(), target);
    return Optional.of(twin);
  }

  void rotate() throws IOException {
    for (Shift shift : shifts) {
      operation.directories.changed(target.directory());
      operation.directories.changed(requireNonNull(shift.from().getParent()));
      rename(shift.from(), shift.to());
    }
  }

  private void rename(Path from, Path to) throws IOException {
    Settings settings = operation.settings;
    Stat moving = Target.itself(operation, from).found();
    try {
      Rename.retrying(settings, target.given, settings.committer()::replace, from, to);
    } catch (IOException e) {
      boolean movedByRival =
          e instanceof NoSuchFileException && !Names.isReserved(String.valueOf(from.getFileName()));
      if (!movedByRival && !tookEffect(moving, to, e)) {
        throw e;
      }
    }
  }

  /** A network file system can do the work and lose the reply. */
  private boolean tookEffect(@Nullable Stat moving, Path to, IOException failure) {
    try {
      return moving != null && moving.isSameFile(target.host.stat(to));
    } catch (IOException e) {
      failure.addSuppressed(e);
      return false;
    }
  }

  /** By now the previous version has no other name, so a failure keeps it. */
  void rotateAfterPublishing() throws IncompleteCommitException {
    try {
      rotate();
    } catch (IOException | RuntimeException e) {
      throw keepingPrevious(
          new IncompleteCommitException(target.given, List.of(target.given), Map.of(), false, e));
    }
  }

  /** Adds the previous version to what is kept, since the target may have lost it. */
  IncompleteCommitException keepingPrevious(IncompleteCommitException e) {
    if (previous == null) {
      return e;
    }
    Throwable cause = requireNonNull(e.getCause());
    Map<Path, Path> kept = new LinkedHashMap<>(e.kept());
    previous.rescue(operation, cause).ifPresent(path -> kept.put(name(1), path));
    return new IncompleteCommitException(target.given, e.published(), kept, e.unknown(), cause);
  }
}
