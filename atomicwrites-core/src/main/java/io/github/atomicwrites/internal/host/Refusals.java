package io.github.atomicwrites.internal.host;

import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells a refusal to set metadata, which a write survives, from failing storage. */
public final class Refusals {
  private static final Set<Errno> FAILURES =
      EnumSet.of(Errno.EIO, Errno.ENOSPC, Errno.EDQUOT, Errno.EROFS, Errno.ENOENT, Errno.ESTALE);

  private Refusals() {}

  /** Reports what was lost to a refusal, and rethrows anything else. */
  public static void tolerate(IOException e, String what, Consumer<String> lost)
      throws IOException {
    if (!(e instanceof FileSystemException) || FAILURES.contains(Errno.of(e))) {
      throw e;
    }
    lost.accept(what + " (" + Errno.reason(e) + ")");
  }
}
