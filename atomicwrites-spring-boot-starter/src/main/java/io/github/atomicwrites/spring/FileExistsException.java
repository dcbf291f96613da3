package io.github.atomicwrites.spring;

import io.github.atomicwrites.OverwriteMode;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;

/** A write under {@link OverwriteMode#FAIL} found its target present, and left it untouched. */
public final class FileExistsException extends AtomicFileException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception, for instance for a mock template to throw. */
  public FileExistsException(Path target, FileAlreadyExistsException cause) {
    super(target, State.UNCHANGED, cause);
  }
}
