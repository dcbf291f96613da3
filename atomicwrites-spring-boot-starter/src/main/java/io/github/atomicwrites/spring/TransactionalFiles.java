package io.github.atomicwrites.spring;

import io.github.atomicwrites.IoConsumer;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Path;
import org.springframework.core.io.InputStreamSource;

/**
 * Writes that appear when the current Spring transaction commits, and never if it rolls back.
 *
 * <p>Each method stages, validates and syncs its content before it returns. If that fails it throws
 * as the template does, and the write is no part of the transaction. Create-only is checked again
 * just before the commit, so a file that has appeared by then rolls the transaction back.
 *
 * <p>The files are renamed into place after the commit. If one cannot be, the others still are, its
 * content is kept in a hidden file, and the caller of the commit gets an {@link
 * AtomicFileException} whose state is not {@code UNCHANGED}. This is not two-phase commit: a crash
 * or a rival creator between the commit and the rename leaves the file unpublished.
 *
 * <p>With no transaction active, each method throws {@link IllegalStateException}. An instance is
 * thread-safe and may be kept in a field. Later releases may add methods, so do not implement it.
 */
public interface TransactionalFiles {
  /** Stages the bytes. */
  void write(Path target, byte[] content);

  /** Stages what the callback sends to a buffered stream, which it may close. */
  void write(Path target, IoConsumer<OutputStream> content);

  /** Stages the text. What the charset cannot encode is a failure. */
  void writeString(Path target, CharSequence text);

  /** Stages what the callback sends to a buffered writer, which it may close. */
  void writeText(Path target, IoConsumer<Writer> content);

  /** Stages a copy of what the callback leaves in an empty temp file, which it must have closed. */
  void writeFile(Path target, IoConsumer<Path> content);

  /** Stages the rest of the stream, and leaves it open. */
  void copy(InputStream source, Path target);

  /** Stages the content that a file has now. */
  void copy(Path source, Path target);

  /** Stages a {@code Resource} or a {@code MultipartFile}, opening and closing its stream. */
  void copy(InputStreamSource source, Path target);
}
