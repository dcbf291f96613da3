package io.github.atomicwrites.internal.lock;

import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Log;
import io.github.atomicwrites.internal.io.Names;
import io.github.atomicwrites.internal.natives.Natives;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Hands out temp names that a sweep leaves alone until this is closed or its process dies. Each
 * name carries the id of a locked lease file in the same directory.
 */
public final class Leases implements Closeable {
  /** Beyond this many directories, a lease is a hard link to the last, to save descriptors. */
  private static final int OWN_DESCRIPTORS = 32;

  private static final int ATTEMPTS = 100;

  private final Map<Path, String> owners = new HashMap<>();
  private final List<Closeable> releases = new ArrayList<>();
  private @Nullable Path lastLocked;
  private final boolean nativeCalls;

  /** Without native calls, JNA is not loaded. */
  public Leases(boolean nativeCalls) {
    this.nativeCalls = nativeCalls;
  }

  /** Returns a fresh temp path in the directory. */
  public Path newTemp(Path directory, String suffix) throws IOException {
    String owner = owners.get(directory);
    if (owner == null) {
      owner = linkLast(directory);
      for (int attempt = 1; owner == null; attempt++) {
        if (attempt > ATTEMPTS) {
          throw new FileSystemException(directory.toString(), null, "new files there vanish");
        }
        owner = tryLock(directory);
      }
      owners.put(directory, owner);
    }
    return directory.resolve(Names.temp(owner, suffix));
  }

  private @Nullable String linkLast(Path directory) {
    if (owners.size() < OWN_DESCRIPTORS || lastLocked == null) {
      return null;
    }
    Path link = directory.resolve(lastLocked.getFileName());
    releases.add(() -> Files.deleteIfExists(link));
    try {
      Files.createLink(link, lastLocked);
      return Names.owner(link.getFileName().toString());
    } catch (IOException | UnsupportedOperationException noHardLinkThere) {
      return null;
    }
  }

  /** Returns null if a sweep got to the lease between its creation and its locking. */
  private @Nullable String tryLock(Path directory) throws IOException {
    String owner = Names.randomId();
    Path lease = directory.resolve(Names.lease(owner));
    ProcessGate gate = ProcessGate.tryEnter(owner, "writer");
    if (gate == null) {
      return null;
    }
    Lockable file;
    try {
      file = new Lockable(lease, true, nativeCalls);
    } catch (Throwable e) {
      Cleanup.after(e, () -> Files.deleteIfExists(lease)); // An error may hide a success.
      gate.close();
      throw e;
    }
    releases.addAll(List.of(file, () -> Files.deleteIfExists(lease), gate));
    try {
      if (file.tryLock(0, Long.MAX_VALUE) == null) {
        return null;
      }
    } catch (IOException | UnsupportedOperationException noLocksThere) {
      // A sweep cannot take the lock either, and leaves what it cannot judge.
      Log.warnOnce("Files cannot be locked in " + directory + ", so sweeps leave orphans there");
    }
    // Another provider may show a file only once it is closed, and no other process sweeps there.
    if (Natives.isNative(lease) && Files.notExists(lease)) {
      return null;
    }
    lastLocked = lease;
    return owner;
  }

  @Override
  public void close() throws IOException {
    try {
      Cleanup.all(releases);
    } finally {
      releases.clear();
      owners.clear();
    }
  }
}
