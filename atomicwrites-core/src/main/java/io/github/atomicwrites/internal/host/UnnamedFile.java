package io.github.atomicwrites.internal.host;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * A file that has no name yet and so vanishes with its process. It is write-locked until closed,
 * which tells a sweep that it is in use once it has a name.
 */
public interface UnnamedFile extends Closeable {
  /** Returns a path that leads to the file, from this process alone, until it is closed. */
  Path path();

  /** Writes some bytes of a buffer that has an array, and returns how many. */
  int write(ByteBuffer bytes, long position) throws IOException;

  /** Starts writing the content to storage, without waiting. */
  void startWriteBack();

  /** Throws any error of {@link #write} that the file system keeps for the close. */
  void flush() throws IOException;

  /** Describes the file. */
  Stat stat() throws IOException;

  /** Returns whether neither this file nor the other has an extended attribute, ACL or label. */
  boolean isAsBareAs(Path other);

  /** Gives the file a name, which must be free. */
  void link(Path name) throws IOException;
}
