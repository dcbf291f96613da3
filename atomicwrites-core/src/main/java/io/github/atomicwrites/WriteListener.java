package io.github.atomicwrites;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Is told of the steps, retries and downgrades of a writer's operations, but not of its probes.
 *
 * <p>Calls come from any thread, several at once during a batch, so be quick and thread-safe. An
 * exception from a listener is logged and does not affect the write.
 */
public interface WriteListener {
  /** A timed part of an operation. Later releases may add constants. */
  enum Step {
    /** Waiting for an update lock. */
    LOCK,
    /** Syncing a file's content and metadata. */
    SYNC_FILE,
    /** Renaming a file over its target, with any retries. */
    PUBLISH,
    /** Syncing a directory. */
    SYNC_DIRECTORY
  }

  /** A way in which a write did less than usual. Later releases may add constants. */
  enum Downgrade {
    /** The directory cannot be synced at all. */
    DIRECTORY_SYNC,
    /** An owner, group, mode or attribute could not be set. */
    METADATA,
    /** The target was overwritten in place. */
    IN_PLACE
  }

  /** A step has ended, well or not. The path is the target, or the directory that was synced. */
  default void onStep(Step step, Path path, Duration took) {}

  /** An attempt, counted from 1, met a passing obstacle and will be made again. */
  default void onRetry(Path target, int attempt, IOException cause) {}

  /** A write went ahead with less. The path is the target, or the directory that was not synced. */
  default void onDowngrade(Downgrade downgrade, Path path, String detail) {}
}
