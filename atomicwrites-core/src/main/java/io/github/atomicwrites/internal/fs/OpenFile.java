package io.github.atomicwrites.internal.fs;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open file or directory. Interrupts do not affect it. */
public interface OpenFile extends Source, Closeable {
  /** What a file is opened for. */
  enum Access {
    READ,
    WRITE,
    /** Its status, mode, owner and attributes alone. That needs no right to its content. */
    METADATA
  }

  /** Writes some bytes at the position, and returns how many. */
  int write(ByteBuffer from, long position) throws IOException;

  long size() throws IOException;

  /** Cuts the file to at most that size. */
  void truncate(long size) throws IOException;

  /** Starts writing the content to storage, where that can be asked for. Errors wait for a sync. */
  default void startWriteBack() {}

  /** Says that no more is written, for a system that shows content only once it is closed. */
  default void finishWriting() throws IOException {}

  /**
   * Locks a range against other processes, without waiting.
   *
   * @return what unlocks it, or null if it is taken
   * @see Directory#hasDescriptorLocks
   */
  @Nullable Closeable tryLock(long start, long length, boolean shared) throws IOException;

  /** Gives a name to a file from {@link Directory#createUnnamed}. */
  default void link(Entry name) throws IOException {
    throw new UnsupportedOperationException("the file has a name");
  }

  FileStatus status() throws IOException;

  /** The same, but its time means nothing. That is cheaper for a file that will yet be changed. */
  default FileStatus undatedStatus() throws IOException {
    return status();
  }

  /** Sets the permission, set-id and sticky bits. */
  void setMode(int mode) throws IOException;

  void setOwner(int uid) throws IOException;

  void setGroup(int gid) throws IOException;

  /** Sets the modification time to now. */
  void touch() throws IOException;

  /** Returns whether it is known, cheaply, that neither file has an attribute, ACL or label. */
  default boolean bothLackAttributes(Entry other) throws IOException {
    return false;
  }

  /**
   * Gives this file the model's extended attributes and ACL. The mode is to be set afterwards. A
   * temp file may be replaced by an equal one for that, and so get another identity.
   *
   * @param lost is told of each thing that could not be kept
   * @return the bits of a mode that can now be set without anyone gaining access
   */
  int copyAttributes(OpenFile model, Consumer<String> lost) throws IOException;

  /** Returns the permissions that no group entry of the file's ACL, if it has one, withholds. */
  default int grantedToEveryGroup() throws IOException {
    return 07;
  }

  /** Makes an empty file as private as the original, where that takes an ACL or encryption. */
  default void copyAccessList(Entry original) throws IOException {}

  /** Undoes {@link #copyAccessList}, whose ACL may forbid the file's deletion. */
  default void clearAccessList() throws IOException {}
}
