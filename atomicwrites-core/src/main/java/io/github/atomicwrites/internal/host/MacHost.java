package io.github.atomicwrites.internal.host;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.MacOs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Adds what the JDK cannot do on macOS: ACLs, and attributes outside its own name space. */
final class MacHost extends Host {
  private final MacOs macOs;

  MacHost(MacOs macOs) {
    this.macOs = macOs;
  }

  /** Here an ACL overrides the mode, so an inherited entry would expose the staged content. */
  @Override
  public void protect(Path original, Path staged) throws IOException {
    macOs.copyAcl(original, staged);
  }

  @Override
  public void copyAttributes(Path original, Path staged, Consumer<String> lost) throws IOException {
    try {
      macOs.copyAttributes(original, staged);
    } catch (IOException e) {
      if (!Errno.of(e).meansUnsupported()) {
        Refusals.tolerate(e, "extended attributes", lost);
      }
    }
    // Again, because a callback may have put another file in the staged one's place.
    protect(original, staged);
  }

  @Override
  public void unprotect(Path staged) throws IOException {
    macOs.removeAcl(staged);
  }
}
