package io.github.atomicwrites.internal.lock;

import io.github.atomicwrites.internal.io.Backoff;
import io.github.atomicwrites.internal.io.Cleanup;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The lock that updates of one file share. A thread passes three doors: a fair queue for this class
 * loader, the {@link ProcessGate} for this JVM, and the lock file for everyone else.
 */
public final class UpdateLock implements Closeable {
  /** Short, so that a lock is not idle for long while a process waits for it. */
  static final Duration LONGEST_PAUSE = Duration.ofMillis(3);

  /**
   * How long a process waits before it claims to be next, since each hand-over idles the lock, and
   * how long it respects another's claim, since that process may be stopped.
   */
  private static final Duration PATIENCE = Duration.ofMillis(20);

  // Bytes of the lock file: the lock itself, and the place of the process that is next.
  private static final long HELD = 0;
  private static final long NEXT = 1;

  private static final Map<String, Waiters> QUEUES = new ConcurrentHashMap<>();

  private final Path file;
  private final Duration timeout;
  private final boolean nativeCalls;
  private final Backoff backoff;
  private final List<Closeable> releases = new ArrayList<>();

  private UpdateLock(Path file, Duration timeout, boolean nativeCalls) {
    this.file = file;
    this.timeout = timeout;
    this.nativeCalls = nativeCalls;
    this.backoff = new Backoff(timeout, LONGEST_PAUSE);
  }

  /**
   * Takes the lock of an absolute path whose last name is not to be followed.
   *
   * @throws InterruptedIOException if the thread has to wait and is interrupted; the flag stays set
   * @throws IllegalStateException if this thread holds it already
   */
  public static UpdateLock acquire(Path file, Duration timeout, boolean nativeCalls)
      throws IOException {
    UpdateLock lock = new UpdateLock(file, timeout, nativeCalls);
    try {
      lock.acquire();
      return lock;
    } catch (Throwable e) {
      Cleanup.after(e, lock);
      throw e;
    }
  }

  private void acquire() throws IOException {
    Path exact = LockFile.exact(file);
    Lockable open = enter(exact);
    Path shared = LockFile.shared(file, exact);
    if (!shared.equals(exact)) {
      close();
      open = enter(shared);
    }
    lock(open);
  }

  /** Opens the lock file, as the only thread of this JVM that has it open. */
  private Lockable enter(Path lockFile) throws IOException {
    String key = LockFile.key(lockFile);
    String thread = Long.toString(Thread.currentThread().getId());
    if (thread.equals(ProcessGate.holder(key))) {
      throw new IllegalStateException(file + " is already being updated by this thread");
    }
    queue(key);
    ProcessGate gate;
    while ((gate = ProcessGate.tryEnter(key, thread)) == null) {
      pause();
    }
    releases.add(0, gate);
    Lockable open = LockFile.open(lockFile, nativeCalls);
    releases.add(0, open);
    return open;
  }

  /** Without a place in line, a process that updates in a loop would starve all that poll. */
  private void lock(Lockable open) throws IOException {
    Backoff patience = new Backoff(PATIENCE, LONGEST_PAUSE);
    Closeable next = null;
    while (true) {
      next = next == null ? open.tryLock(NEXT, 1) : next;
      boolean overdue = patience.remainingNanos() <= 0 || backoff.remainingNanos() <= 0;
      Closeable held = next != null || overdue ? open.tryLock(HELD, 1) : null;
      if (next != null && (held != null || !overdue)) {
        next.close();
        next = null;
      }
      if (held != null) {
        // If an unlock fails inside close, the JDK leaves the descriptor open and the lock held.
        releases.add(0, held);
        return;
      }
      pause();
    }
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
            + " ms, as another update holds its lock; raise lockTimeout (lock-timeout) if updates take that long");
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
