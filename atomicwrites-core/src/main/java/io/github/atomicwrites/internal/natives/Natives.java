package io.github.atomicwrites.internal.natives;

import io.github.atomicwrites.internal.io.Log;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Says whether native calls can be made. It names no JNA class, so it loads without JNA. */
public final class Natives {
  private static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");

  private Natives() {}

  /** Returns whether {@link Linux} can serve this path. The first call loads JNA. */
  public static boolean linuxServes(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault()) && linux();
  }

  /** Returns whether {@link Linux} is usable. The first call loads JNA. */
  public static boolean linux() {
    return LINUX && Loaded.LIBC;
  }

  private static final class Loaded {
    static final boolean LIBC = load();

    private static boolean load() {
      try {
        LibC.load();
        return true;
      } catch (LinkageError | RuntimeException e) {
        Log.warnOnce(
            "Native calls are unavailable ("
                + e
                + "), so the portable committer is used. Writes stay atomic and durable, but ACLs"
                + " and security labels are not kept, and a killed writer leaves a temp file.");
        return false;
      }
    }
  }
}
