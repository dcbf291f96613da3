package io.github.atomicwrites.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.io.Backoff;
import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Names;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The lock that updates of one file share. A thread passes three doors: a fair queue for this class
 * loader, the {@link ProcessGate} for this JVM, and the lock file for everyone else.
 */
public final class UpdateLock implements Closeable {
  /** Short, so that a waiting process finds the gaps that a busy one leaves. */
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(3);

  /** How long another user's new lock file may take to get its permissions. */
  private static final Duration CREATION_GRACE = Duration.ofSeconds(1);

  private static final Set<PosixFilePermission> EVERYONE =
      PosixFilePermissions.fromString("rw-rw-rw-");
  private static final Map<String, Waiters> QUEUES = new ConcurrentHashMap<>();

  private final Path file;
  private final Path lockFile;
  private final Duration timeout;
  private final Backoff backoff;
  private final List<Closeable> releases = new ArrayList<>();

  private UpdateLock(Path file, Duration timeout) {
    this.file = file;
    this.lockFile = file.resolveSibling(Names.lock(file.getFileName().toString()));
    this.timeout = timeout;
    this.backoff = new Backoff(timeout, LONGEST_PAUSE);
  }

  /**
   * Takes the lock of an absolute path whose last name is not to be followed.
   *
   * @throws InterruptedIOException if the thread has to wait and is interrupted; the flag stays set
   * @throws IllegalStateException if this thread holds it already
   */
  public static UpdateLock acquire(Path file, Duration timeout) throws IOException {
    UpdateLock lock = new UpdateLock(file, timeout);
    try {
      lock.acquire();
      return lock;
    } catch (Throwable e) {
      Cleanup.after(e, lock);
      throw e;
    }
  }

  private void acquire() throws IOException {
    Path directory = requireNonNull(file.getParent());
    Object identity = Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    String key =
        (identity == null ? directory.toRealPath() : identity) + "/" + lockFile.getFileName();
    String thread = Thread.currentThread().getId() + "/";
    String me = thread + file.getFileName();
    String holder = ProcessGate.holder(key);
    if (holder != null && holder.startsWith(thread)) {
      if (holder.equals(me) || directoryIgnoresCase()) {
        throw new IllegalStateException(file + " is already being updated by this thread");
      }
      return; // Another file, whose name differs only in case, and whose lock covers this one.
    }
    queue(key);
    ProcessGate gate;
    while ((gate = ProcessGate.tryEnter(key, me)) == null) {
      pause();
    }
    releases.add(0, gate);
    FileChannel channel = open();
    releases.add(0, channel);
    while (channel.tryLock() == null) {
      pause();
    }
  }

  private boolean directoryIgnoresCase() {
    String name = lockFile.getFileName().toString();
    return Files.exists(lockFile.resolveSibling(name.toUpperCase(Locale.ROOT)));
  }

  private void queue(String key) throws IOException {
    Waiters waiters = QUEUES.compute(key, (k, old) -> (old == null ? new Waiters() : old).joined());
    releases.add(() -> QUEUES.computeIfPresent(key, (k, old) -> --old.count == 0 ? null : old));
    // An interrupt breaks a wait, not an update that need not wait.
    boolean free = !waiters.turn.hasQueuedThreads() && waiters.turn.tryAcquire();
    try {
      if (!free && !waiters.turn.tryAcquire(backoff.remainingNanos(), TimeUnit.NANOSECONDS)) {
        throw timedOut();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted();
    }
    releases.add(0, waiters.turn::release);
  }

  /** Opens first and creates second: sticky directories refuse O_CREAT on another user's file. */
  private FileChannel open() throws IOException {
    Backoff grace = new Backoff(CREATION_GRACE, LONGEST_PAUSE);
    while (true) {
      try {
        if (Files.notExists(lockFile, NOFOLLOW_LINKS)) {
          Files.createFile(lockFile);
        }
        shareWithOtherUsers();
        return FileChannel.open(lockFile, WRITE, NOFOLLOW_LINKS);
      } catch (FileAlreadyExistsException | AccessDeniedException | NoSuchFileException e) {
        if (grace.remainingNanos() <= 0 || !Files.exists(lockFile, NOFOLLOW_LINKS)) {
          throw e;
        }
        grace.pause();
      }
    }
  }

  /** Runs at every use, to finish the work of a creator that died. */
  private void shareWithOtherUsers() throws IOException {
    var attributes = Files.readAttributes(lockFile, BasicFileAttributes.class, NOFOLLOW_LINKS);
    if (!attributes.isRegularFile()) {
      throw new FileSystemException(lockFile.toString(), null, lockFile + " is not a regular file");
    }
    var view = Files.getFileAttributeView(lockFile, PosixFileAttributeView.class, NOFOLLOW_LINKS);
    try {
      if (view != null
          && attributes.size() == 0
          && !view.readAttributes().permissions().containsAll(EVERYONE)) {
        view.setPermissions(EVERYONE);
      }
    } catch (FileSystemException notOursOrNoModesThere) {
      // Opening it will show whether that matters.
    }
  }

  private void pause() throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    } else if (backoff.remainingNanos() <= 0) {
      throw timedOut();
    }
    backoff.pause();
  }

  private IOException timedOut() {
    return new FileSystemException(
        file.toString(),
        null,
        "timed out after "
            + timeout.toMillis()
            + " ms, as another update holds "
            + lockFile.getFileName()
            + "; raise lockTimeout (lock-timeout) if updates take that long");
  }

  private IOException interrupted() {
    return new InterruptedIOException(
        file + ": interrupted while waiting for its update lock. The target is unchanged.");
  }

  /** Releases the lock. The lock file stays, since removing it would let two holders in. */
  @Override
  public void close() {
    Cleanup.logging(() -> Cleanup.all(releases));
    releases.clear();
  }

  /** The threads that want one lock. The count changes only inside the map's own lock. */
  private static final class Waiters {
    final Semaphore turn = new Semaphore(1, true);
    int count;

    Waiters joined() {
      count++;
      return this;
    }
  }
}
