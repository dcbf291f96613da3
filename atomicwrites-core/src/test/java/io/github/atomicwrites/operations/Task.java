package io.github.atomicwrites.operations;

import io.github.atomicwrites.IoConsumer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Work on a thread of its own. */
final class Task<T> {
  private final FutureTask<T> future;
  final Thread thread;

  Task(Callable<T> work) {
    future = new FutureTask<>(work);
    thread = new Thread(future);
    thread.setDaemon(true);
    thread.start();
  }

  /** Runs the work on that many threads, each with its number, and waits for them all. */
  static void onThreads(int count, IoConsumer<Integer> work) throws Exception {
    List<Task<Integer>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      tasks.add(
          new Task<>(
              () -> {
                work.accept(number);
                return number;
              }));
    }
    for (Task<Integer> task : tasks) {
      task.result();
    }
  }

  /** Runs the work while another thread repeats the check, which runs at least once. */
  static void whileRepeating(Callable<?> check, Callable<?> work) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    Task<Boolean> checks =
        new Task<>(
            () -> {
              do {
                check.call();
              } while (!done.get());
              return true;
            });
    try {
      work.call();
    } finally {
      done.set(true);
    }
    checks.result();
  }

  T result() throws Exception {
    return future.get(5, TimeUnit.MINUTES);
  }

  /** Returns once the thread waits with a time limit, as it does for a lock. */
  Task<T> untilWaiting() throws Exception {
    while (thread.getState() != Thread.State.TIMED_WAITING) {
      if (future.isDone()) {
        throw new AssertionError("it did not wait, and gave " + result());
      }
      Thread.sleep(1);
    }
    return this;
  }
}
