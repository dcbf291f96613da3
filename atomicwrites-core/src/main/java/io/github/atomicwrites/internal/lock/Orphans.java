package io.github.atomicwrites.internal.lock;

import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.Names;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.support.Log;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells a dead writer's temp and lease files from a live one's. */
public final class Orphans {
  private Orphans() {}

  /**
   * Locks a new temp file that has no lease, until it is closed. Returns false if that fails, or if
   * a sweep got to the file's name first.
   */
  public static boolean tryGuard(OpenFile created, @Nullable Entry name) {
    try {
      return created.tryLock(0, Long.MAX_VALUE, false) != null
          && (name == null || name.directory().has(name.name()));
    } catch (IOException leftToALease) {
      return false;
    }
  }

  /**
   * Runs the removal if the file's writer is gone. A live writer has locked its lease or, having
   * none, the file itself. The removal runs under that lock, so that no writer takes it meanwhile.
   */
  public static void ifOrphaned(Entry file, String owner, Closeable removal) throws IOException {
    Optional<String> localLocks = file.directory().mount().localLocks();
    if (localLocks.isPresent()) {
      Log.warnOnce("Sweeps cannot tell a live writer's files from orphans: " + localLocks.get());
      return;
    }
    try (Gate gate = Gate.tryEnter(owner)) {
      if (gate == null) {
        return;
      }
      Entry lease = file.directory().entry(Names.lease(owner));
      Entry witness = lease.status() == null ? file : lease;
      FileStatus status = witness.status();
      if (status == null) {
        return;
      }
      // Opening anything but a regular file could block, and none of those is ever locked.
      try (OpenFile open = status.isFile() ? witness.open(OpenFile.Access.READ) : null) {
        if (open == null || open.tryLock(0, Long.MAX_VALUE, true) != null) {
          removal.close();
        }
      }
    }
  }
}
