package io.github.atomicwrites;

import static io.github.atomicwrites.Arguments.required;

import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.lock.Leases;
import io.github.atomicwrites.internal.lock.UpdateLock;
import io.github.atomicwrites.platform.FileBlockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call of the writer, or one pending file or batch: what it holds, and how it ends. */
final class Operation implements Closeable {
  final Settings settings;
  final Directories directories;
  private final Leases leases;
  private final Deque<Closeable> resources = new ArrayDeque<>(4);
  private @Nullable IOException fromCaller;
  private @Nullable Shelters shelters;
  private boolean closed;

  Operation(Settings settings) {
    this.settings = settings;
    this.leases = new Leases(settings.nativeCalls);
    this.directories = new Directories(settings);
  }

  /** Runs the steps as a whole operation. */
  static <T> T run(Settings settings, Path target, IoFunction<Operation, T> steps)
      throws IOException {
    Operation operation = new Operation(settings);
    return operation.end(required(target, "target"), () -> steps.apply(operation));
  }

  /** Runs some steps. If they fail, the operation is over and all that it holds is released. */
  <T> T attempt(Path target, Work<T> steps) throws IOException {
    try {
      return steps.run();
    } catch (IOException e) {
      IOException failure = e == fromCaller ? e : Failures.explain(target, e);
      Cleanup.after(failure, this);
      throw failure;
    } catch (Throwable e) {
      Cleanup.after(e, this);
      throw e;
    }
  }

  /** Runs the last steps. Once they have succeeded, a failed clean-up is only logged. */
  <T> T end(Path target, Work<T> steps) throws IOException {
    T result = attempt(target, steps);
    Cleanup.logging(this);
    return result;
  }

  /** Runs the caller's code, whose exceptions pass through as they are. */
  <T> void lend(T value, IoConsumer<T> callback) throws IOException {
    try {
      callback.accept(value);
    } catch (IOException e) {
      fromCaller = e;
      throw e;
    }
  }

  /** Closes the resource when the operation ends, before those that were held earlier. */
  <T extends Closeable> T hold(T resource) {
    resources.push(resource);
    return resource;
  }

  /** Returns a fresh temp path, which sweeps leave alone while the operation lasts. */
  Path newTemp(Path directory) throws IOException {
    return leases.newTemp(directory, settings.tempSuffix);
  }

  /** Returns a directory in the place that only this user can enter, while the operation lasts. */
  Path shelterIn(Path place) throws IOException {
    if (shelters == null) {
      shelters = new Shelters(settings);
    }
    return shelters.in(place, settings);
  }

  boolean isShelter(Path directory) {
    return shelters != null && shelters.contains(directory);
  }

  /** Waits for the target's update lock, and holds it until the operation ends. */
  void lock(Target target) throws IOException {
    Work<UpdateLock> acquire =
        () -> UpdateLock.acquire(target.path, settings.lockTimeout, settings.nativeCalls);
    hold(settings.events.timed(WriteListener.Step.LOCK, target.given, acquire));
  }

  /** Syncs a file that holds content for the target, unless the policy is NONE. */
  void syncFile(Path file, Target target) throws IOException {
    if (settings.fsync != FsyncPolicy.NONE) {
      settings.events.timed(WriteListener.Step.SYNC_FILE, target.given, () -> sync(file, target));
    }
  }

  /** Windows can block the open that a sync needs. A sync that was tried is never repeated. */
  private boolean sync(Path file, Target target) throws IOException {
    Work<Boolean> sync =
        () -> {
          settings.committer().syncFile(file);
          return true;
        };
    try {
      return sync.run();
    } catch (FileBlockedException e) {
      return Retry.whileBlocked(settings, target.given, sync);
    }
  }

  boolean isClosed() {
    return closed;
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      resources.add(leases);
      // A later write will find the directories that this one made, and take them for durable.
      resources.add(directories::syncChanged);
      if (shelters != null) {
        resources.add(shelters); // Last: they hold leases, and are among what is synced.
      }
      List<Closeable> inOrder = new ArrayList<>(resources);
      resources.clear();
      Cleanup.all(inOrder);
    }
  }
}
