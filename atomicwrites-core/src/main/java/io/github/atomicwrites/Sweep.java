package io.github.atomicwrites;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.host.MountTable;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Log;
import io.github.atomicwrites.internal.io.Names;
import io.github.atomicwrites.internal.lock.Orphans;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Removes the temp files and leases of dead writers. */
final class Sweep {
  /** Each level holds stack frames and an open directory. */
  private static final int DEEPEST = 200;

  private final Duration minAge;
  private final MountTable mounts;
  private final Instant now = Instant.now();
  private final List<Path> removed = new ArrayList<>();

  private Sweep(Duration minAge, MountTable mounts) {
    this.minAge = minAge;
    this.mounts = mounts;
  }

  static List<Path> run(Settings settings, Path directory, Duration minAge) throws IOException {
    Sweep sweep = new Sweep(minAge, MountTable.seenFrom(directory));
    try {
      sweep.walk(directory, directory.toRealPath(), DEEPEST);
    } catch (IOException e) {
      String problem = "the directory cannot be swept: " + Errno.reason(e);
      throw Failures.of(e, directory, problem, "Name a directory that exists and can be read.");
    }
    Path tempDir = settings.tempDir;
    if (tempDir != null && tempDir.isAbsolute()) {
      leavingFailures(tempDir, () -> sweep.walk(tempDir, tempDir.toRealPath(), 0));
    }
    return Collections.unmodifiableList(sweep.removed);
  }

  /** Paths are reported as the caller spelled them, and mounts are known by their real ones. */
  private void walk(Path directory, Path real, int levels) throws IOException {
    Trees.forEachEntry(
        directory,
        entry -> {
          Path realEntry = real.resolve(entry.getFileName());
          // Asked of the table, since even a look at a mount that hangs would hang.
          if (!mounts.isMountPoint(realEntry)) {
            leavingFailures(entry, () -> visit(entry, realEntry, levels));
          }
        });
  }

  private void visit(Path entry, Path real, int levels) throws IOException {
    String owner = Names.owner(String.valueOf(entry.getFileName()));
    var attributes = Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
    if (owner != null) {
      Duration age = Duration.between(attributes.lastModifiedTime().toInstant(), now);
      if (minAge.isZero() || age.compareTo(minAge) >= 0) {
        Orphans.ifOrphaned(entry, owner, () -> remove(entry));
      }
    } else if (levels > 0
        && attributes.isDirectory()
        && !attributes.isOther()
        && (mounts.isKnown() || onSameDevice(entry))) {
      walk(entry, real, levels - 1);
    }
  }

  private void remove(Path orphan) throws IOException {
    if (Trees.delete(orphan)) {
      removed.add(orphan);
    }
  }

  private static boolean onSameDevice(Path directory) throws IOException {
    Host host = Host.of(directory, false);
    return host.statFollowing(directory).device()
        == host.statFollowing(directory.resolve("..")).device();
  }

  private static void leavingFailures(Path path, Closeable work) {
    try {
      work.close();
    } catch (NoSuchFileException goneMeanwhile) {
      // Its writer finished, or another sweep was quicker.
    } catch (IOException e) {
      Log.warnOnce("A sweep left " + path + " alone: " + Errno.reason(e));
    }
  }
}
