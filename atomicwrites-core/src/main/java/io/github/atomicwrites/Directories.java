package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Parallel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes directories, and syncs each one that an operation has changed. */
final class Directories {
  /**
   * New directories whose names may not be on disk yet. Whoever publishes beneath one syncs its
   * parent, since the operation that made it may be slower, or its sync may have failed.
   */
  private static final Set<Path> UNSYNCED = ConcurrentHashMap.newKeySet();

  private final Settings settings;
  private final Set<Path> changed = new LinkedHashSet<>(4);
  private final List<Path> unsyncable = new CopyOnWriteArrayList<>();

  Directories(Settings settings) {
    this.settings = settings;
  }

  /** Makes a directory and its missing parents, alongside others who are doing the same. */
  void make(Path directory) throws IOException {
    Path parent = directory.getParent();
    if (parent == null || Files.isDirectory(directory)) {
      return;
    }
    make(parent);
    if (settings.fsync == FsyncPolicy.FULL) {
      UNSYNCED.add(directory);
    }
    try {
      Files.createDirectory(directory);
    } catch (IOException e) {
      if (!Files.isDirectory(directory)) {
        UNSYNCED.remove(directory);
        throw e instanceof FileAlreadyExistsException
            ? Errno.ENOTDIR.exception(directory, null, Errno.ENOTDIR.text())
            : e;
      }
    }
    changed(parent);
    changed(directory);
  }

  /** Notes that a directory's entries have changed. */
  void changed(Path directory) {
    if (settings.fsync == FsyncPolicy.FULL) {
      changed.add(directory);
    }
  }

  /** The last step: makes a change that has been published durable. */
  FsyncPolicy syncPublished(Path target) throws NotDurableException {
    try {
      syncChanged();
    } catch (IOException e) {
      throw new NotDurableException(target, e);
    } catch (RuntimeException e) {
      throw new NotDurableException(target, new IOException(e));
    }
    return unsyncable.isEmpty() ? settings.fsync : FsyncPolicy.FILE;
  }

  /** Returns what was reached for a file in the directory, when others may have fared worse. */
  FsyncPolicy durabilityIn(Path directory) {
    return unsyncable.stream().anyMatch(directory::startsWith) ? FsyncPolicy.FILE : settings.fsync;
  }

  /** Tries each changed directory exactly once, even after one has failed. */
  void syncChanged() throws IOException {
    if (changed.isEmpty()) {
      return;
    }
    List<Path> fresh = UNSYNCED.isEmpty() ? List.of() : addParentsOfUnsynced();
    List<Closeable> syncs = new ArrayList<>();
    changed.forEach(directory -> syncs.add(() -> sync(directory)));
    changed.clear();
    Parallel.all(syncs);
    if (!fresh.isEmpty()) {
      fresh.forEach(UNSYNCED::remove);
    }
  }

  /** Returns the new directories at or above the changed ones, whose parents now count as such. */
  private List<Path> addParentsOfUnsynced() {
    List<Path> fresh = new ArrayList<>();
    for (Path directory : List.copyOf(changed)) {
      for (Path parent; (parent = directory.getParent()) != null; directory = parent) {
        if (UNSYNCED.contains(directory)) {
          fresh.add(directory);
          changed.add(parent);
        }
      }
    }
    return fresh;
  }

  /** Syncs one directory now, unless the policy is NONE. Several threads may call this at once. */
  void sync(Path directory) throws IOException {
    if (settings.fsync == FsyncPolicy.NONE) {
      return;
    }
    Work<Boolean> sync = () -> syncOnce(directory);
    if (!settings.events.timed(WriteListener.Step.SYNC_DIRECTORY, directory, sync)) {
      unsyncable.add(directory);
      settings.events.downgrade(
          WriteListener.Downgrade.DIRECTORY_SYNC,
          directory,
          directory,
          "the directory cannot be synced, so a power cut may undo a finished write");
    }
  }

  /** Keeps the end of the operation from repeating a sync that has failed. */
  private boolean syncOnce(Path directory) throws IOException {
    try {
      return settings.committer().syncDirectory(directory);
    } catch (IOException | RuntimeException e) {
      synchronized (this) {
        changed.remove(directory);
      }
      throw e;
    }
  }
}
