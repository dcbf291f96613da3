package io.github.atomicwrites;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * Many writes that share their syncs. Each file is replaced atomically, but the set is not: a crash
 * during {@link #commit} can leave some files new and some old.
 *
 * <p>If a write fails, the whole batch is discarded. Writing one target twice ends as two writes in
 * a row would, except that replaced content is never published and is reported as a skip.
 *
 * <p>Use it from one thread at a time. Later releases may add methods, so do not implement it.
 */
public interface WriteBatch extends Closeable {
  /** Stages the bytes. Nothing is visible until the commit. */
  void write(Path target, byte[] content) throws IOException;

  /** Stages what the callback writes to a buffered stream. Nothing is visible until the commit. */
  void write(Path target, IoConsumer<OutputStream> content) throws IOException;

  /** Stages the text in the configured charset. Nothing is visible until the commit. */
  void writeString(Path target, CharSequence text) throws IOException;

  /**
   * Publishes the files in the order they were written, then syncs each directory once.
   *
   * @return one result for each write, in order
   * @throws IncompleteCommitException if it stopped after the first rename; it lists the published
   *     files, and the rest are kept
   * @throws NotDurableException if all were published and a directory sync failed
   * @throws IOException for any other failure; nothing was published
   * @throws IllegalStateException if the batch is committed, closed or has failed
   */
  List<WriteResult> commit() throws IOException;

  /** Discards the staged files, unless they were committed. A second call does nothing. */
  @Override
  void close() throws IOException;
}
