package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.natives.LibSystem;
import io.github.atomicwrites.internal.natives.MacOs;
import java.io.IOException;
import java.nio.file.Path;

/** Renames with {@code renamex_np}. Syncs are the JDK's, which uses {@code F_FULLFSYNC}. */
final class MacCommitter extends UnixCommitter {
  private final MacOs macOs;

  MacCommitter(MacOs macOs) {
    this.macOs = macOs;
  }

  @Override
  public String name() {
    return "macos";
  }

  @Override
  void renameExclusively(Path source, Path target) throws IOException {
    macOs.rename(source, target, LibSystem.RENAME_EXCL);
  }

  @Override
  void swap(Path first, Path second) throws IOException {
    macOs.rename(first, second, LibSystem.RENAME_SWAP);
  }
}
