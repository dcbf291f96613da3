package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Backoff;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.platform.FileBlockedException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Predicate;

/** Repeats a call that met a passing obstacle, until the retry timeout. */
final class Retry {
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(100);

  private Retry() {}

  /** Repeats a read of a file that another client of a network file system has just replaced. */
  static <T> T whileStale(Settings settings, Path target, Work<T> read) throws IOException {
    return when(e -> Errno.of(e) == Errno.ESTALE, settings, target, read);
  }

  /** Repeats a rename, a delete or an open for as long as another program is in the way. */
  static <T> T whileBlocked(Settings settings, Path target, Work<T> call) throws IOException {
    try {
      return when(FileBlockedException.class::isInstance, settings, target, call);
    } catch (FileBlockedException e) {
      throw Failures.of(
          e,
          target,
          "still blocked after " + settings.retryTimeout.toMillis() + " ms: " + Errno.reason(e),
          "A virus scanner, an indexer or a reader such as FileInputStream probably has it open."
              + " Close that, check the permissions, or raise retryTimeout (retry-timeout).");
    }
  }

  static <T> T when(Predicate<IOException> passing, Settings settings, Path target, Work<T> call)
      throws IOException {
    Backoff backoff = null;
    for (int attempt = 1; ; attempt++) {
      try {
        return call.run();
      } catch (IOException e) {
        backoff = backoff == null ? new Backoff(settings.retryTimeout, LONGEST_PAUSE) : backoff;
        if (!passing.test(e) || backoff.remainingNanos() <= 0) {
          throw e;
        }
        settings.events.retry(target, attempt, e);
        backoff.pause();
      }
    }
  }
}
