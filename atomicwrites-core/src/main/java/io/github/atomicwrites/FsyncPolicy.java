package io.github.atomicwrites;

/** How much of a write is forced to storage before it returns. */
public enum FsyncPolicy {
  /** The file and its directory: a write that returned survives a power cut. */
  FULL,
  /** The file alone: a power cut leaves the old or the new content, whole. */
  FILE,
  /** Nothing: atomic for readers and killed processes, but a power cut can damage the file. */
  NONE
}
