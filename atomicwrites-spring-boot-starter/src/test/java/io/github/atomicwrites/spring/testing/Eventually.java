package io.github.atomicwrites.spring.testing;

import java.time.Duration;
import org.junit.jupiter.api.function.Executable;

/** Waits for what happens in the background. */
public final class Eventually {
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private Eventually() {}

  /** Repeats the assertions until they hold, or throws their last failure. */
  public static void eventually(Executable assertions) {
    long start = System.nanoTime();
    while (true) {
      try {
        try {
          assertions.execute();
          return;
        } catch (AssertionError e) {
          if (System.nanoTime() - start > PATIENCE.toNanos()) {
            throw e;
          }
          Thread.sleep(20);
        }
      } catch (AssertionError e) {
        throw e;
      } catch (Throwable e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
