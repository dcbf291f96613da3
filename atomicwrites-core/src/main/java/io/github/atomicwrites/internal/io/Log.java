package io.github.atomicwrites.internal.io;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The library's one logger. */
public final class Log {
  private static final System.Logger LOGGER = System.getLogger("io.github.atomicwrites");
  private static final int MAX_REMEMBERED = 1000;
  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

  private Log() {}

  /** Warns of a failure that the caller will not see. */
  public static void warn(String message, @Nullable Throwable cause) {
    LOGGER.log(System.Logger.Level.WARNING, message, cause);
  }

  /** Warns of a lasting condition, unless that was already done. */
  public static void warnOnce(String message) {
    if (SAID.size() >= MAX_REMEMBERED) {
      SAID.clear();
    }
    if (SAID.add(message)) {
      warn(message, null);
    }
  }
}
