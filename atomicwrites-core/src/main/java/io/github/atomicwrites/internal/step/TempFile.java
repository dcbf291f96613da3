package io.github.atomicwrites.internal.step;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.FileVersion;
import io.github.atomicwrites.internal.fs.Destination;
import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.Names;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.Refusals;
import io.github.atomicwrites.internal.lock.Orphans;
import io.github.atomicwrites.internal.support.Cleanup;
import io.github.atomicwrites.internal.support.Log;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file on its way to a target. Closing it removes it, unless it was published or is kept. */
public final class TempFile implements Closeable {
  private static final int NOT_NOTED = -1;

  private final Kind kind;
  private Directory directory;
  private @Nullable Supplier<Path> name;
  private @Nullable OpenFile file;
  private boolean removeOnClose;
  private int firstOwner = NOT_NOTED;

  private enum Kind {
    /** Made under a name that a lease guards from sweeps. */
    LEASED,
    /** Guarded by a lock of its own, for which it stays open. It may have no name at first. */
    SELF_LOCKED,
    /** A second name of another file, whose mode and ACL it shares. */
    LINK,
    /** The source of a move, which is never removed here. */
    CALLERS
  }

  private TempFile(Kind kind, Directory directory, @Nullable Path name) {
    this.kind = kind;
    this.directory = directory;
    this.name = name == null ? null : () -> name;
    this.removeOnClose = kind != Kind.CALLERS;
  }

  /** Creates an empty file that needs no lease, and unless told so no name, where that can be. */
  static TempFile createToStayOpen(
      Operation operation, Directory directory, int mode, boolean named) throws IOException {
    if (directory.allowsSelfLockedFiles()) {
      Entry name = named ? selfLockedName(directory, operation.settings) : null;
      // It is held first, since an error may hide a success.
      TempFile temp =
          operation.hold(
              new TempFile(Kind.SELF_LOCKED, directory, name == null ? null : name.name()));
      temp.file =
          name == null ? directory.createUnnamed(mode) : directory.createFile(name.name(), mode);
      if (temp.file != null && Orphans.tryGuard(temp.file, name)) {
        return temp;
      }
      temp.close();
    }
    return createLeased(operation, operation.newTemp(directory), mode);
  }

  static TempFile createLeased(Operation operation, Entry name, int mode) throws IOException {
    TempFile temp = operation.hold(new TempFile(Kind.LEASED, name.directory(), name.name()));
    temp.file = name.directory().createFile(name.name(), mode);
    return temp;
  }

  /** Its owner has no lease, which makes a sweep look at the file's own lock. */
  private static Entry selfLockedName(Directory directory, Settings settings) {
    return directory.entry(Names.temp(Names.randomId(), settings.tempSuffix()));
  }

  /** Makes a hard link to the original, or returns null if there can be none. */
  static @Nullable TempFile tryLink(Operation operation, Directory directory, Entry original)
      throws IOException {
    Entry link = operation.newTemp(directory);
    TempFile temp = operation.hold(new TempFile(Kind.LINK, directory, link.name()));
    try {
      original.directory().link(original.name(), link);
      return temp;
    } catch (FileSystemException e) {
      temp.close();
      return null;
    }
  }

  /** Wraps a file of the caller's. */
  public static TempFile borrow(Operation operation, Entry existing) {
    return operation.hold(new TempFile(Kind.CALLERS, existing.directory(), existing.name()));
  }

  public boolean isBorrowed() {
    return kind == Kind.CALLERS;
  }

  public Directory directory() {
    return directory;
  }

  /** Returns the file's name, which it must have by now. */
  public Entry entry() {
    return new Entry(directory, requireNonNull(name).get());
  }

  /** Gives the file a temp name, if it has none yet. */
  Entry named(Settings settings) throws IOException {
    if (name == null) {
      Entry temp = selfLockedName(directory, settings);
      file().link(temp);
      name = temp::name;
    }
    return entry();
  }

  /** Returns the descriptor that created the file, or after {@link #closeFile} one for metadata. */
  public OpenFile file() throws IOException {
    if (file == null) {
      file = entry().open(OpenFile.Access.METADATA);
    }
    return file;
  }

  /** Shuts others out and lets this process set any metadata, which may give the file away. */
  Metadata makePrivate(Settings settings, Target target) throws IOException {
    if (firstOwner == NOT_NOTED) {
      firstOwner = file().undatedStatus().uid();
    } else {
      takeBack(file());
    }
    Metadata metadata = new Metadata(settings, target, file());
    metadata.makePrivate();
    return metadata;
  }

  /** A process may be allowed to give a file away, and then not to change or remove it. */
  private void takeBack(OpenFile open) throws IOException {
    FileStatus status = open.status();
    if (firstOwner != NOT_NOTED && status.isFile() && status.uid() != firstOwner) {
      try {
        open.setOwner(firstOwner);
      } catch (IOException e) {
        Refusals.tolerate(e, "", unreported -> {});
      }
    }
  }

  /** Syncs the file, and closes it for its rename. */
  public void sync(Operation operation, Path target) throws IOException {
    operation.syncs.syncFile(named(operation.settings), file, target);
    closeFile();
  }

  /** Closes the descriptor, unless that guards the file. Some write errors show only now. */
  public void closeFile() throws IOException {
    if (kind != Kind.SELF_LOCKED) {
      try (OpenFile closing = file) {
        file = null;
      }
    }
  }

  /** Saves memory, for a file under its temp name that waits among very many. */
  public void pack() {
    name = Names.packed(entry().name());
  }

  /** Sends all of the content somewhere, and returns its size. */
  long copyTo(Destination destination) throws IOException {
    try (OpenFile reopened = kind == Kind.SELF_LOCKED ? null : entry().open(OpenFile.Access.READ)) {
      return destination.takeFrom(reopened == null ? file() : reopened);
    }
  }

  public FileVersion version() throws IOException {
    return Versions.of(this::copyTo);
  }

  /** Says whether closing is to remove the file's name. */
  public void removeOnClose(boolean remove) {
    removeOnClose = remove && !isBorrowed();
  }

  /** Puts the content under a name that sweeps and closing leave alone, and returns that. */
  public Entry keep(Operation operation, Target target, boolean besideTarget) throws IOException {
    if (isExposedToSweeps()) {
      named(operation.settings);
      keepAs(
          operation,
          target,
          directoryToKeepIn(operation, target, besideTarget).entry(Names.kept()));
    }
    removeOnClose = false;
    return entry();
  }

  /** Gives the content that name, which closing leaves alone. */
  public void keepAs(Operation operation, Target target, Entry kept) throws IOException {
    moveOrCopy(operation, entry(), kept, target);
    operation.syncs.changed(directory);
    directory = kept.directory();
    name = kept::name;
    operation.syncs.changed(directory);
    removeOnClose = false;
  }

  /** Keeps the content after a failure, under its temp name if no better one can be had. */
  Optional<Path> rescue(
      Operation operation, Target target, boolean besideTarget, Throwable failure) {
    try {
      keep(operation, target, besideTarget);
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
      removeOnClose = false;
    }
    if (name == null || entry().isKnownToBeFree()) {
      return Optional.empty();
    } else if (isExposedToSweeps()) {
      Log.warn(
          "Move " + entry().path() + " before a sweep removes it: it is for " + target.given(),
          failure);
    }
    return Optional.of(entry().path());
  }

  private boolean isExposedToSweeps() {
    return !isBorrowed() && (name == null || Names.owner(name.get().toString()) != null);
  }

  /** A sweep removes a private directory whole, so kept content needs a place that is as safe. */
  public Directory directoryToKeepIn(Operation operation, Target target, boolean besideTarget)
      throws IOException {
    if (!operation.directories.isPrivate(directory)) {
      return directory;
    } else if (kind == Kind.LINK || (besideTarget && target.directory().isWritable())) {
      return target.directory();
    }
    makePrivate(operation.settings, target);
    closeFile();
    return operation.directories.around(directory);
  }

  /** A failure never removes the content. */
  private void moveOrCopy(Operation operation, Entry temp, Entry kept, Target target)
      throws IOException {
    try {
      directory.rename(temp.name(), kept);
      return;
    } catch (IOException noRenameThereOrReplyLost) {
      if (kept.status() != null) {
        return;
      }
    }
    try {
      directory.copy(temp.name(), kept);
      operation.syncs.syncFile(kept, null, target.given());
    } catch (IOException | RuntimeException e) {
      Cleanup.after(
          e,
          () -> {
            if (temp.status() != null) {
              kept.delete();
            }
          });
      throw e;
    }
    Cleanup.logging(temp::delete);
  }

  @Override
  public void close() throws IOException {
    boolean remove = removeOnClose && name != null;
    removeOnClose = false;
    // A file's own lock goes last: it is what keeps sweeps away.
    try (OpenFile lock = kind == Kind.SELF_LOCKED ? file : null;
        Closeable removal = remove ? this::remove : null) {
      closeFile();
    }
  }

  /** The owner or ACL that it got from the target may forbid that. A link shares the original's. */
  private void remove() throws IOException {
    try {
      entry().deleteTree();
    } catch (IOException e) {
      if (!ErrorKind.of(e).meansDenied() || kind == Kind.LINK) {
        throw e;
      }
      try (OpenFile denied = entry().open(OpenFile.Access.METADATA)) {
        takeBack(denied);
        denied.clearAccessList();
      }
      entry().deleteTree();
    }
  }
}
