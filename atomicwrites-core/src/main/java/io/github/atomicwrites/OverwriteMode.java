package io.github.atomicwrites;

import java.nio.file.FileAlreadyExistsException;

/** What a write does when its target exists. */
public enum OverwriteMode {
  /** Replaces it. */
  REPLACE,
  /** Leaves it and throws {@link FileAlreadyExistsException}. Of racing creators, one wins. */
  FAIL,
  /** Leaves it and reports a skip. Of racing creators, one wins. */
  SKIP,
  /** Leaves it if it has the same bytes, and the configured permissions if any are set. */
  IF_CHANGED
}
