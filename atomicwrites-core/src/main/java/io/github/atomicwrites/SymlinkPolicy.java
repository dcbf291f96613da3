package io.github.atomicwrites;

/** What a write does when the last name of its target is a symbolic link. */
public enum SymlinkPolicy {
  /** Keeps the link and writes the file that it points to, which need not exist. */
  FOLLOW,
  /** Replaces the link with a regular file, and leaves the file that it pointed to. */
  REPLACE,
  /** Fails and changes nothing. */
  REJECT
}
