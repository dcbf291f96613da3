package io.github.atomicwrites.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/** Opens the files that are locked. */
public final class Channels {
  private Channels() {}

  /** Opens a file, and never through a final symbolic link. */
  public static FileChannel openItself(Path file, OpenOption access) throws IOException {
    try {
      return FileChannel.open(file, access, NOFOLLOW_LINKS);
    } catch (IllegalArgumentException | UnsupportedOperationException providerWithoutLinks) {
      return FileChannel.open(file, access);
    }
  }
}
