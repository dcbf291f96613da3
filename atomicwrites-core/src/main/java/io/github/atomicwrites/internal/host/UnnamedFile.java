package io.github.atomicwrites.internal.host;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A file that has no name yet and so vanishes with its process. It is write-locked until closed,
 * which tells a sweep that it is in use once it has a name.
 */
public interface UnnamedFile extends Closeable {
  /** Returns a path that leads to the file, from this process alone, until it is closed. */
  Path path();

  /** Gives the file a name, which must be free. */
  void link(Path name) throws IOException;
}
