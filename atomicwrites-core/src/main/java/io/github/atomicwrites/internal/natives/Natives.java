package io.github.atomicwrites.internal.natives;

import io.github.atomicwrites.internal.io.Log;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says which native calls can be made. It names no JNA class, so it loads without JNA; the first
 * question about a path of the default file system loads that.
 */
public final class Natives {
  private static final String SYSTEM = System.getProperty("os.name", "");

  private Natives() {}

  /** Returns whether a path is the operating system's own, and not another provider's. */
  public static boolean isNative(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault());
  }

  /** Returns whether {@link Linux} can serve this path. */
  public static boolean linuxServes(Path path) {
    return isNative(path) && linux();
  }

  /** Returns whether {@link Linux} is usable. */
  public static boolean linux() {
    return Loaded.LINUX;
  }

  /** Returns the calls of macOS, or null if they cannot serve this path. */
  public static @Nullable MacOs macOs(Path path) {
    return isNative(path) ? Loaded.MAC_OS : null;
  }

  /** Returns the calls of Windows, or null if they cannot serve this path. */
  public static @Nullable Windows windows(Path path) {
    return isNative(path) ? Loaded.WINDOWS : null;
  }

  /** Lambdas, because a method reference would link its class outside the guard. */
  private static final class Loaded {
    static final boolean LINUX =
        load(
                "Linux",
                () -> {
                  LibC.load();
                  return true;
                },
                "ACLs and security labels are not kept, and a killed writer leaves a temp file")
            != null;
    static final @Nullable MacOs MAC_OS =
        load("Mac", () -> MacOs.load(), "ACLs are not kept, and create-only needs hard links");
    static final @Nullable Windows WINDOWS =
        load(
            "Windows",
            () -> Windows.load(),
            "any open reader blocks a replacement, and a power cut may undo a finished write");

    private static <T> @Nullable T load(String system, Supplier<T> binding, String lost) {
      try {
        return SYSTEM.startsWith(system) ? binding.get() : null;
      } catch (LinkageError | RuntimeException e) {
        Log.warnOnce(
            "Native calls are unavailable ("
                + (e instanceof ExceptionInInitializerError ? e.getCause() : e)
                + "), so the portable committer is used. Writes stay atomic, but "
                + lost
                + ".");
        return null;
      }
    }
  }
}
