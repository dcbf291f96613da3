package io.github.atomicwrites.internal.support;

import io.github.atomicwrites.IoConsumer;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Overlaps blocking calls on a bounded set of daemon threads that end when idle. The caller works
 * too and nothing is queued, so threads stuck on one mount never stall work on another.
 */
public final class Parallel {
  /** Btrfs pauses for a tick before each log commit, so it needs this many syncs in each. */
  private static final int MOST_THREADS = 128;

  private static final int FEW = 4;

  private Parallel() {}

  /** Acts on every item, or stops at the first failure. All work has ended when this does. */
  public static <T> void forEach(List<T> items, IoConsumer<T> action) throws IOException {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
    Semaphore ended = new Semaphore(0);
    Runnable worker =
        () -> {
          try {
            for (int i; (i = next.getAndIncrement()) < items.size(); ) {
              action.accept(items.get(i));
            }
          } catch (Throwable e) {
            next.set(items.size());
            Throwable first = firstFailure.compareAndExchange(null, e);
            if (first != null && first != e) {
              first.addSuppressed(e);
            }
          } finally {
            ended.release();
          }
        };
    int workers = 1;
    while (workers < Math.min(items.size(), MOST_THREADS)
        && next.get() < items.size()
        && start(worker)) {
      workers++;
    }
    worker.run();
    ended.acquireUninterruptibly(workers);
    Throwable failure = firstFailure.get();
    if (failure != null) {
      throw Threads.rethrow(failure);
    }
  }

  /** Runs every action, and throws the first failure. A few are run in order, by the caller. */
  public static void all(List<? extends Closeable> actions) throws IOException {
    if (actions.size() <= FEW) {
      Cleanup.all(actions);
      return;
    }
    List<Closeable> failures = Collections.synchronizedList(new ArrayList<>());
    forEach(
        actions,
        action -> {
          try {
            action.close();
          } catch (IOException | RuntimeException e) {
            failures.add(
                () -> {
                  throw e;
                });
          }
        });
    Cleanup.all(failures);
  }

  private static boolean start(Runnable worker) {
    try {
      Helpers.POOL.execute(worker);
      return true;
    } catch (RejectedExecutionException | OutOfMemoryError noThreadToSpare) {
      return false;
    }
  }

  /** A class of its own, which a single write does not have to load. */
  private static final class Helpers {
    static final ExecutorService POOL =
        new ThreadPoolExecutor(
            0,
            MOST_THREADS,
            2,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> Threads.newDaemon(task, "atomicwrites-sync"));
  }
}
