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
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes directories, and syncs each one that an operation has changed. */
final class Directories {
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
    try {
      Files.createDirectory(directory);
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(directory)) {
        throw Errno.ENOTDIR.exception(directory, null, Errno.ENOTDIR.text());
      }
    }
    changed(parent);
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
    List<Closeable> syncs = new ArrayList<>();
    changed.forEach(directory -> syncs.add(() -> sync(directory)));
    changed.clear();
    Parallel.all(syncs);
  }

  /** Syncs one directory now, unless the policy is NONE. Several threads may call this at once. */
  void sync(Path directory) throws IOException {
    if (settings.fsync == FsyncPolicy.NONE) {
      return;
    }
    Work<Boolean> sync = () -> settings.committer().syncDirectory(directory);
    if (!settings.events.timed(WriteListener.Step.SYNC_DIRECTORY, directory, sync)) {
      unsyncable.add(directory);
      settings.events.downgrade(
          WriteListener.Downgrade.DIRECTORY_SYNC,
          directory,
          directory,
          "the directory cannot be synced, so a power cut may undo a finished write");
    }
  }
}
